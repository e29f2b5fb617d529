"""`quick_solids`: the top, the fascias, the underside and the walls of each roof."""

import numpy as np

from ...arrays.dtypes import Floats, Indices
from ...roof.mesh import Roof
from ...styles.body_batch import DraftTable
from ...tolerances import REACH
from .arcs import SlopeArcs
from .drape import Drape, clipped
from .export import roofs_of
from .rims import WallLoops, decline_cliffs, rims, strips, whole_walls
from .solid_batch import SolidBatch
from .soup import FaceLayer, Soup


def quick_solids(batch: SolidBatch, drafts: DraftTable) -> dict[int, Roof]:
    """The roofs that are not declined, by footprint. A bare one is only cut by its outline."""
    decline_cliffs(batch)
    builder = _Builder(batch, SlopeArcs(batch, drafts))
    is_hollow = not (batch.is_bare or batch.is_attached)
    walls = builder.add_walls(strips(batch) if is_hollow else whole_walls(batch), is_hollow)
    if batch.is_bare:
        builder.add_slopes(FaceLayer.TOP, np.zeros(len(batch.rises)), [(*walls, 1)])
    else:
        builder.add_slab(walls)
    return roofs_of(builder.soup)


class _Builder:
    def __init__(self, batch: SolidBatch, arcs: SlopeArcs) -> None:
        self.batch, self.arcs, self.soup = batch, arcs, Soup(batch)
        self.edges = batch.bodies.given.edges[batch.bodies.body.sources[arcs.slope_walls]]
        self.slacks = 2 * REACH * batch.tolerances * (1 + batch.rises)  # in height

    def add_slab(self, walls: tuple[Drape, Indices]) -> None:
        batch, soup, (loops, sources) = self.batch, self.soup, rims(self.batch)
        rim, lifts = Drape(batch, loops, self.arcs), batch.thicknesses * np.sqrt(1 + batch.rises**2)
        # Decline where an eave is not at the height of its overhang, or a rake dips below that.
        is_eave = ~batch.bodies.is_gable[sources[rim.sides]]
        drops = rim.heights + (batch.overhangs * batch.rises)[rim.owners]
        batch.decline(
            rim.owners, ~(np.where(is_eave, abs(drops), -drops) < self.slacks[rim.owners])
        )
        # The rakes of two walls are mitred, and an arc from one must not run on into the other's.
        gables, met = self.arcs.gables[:, rim.crossings.arcs], sources[rim.crossings.sides]
        is_astray = (gables >= 0).any(axis=0) & (gables != met).all(axis=0)
        batch.decline(rim.owners[rim.crossing_rows], is_astray & batch.bodies.is_gable[met])
        top = soup.add_vertices(rim.points, rim.heights + lifts[rim.owners], rim.owners)
        bottom = soup.add_vertices(rim.points, rim.heights, rim.owners)
        fascias = soup.add_faces(FaceLayer.FASCIA, rim.owners, self.edges[rim.slopes])
        corners = bottom, bottom[rim.after], top[rim.after], top
        for side in range(4):
            soup.add_sides(fascias, corners[side - 1], corners[side])
        self.add_slopes(FaceLayer.TOP, lifts, [(rim, top, 1)])
        self.add_slopes(FaceLayer.BOTTOM, 0 * lifts, [(rim, bottom, 1), (*walls, -1)])

    def add_slopes(
        self, layer: FaceLayer, lifts: Floats, bounds: list[tuple[Drape, Indices, int]]
    ) -> None:
        """Each corner is checked to lie in the plane of its slope."""
        arcs, soup, owners = self.arcs, self.soup, self.arcs.node_owners
        nodes = soup.add_vertices(arcs.nodes, arcs.node_heights + lifts[owners], owners)
        slopes, tails, heads = clipped(self.batch, arcs, nodes, bounds)
        (places, heights, _), owners = soup.vertices, arcs.slope_owners[slopes]
        strays = arcs.heights(slopes, places[tails]) + lifts[owners] - heights[tails]
        self.batch.decline(owners, ~(abs(strays) < self.slacks[owners]))
        faces = soup.add_faces(layer, arcs.slope_owners, self.edges)[slopes]
        soup.add_sides(faces, *((tails, heads) if layer == FaceLayer.TOP else (heads, tails)))

    def add_walls(self, walls: WallLoops, has_floors: bool) -> tuple[Drape, Indices]:
        """Returns their drape, and the vertices at which they meet the roof."""
        batch, soup, (loops, sources, corners, is_walled, is_low) = self.batch, self.soup, walls
        drape = Drape(batch, loops, self.arcs)
        feet = soup.add_vertices(loops.tails, np.zeros(len(loops)), loops.owners)
        feet = np.where(corners < 0, feet, batch.wall_corners[corners])
        tops = soup.add_vertices(drape.points, drape.heights, drape.owners)
        tops[drape.corner_rows[is_low]] = feet[is_low]
        is_flat = ~(drape.heights > batch.clearances[drape.owners] + self.slacks[drape.owners])
        is_flat[drape.corner_rows[is_low]] = False
        batch.decline(drape.owners, is_flat)

        faces = soup.add_faces(FaceLayer.WALL, loops.owners, batch.bodies.given.edges[sources])
        rows, own = np.flatnonzero(is_walled[drape.sides]), np.flatnonzero(is_walled)
        soup.add_sides(faces[drape.sides[rows]], tops[drape.after[rows]], tops[rows])
        following, above = loops.after[own], tops[drape.corner_rows]
        path = above[own], feet[own], feet[following], above[following]
        for side in range(3):
            soup.add_sides(faces[own], path[side], path[side + 1])
        if has_floors:
            floors = soup.add_faces(FaceLayer.BOTTOM, loops.owners, np.full(len(loops), -1))
            soup.add_sides(floors[loops.loop_starts], feet[loops.after], feet)
        return drape, tops
