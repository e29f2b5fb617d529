"""The names of the attributes that Roofwright reads and writes."""

from ..geom.choices import KINDS

# Marks on a plan. In each, 0 means "not set".
PITCH = "roof_pitch"
FACE_PITCH = "roof_face_pitch"
WEIGHT = "roof_weight"
KIND = "roof_kind"
EAVE_HEIGHT = "roof_eave_height"
OVERHANG = "roof_overhang"
STYLE = "roof_style"
RIDGE_HEIGHT = "roof_ridge_height"
DIRECTION = "roof_direction"
ORIENTATION = "roof_orientation"
PART = "roof_part"

# On a roof. None is also a mark, or an attached roof would feed back.
EDGE_KIND = "roof_edge_kind"
FACE_KIND = "roof_face_kind"
SLOPE = "roof_slope"
SOURCE_EDGE = "roof_source_edge"
WALL = ".roof_wall"  # hidden; which wall material each gable stands for

# On details. All but the first are on the vertices of a covering: see write/tile_nodes.py.
SHADE = "roof_shade"
IS_MODEL, IS_PLACE = "roof_is_model", "roof_is_place"
TILE_SCALE, TILE_ROTATION, TILE_SHADE = "roof_tile_scale", "roof_tile_rotation", "roof_tile_shade"

GABLE = 90.0  # as a pitch
NO_OVERHANG = -1.0  # any negative number, since 0 is "not set"
HIP_KIND, GABLE_KIND = (list(KINDS).index(kind) + 1 for kind in ("HIP", "GABLE"))


def selection_names(number: int) -> tuple[str, str]:
    """The attributes that hold the faces and the edge loops which a roof was made from."""
    return f"roof_faces_{number}", f"roof_edges_{number}"
