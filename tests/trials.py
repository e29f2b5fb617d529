"""Values to try each option with. They come from its row, so a new option is tried unasked."""

from roofwright.geom.choices import STYLES

# A wing, and a step in a wall, give most options something to work on.
RINGS = (
    [[(0, 0), (14, 0), (14, 6), (0, 6)]],
    [[(0, 0), (7, 0), (7, 0.3), (14, 0.3), (14, 6), (6, 6), (6, 14), (0, 14)]],
)
BY_TYPE = {"LENGTH": [0.7], "PITCH": [57.0], "ANGLE": [57.0], "SWITCH": [True, False], "COUNT": [3]}
BY_TYPE |= {"SHARE": [0.8]}


def trials(name, row):
    """Pairs of settings that differ in this option alone."""
    styles = [{}] if name == "style" else [{"style": style} for style in row.styles or STYLES]
    overhangs = [{}] if name == "overhang" else [{}, {"overhang": 0.4}]
    for style in styles:
        for overhang in overhangs:
            for value in list(row.choices) or BY_TYPE[row.type]:
                yield style | overhang, style | overhang | {name: value}
