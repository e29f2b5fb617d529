"""Tag values as people type them. Each reader raises ValueError rather than guess."""

import re

Colour = tuple[int, int, int]  # sRGB, 0 to 255

NUMBER = r"([-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d{1,2})?)"
PLAIN = re.compile(r"\d{1,9}(\.\d{1,30})?")
METRES = {
    **dict.fromkeys(["", "m", "meter", "meters", "metre", "metres"], 1.0),
    **dict.fromkeys(["ft", "foot", "feet", "'"], 0.3048),
    **dict.fromkeys(["in", "inch", "inches", '"'], 0.0254),
    "cm": 0.01,
    "mm": 0.001,
}
UNITS = "m, cm, mm, ft and in"
COMPASS = "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw"
MARKS = str.maketrans("′’″”−", "''\"\"-")  # noqa: RUF001
# The CSS colours that buildings are commonly given.
NAMED = """
aqua 00ffff beige f5f5dc bisque ffe4c4 black 000000 blue 0000ff brown a52a2a burlywood deb887
chocolate d2691e coral ff7f50 cornsilk fff8dc crimson dc143c cyan 00ffff darkblue 00008b
darkgray a9a9a9 darkgreen 006400 darkorange ff8c00 darkred 8b0000 darksalmon e9967a
darkslategray 2f4f4f dimgray 696969 firebrick b22222 fuchsia ff00ff gainsboro dcdcdc gold ffd700
gray 808080 green 008000 indianred cd5c5c ivory fffff0 khaki f0e68c lightblue add8e6
lightcoral f08080 lightgray d3d3d3 lightgreen 90ee90 lightpink ffb6c1 lightsalmon ffa07a
lightyellow ffffe0 lime 00ff00 linen faf0e6 magenta ff00ff maroon 800000 moccasin ffe4b5
navy 000080 olive 808000 orange ffa500 orangered ff4500 peachpuff ffdab9 peru cd853f pink ffc0cb
purple 800080 red ff0000 rosybrown bc8f8f saddlebrown 8b4513 salmon fa8072 sandybrown f4a460
sienna a0522d silver c0c0c0 skyblue 87ceeb slategray 708090 snow fffafa steelblue 4682b4
tan d2b48c teal 008080 tomato ff6347 turquoise 40e0d0 violet ee82ee wheat f5deb3 white ffffff
whitesmoke f5f5f5 yellow ffff00
"""
COLOURS = dict(re.findall(r"(\w+) (\w+)", NAMED))


def word(value: object) -> str:
    """Letters and digits alone, so that "Half-Hipped" and "half_hipped" are one."""
    return re.sub(r"[\s_-]+", "", str(value).lower())


def number(value: object, suffix: str = "") -> float:
    if found := re.fullmatch(NUMBER + suffix, _tidy(value)):
        return float(found[1].replace(",", "."))
    raise ValueError


def length(value: object) -> float:
    """In metres."""
    if PLAIN.fullmatch(text := str(value)):  # a survey gives each building a height of its own
        return float(text)
    text = _tidy(text)
    if found := re.fullmatch(rf"{NUMBER} ?(?:'|ft) ?{NUMBER} ?(?:\"|''|in)?", text):
        return number(found[1]) * METRES["ft"] + number(found[2]) * METRES["in"]
    found = re.fullmatch(rf"{NUMBER} ?([a-z'\"]*)\.?", text)
    if found and found[2] in METRES:
        return number(found[1]) * METRES[found[2]]
    raise ValueError


def degrees(value: object) -> float:
    return number(value, r" ?(?:°|º|deg|degrees?)?")


def bearing(value: object) -> float:
    """Degrees clockwise from north."""
    point = re.sub(r"orth|ast|outh|est", "", word(value))
    return 22.5 * COMPASS.split().index(point) if point.isalpha() else degrees(value)


def is_compass_point(value: object) -> bool:
    """Of a value that `bearing` reads."""
    return word(value).isalpha()


def box(text: str) -> tuple[float, float, float, float]:
    """West, south, east and north, with commas or spaces between them."""
    try:
        west, south, east, north = map(number, text.replace(",", " ").split())
    except ValueError:
        raise ValueError(f"{text!r} is not four numbers: west, south, east and north") from None
    if not (west < east and south < north):
        raise ValueError(f"in {text!r}, west must be less than east, and south less than north")
    return west, south, east, north


def colour(value: object) -> Colour:
    name = word(value).replace("grey", "gray")
    digits = COLOURS.get(name, name.removeprefix("#"))
    if name.startswith("#") and len(digits) == 3:
        digits = "".join(2 * digit for digit in digits)
    red, green, blue = bytes.fromhex(digits)
    return red, green, blue


def _tidy(value: object) -> str:
    text = " ".join(str(value).lower().translate(MARKS).split())
    if len(text) > 40:
        raise ValueError
    return text
