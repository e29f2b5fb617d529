"""The thresholds that decide whether two points, directions or weights count as the same.

Each comes with the inequality that it must keep, on a line that begins with "Keep:", and a test
evaluates those lines. The proportions of styles, the sizes at which one algorithm takes over from
another, and guards against rounding in a single formula stay with their code.
"""

import math

# ---- Lengths, as shares of a footprint's width ----

# The noise of a coordinate, in steps of its last digit.
ULPS = 4
# "The tolerance": corners closer than this are one. It covers the noise of 32-bit coordinates.
# Keep: ULPS * 2**-23 < TOLERANCE
TOLERANCE = 1e-6
# The tolerance is lowered to this beside a very short edge, which 32 bits must still hold.
# Keep: 2**-23 < FINEST < TOLERANCE
FINEST = TOLERANCE / 8
# Floats that differ by more are in the right order. Filters before exact tests leave this margin.
# Keep: 1000 * 2**-52 < ROUNDING < FINEST / 1000
ROUNDING = 2.0**-40

# The exact engine moves each corner by up to this, so that no two events coincide by chance.
JITTER = 2.0**-56
# A length that should be 0 but would then make ties: a gable's travel, a cross slope's first width.
NUDGE = 2.0**-50
# How far the walls start inside where rings touch, which parts them whatever the jitter.
PARTING = 2.0**-48
# Nodes this close differ by those three alone. Results are rounded to it, so they show none.
# Keep: JITTER < NUDGE < PARTING < GRAIN < ROUNDING
GRAIN = 2.0**-44

# ---- The exact engine, in tolerances ----

# After snapping and straightening, no corner is nearer than this to another wall.
CLEARANCE = 0.75
# Walls start this far inside where gables could meet face to face, and no corner moves by more
# than the longest shift. Two corners that shift towards each other must not meet.
# Keep: HEAD_START < LONGEST_SHIFT and 2 * LONGEST_SHIFT < CLEARANCE < 1
HEAD_START, LONGEST_SHIFT = 1 / 8, 1 / 3
# Events within the reach are a tie, and the weld joins nodes within it. Corners magnify noise.
REACH = 4
# How far the fastest wall moves before a front that gave way in a tie may get its speed back.
# Keep: TRIAL < 1 < REACH
TRIAL = 1 / 2
# How far the rules for ties may put a wall ahead of its true plane.
LONGEST_LEAD = 2 * REACH
# A node further than this from the plane of its face is a fault, and raises `EngineError`.
# Keep: LONGEST_LEAD + REACH < PLANARITY
PLANARITY = 32

# ---- Solids and offsets, in tolerances ----

# The overlay snaps within this: each of two layers may be one tolerance off.
OVERLAY_REACH = 2
# The least overhang or thickness, and the least gap that neither the overlay nor the weld closes.
# Keep: 2 * (OVERLAY_REACH + REACH) < SMALLEST
SMALLEST = 16
# A node this near the line between its two neighbours is dropped.
IN_BETWEEN = 1 / 4
# An eave's corner is kept where the weld has bent its hip by more.
KINK = 1 / 16
# This little can be ignored: it does not warp the most slender face that there can be.
# Keep: NEGLIGIBLE / (SMALLEST * TOLERANCE) < PLANARITY and NEGLIGIBLE < KINK < IN_BETWEEN < 1
NEGLIGIBLE = 1e-4

# ---- Angles, in radians ----

# Fronts or faces that differ by less are parallel.
PARALLEL = 1e-5
# Directions that differ by more are clearly not, whatever the rounding.
TURNED = 2 * PARALLEL
# A face this near to upright or level is so, and two faces this near to each other are one slope.
FLUSH = 1e-4
# An arc that climbs more steeply is no level ridge.
LEVEL_RIDGE = 1e-3
# A corner that turns less lies in a straight wall.
STRAIGHT = math.radians(0.1)
# How far snapping may turn a short segment. Walls that turn less are too straight to mitre.
# Keep: PARALLEL < TURNED < FLUSH < LEVEL_RIDGE < STRAIGHT < ASKEW
ASKEW = 0.01
# A cosine, of 30°: an edge this near a slope's level line is an eave or a ridge, and not a rake.
# Keep: math.cos(math.pi / 4) < ALIGNED < math.cos(ASKEW)
ALIGNED = 0.87

