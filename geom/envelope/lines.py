"""Exact predicates on planes and lines, all seen from above.

A roof plane has the height (a·x + b·y − c) / RISE. A line is where a·x + b·y − c is 0, heads along
(b, −a), and stands for the half-plane to its left. A point is named by a key: its coordinate
b·x − a·y along some plane's eave, scaled until rounding down keeps distinct crossings distinct.
"""

from ..exact import Plane

RISE = 1 << 160  # finer than the square of the jitter, so that even coplanar walls share a pitch
SHIFT = 650  # twice the bits in the denominator of a crossing

Line = tuple[int, int, int]
Crossing = tuple[int, bool]  # a key, and whether the first is the higher beyond it
Span = tuple[int, int]  # of keys


def bisector(p: Plane, q: Plane) -> Line:
    """Where two planes meet, with `p` the higher on the left."""
    return p.a - q.a, p.b - q.b, p.c - q.c


def square(frame: Plane, key: int) -> Line:
    """The line on which the frame's coordinate is `key`, with greater keys on its left."""
    return frame.b << SHIFT, -frame.a << SHIFT, key


def cut(frame: Plane, line: Line, other: Line) -> Crossing:
    """Where `line` crosses `other`, and whether it goes to the left of it."""
    (a, b, c), (p, q, r) = line, other
    d = a * q - p * b
    return ((frame.b * (c * q - r * b) - frame.a * (a * r - p * c)) << SHIFT) // d, d < 0


def meet(face: Plane, first: Plane, second: Plane) -> Crossing:
    """Where the lines cross that two planes draw on `face`."""
    return cut(face, bisector(face, first), bisector(face, second))


def point(line: Line, other: Line) -> tuple[int, int, int]:
    """The crossing as (x, y, d), where d is a positive denominator."""
    (a, b, c), (p, q, r) = line, other
    x, y, d = c * q - r * b, a * r - p * c, a * q - p * b
    return (x, y, d) if d > 0 else (-x, -y, -d)


def key_of(frame: Plane, x: int, y: int, d: int = 1) -> int:
    return ((frame.b * x - frame.a * y) << SHIFT) // d


def clip(frame: Plane, line: Line, sides: list[Line], span: Span) -> Span | None:
    """The part of a span of `line` that is inside all the half-planes, and not along one."""
    (a, b, c), (low, high), along, across = line, span, frame.b, frame.a
    for p, q, r in sides:
        d = a * q - p * b
        if not d:
            return None
        key = ((along * (c * q - r * b) - across * (a * r - p * c)) << SHIFT) // d
        if d < 0:
            if key > low:
                low = key
        elif key < high:
            high = key
        if low >= high:
            return None
    return low, high
