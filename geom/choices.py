"""The values that the options of `options.py` can choose from, with their words in Blender.

Files hold each choice by its place in its table, counted from 1: add new ones at the end.
"""

from typing import Literal, NamedTuple


class Choice(NamedTuple):
    label: str = ""  # Blender offers only those that have one
    tooltip: str = ""


class Style(NamedTuple):
    """`styles/design.py` turns `slopes` into profiles. `solid/planes.py` lays out a PLANE's."""

    label: str
    tooltip: str
    slopes: Literal["STRAIGHT", "BROKEN", "CURVED", "APEX", "PLANE"] = "STRAIGHT"
    ends: str | None = None  # the kind that it gives the walls at the ends of wings
    one_end: str | None = None  # the kind that one of those ends gets instead


AUTO = "AUTO"

# fmt: off
OFFERED_STYLES = {
    "HIP": Style("Hip", "A slope rises from every wall"),
    "GABLE": Style("Gable", "Each wing ends in a vertical wall", ends="GABLE"),
    "HALF_HIP": Style("Half-Hip", "Gables with their tops clipped by a small hip", ends="HALF_HIP"),
    "DUTCH_GABLE": Style("Dutch Gable", "Hips with a small gable on top", ends="DUTCH_GABLE"),
    "MANSARD": Style("Mansard", "A steep slope below a shallow one, on every wall", "BROKEN"),
    "GAMBREL": Style("Gambrel", "A steep slope below a shallow one, between gables", "BROKEN",
                     ends="GABLE"),
    "SHED": Style("Shed", "One slope over the whole footprint", "PLANE"),
    "PYRAMID": Style("Pyramid", "Every slope rises to one apex", "APEX"),
    "DOME": Style("Dome", "A curve rises from every wall", "CURVED"),
    "BARREL": Style("Barrel", "A curved vault between gables", "CURVED", ends="GABLE"),
    "FLAT": Style("Flat", "One level plane", "PLANE"),
    "SALTBOX": Style("Saltbox", "Gables with a short slope over a high front, and a long one "
                     "behind", ends="GABLE"),
    "SIDE_HIP": Style("Side Hip", "A hip at one end, and gables at the others",
                      ends="GABLE", one_end="HIP"),
    "SIDE_HALF_HIP": Style("Side Half-Hip", "A half-hip at one end, and gables at the others",
                           ends="GABLE", one_end="HALF_HIP"),
    "CROSS_GABLE": Style("Cross Gable", "Two ridges that cross, with a gable at each end",
                         ends="GABLE"),
    "BUTTERFLY": Style("Butterfly", "Two slopes that fall to a valley in the middle", "PLANE"),
    "SAWTOOTH": Style("Sawtooth", "A row of slopes, each ending in an upright face", "PLANE"),
    AUTO: Style("Automatic", "Choose each roof from its outline, its height and its neighbours"),
}
# fmt: on
# The engine's own. `street/automatic.py` chooses among them for Blender and the command.
STYLES = {name: style for name, style in OFFERED_STYLES.items() if name != AUTO}
KINDS = {  # what rises from one edge
    "HIP": Choice("Hip", "A slope rises from the edge"),
    "GABLE": Choice("Gable", "A vertical wall rises from the edge"),
    "HALF_HIP": Choice("Half-Hip", "A gable with its top clipped by a small hip"),
    "DUTCH_GABLE": Choice("Dutch Gable", "A hip with a small gable on top"),
}
ABUTMENT = "ABUTMENT"  # a further kind, for scripts: a gable against a higher wall
ORIENTATIONS = {
    "ALONG": Choice("Along", "The ridge runs the long way"),
    "ACROSS": Choice("Across", "The ridge runs the short way"),
}
METHODS = {
    "auto": Choice("Automatic", "Leave the choice to Roofwright"),
    "wavefront": Choice("Wavefront", "Sweep the walls inward, which holds for every roof"),
    "envelope": Choice(
        "Envelope", "Take the lower envelope of the slabs, for one pitch or a convex plan"
    ),
    "bowers": Choice(),
    "cheng-vigneron": Choice(),
}
ALGORITHMS = dict.fromkeys(["auto", "grid", "cutting", "halving"], Choice())

# The kinds whose pitch changes, and at what share of the whole gable's height unless it is given.
BREAKS = {"HALF_HIP": 0.65, "DUTCH_GABLE": 0.5}
SWEPT = tuple(name for name, style in STYLES.items() if style.slopes != "PLANE")
WITH_DIRECTION = tuple(
    name for name, s in STYLES.items() if s.ends or (s.slopes == "PLANE" and name != "FLAT")
)
# The panel offers Second Pitch and Break Height for these.
WITH_BREAK = tuple(
    name for name, s in STYLES.items() if s.slopes == "BROKEN" or (s.one_end or s.ends) in BREAKS
)