# ---- Weights ----

# A weight below the first is a gable, as cot(90°) is not quite 0. One above the second is refused.
# Keep: math.tan(math.pi / 2) ** -1 < STEEPEST < 1 < FLATTEST
STEEPEST, FLATTEST = 1e-7, 1e7
# Weights within this ratio are one pitch, which was rounded in two ways.
# Keep: 2**-23 < SAME_WEIGHT < PARALLEL
SAME_WEIGHT = 1e-6

# ---- The float filter: how far a footprint must stay from each rule above, or be declined ----

# A value within this ratio of a threshold could be on either side of it.
# Keep: ROUNDING / TOLERANCE < BAND < 1
BAND = 1e-3
# Tolerances between any two points. Nearer ones may be a tie, or be welded.
# Keep: REACH * (1 + BAND) < APART
APART = 5
# Tolerances from a corner to the next wall's line. Nearer, the two walls may be joined into one.
# Keep: 2 * (1 + BAND) < BENT
BENT = 2.5
# Tolerances from one end of an arc to the third plane at its other end. Beyond these the two events
# are in the right order; the weld leaves the arc alone; and the head start cannot swap the events.
# Keep: IN_ORDER < 1 < FIRM < IN_ORDER_BESIDE_GABLES and 1 + HEAD_START < IN_ORDER_BESIDE_GABLES
IN_ORDER, FIRM, IN_ORDER_BESIDE_GABLES = 0.05, 1 + BAND, 1.25
# Two events nearer than that are still in order if the third plane crosses their arc at more than
# this angle. Rounding can then swap only the ends of an arc so short that the weld joins them.
# Keep: ROUNDING / GLANCING < TOLERANCE and PARALLEL < GLANCING
GLANCING = TURNED
# Tolerances between points that were drawn as one.
# Keep: DRAWN < IN_ORDER
DRAWN = IN_ORDER / 10
# Tolerances. A corner that misses an edge by less hits it, and walls are moved by less to put them
# in line. Both ends of an arc may then be that far off, in the filter and in the exact engine.
# Keep: IN_ORDER < GRAZE and REACH + 4 * GRAZE <= APART
GRAZE = 1 / 4
# Parallel walls close a level ridge all at once. Floats take them to meet at this angle, which puts
# the ridge's events in order, and may handle an event this much after its time.
# Keep: ROUNDING < RIDGE < LATE < IN_ORDER * TOLERANCE
RIDGE, LATE = 1e-9, 1e-8
# Weights beyond these, gables aside, magnify rounding too much.
# Keep: STEEPEST < SLOWEST < FASTEST < FLATTEST and FASTEST / SLOWEST * 2**-52 < LATE
SLOWEST, FASTEST = 1e-3, 1e3
# Radians. Two gables at a sharper reflex corner may be a step, which `styles/steps.py` straightens.
# Keep: STRAIGHT < STEP < math.radians(25)
STEP = math.radians(24)

# ---- Blender's meshes ----

# How far from flat a footprint may be, as a share of its width.
WARP = 1e-3
# Faces that meet at a smaller angle are meant to be in one plane.
# Keep: TOLERANCE < WARP < FOLD
FOLD = math.radians(5)
# A pitch within so many degrees of 90 is a gable, since it may have been through 32-bit radians.
# Keep: math.degrees(2**-23) < GABLE_SLACK
GABLE_SLACK = 1e-4
# Transforms that agree to this ratio are the same: Blender multiplies them in 32 bits.
# Keep: ULPS**2 * 2**-23 < SAME_TRANSFORM
SAME_TRANSFORM = 1e-5
