"""`quick_solids`: the top, the fascias, the underside and the walls of each roof."""

from typing import NamedTuple

import numpy as np

from ...arrays.dtypes import Indices
from ...roof.mesh import Roof
from ...styles.body_batch import DraftTable
from ...tolerances import REACH
from .arcs import SlopeArcs
from .cliffs import Cliffs, Sides
from .drape import Drape, clipped
from .export import roofs_of
from .rims import decline_corners, rims, strips, whole_walls
from .solid_batch import SolidBatch
from .soup import FaceLayer, Soup


def quick_solids(batch: SolidBatch, drafts: DraftTable) -> dict[int, Roof]:
    """The roofs that are not declined, by footprint. A bare one is only cut by its outline."""
    arcs = SlopeArcs(batch, drafts)
    decline_corners(batch, arcs.feet.walls)
    builder = _Builder(batch, arcs)
    walls = builder.add_walls()
    if batch.is_bare:
        nodes = builder.soup.add_vertices(arcs.nodes, arcs.node_heights, arcs.node_owners)
        builder.add_slopes(FaceLayer.TOP, nodes, [(walls.drape, walls.tops, 1)], [])
    else:
        builder.add_slab(walls)
    return roofs_of(builder.soup)


class _Walls(NamedTuple):
    drape: Drape
    tops: Indices  # for each row of the drape, the vertex at which it meets the roof
    # For each side of the loops:
    bases: Indices  # the vertex under its tail
    floors: Indices  # none unless the roofs are hollow


class _Builder:
    def __init__(self, batch: SolidBatch, arcs: SlopeArcs) -> None:
        self.batch, self.arcs, self.soup = batch, arcs, Soup(batch)
        self.cliffs = Cliffs(batch, arcs)
        self.edges = batch.bodies.given.edges[batch.bodies.body.sources[arcs.slope_walls]]
        self.slacks = 2 * REACH * batch.tolerances * (1 + batch.rises)  # in height

    def add_slab(self, walls: _Walls) -> None:
        batch, arcs, soup, cliffs = self.batch, self.arcs, self.soup, self.cliffs
        rim, places, heights = self._rim(), arcs.nodes.copy(), arcs.node_heights.copy()
        lower_nodes = soup.add_vertices(places, heights, arcs.node_owners)
        # On top, a rake covers the arc from the foot of its cliff to the tip.
        places[cliffs.nodes] = cliffs.tips
        heights[cliffs.nodes] = arcs.heights(cliffs.uppers, cliffs.tips)
        heights += batch.lifts[arcs.node_owners]
        upper_nodes = soup.add_vertices(places, heights, arcs.node_owners)
        top = soup.add_vertices(rim.points, rim.heights + batch.lifts[rim.owners], rim.owners)
        bottom = soup.add_vertices(rim.points, rim.heights, rim.owners)
        toes, eaves = cliffs.ends(rim)
        top[toes] = upper_nodes[cliffs.nodes]
        rows = np.flatnonzero(~rim.is_bridge)
        fascias = soup.add_faces(FaceLayer.FASCIA, rim.owners[rows], self.edges[rim.slopes[rows]])
        corners = bottom[rows], bottom[rim.after[rows]], top[rim.after[rows]], top[rows]
        for side in range(4):
            soup.add_sides(fascias, corners[side - 1], corners[side])

        # The sides that take the place of the bridges.
        roots, _ = cliffs.ends(walls.drape)
        root, corner, sill = walls.tops[roots], walls.bases[walls.drape.sides[roots]], soup.sills
        eave_ends = soup.add_faces(FaceLayer.WALL, cliffs.owners, cliffs.edges)
        soup.add_sides(*cliffs.path(eave_ends, sill, corner, bottom[eaves], top[eaves], sill))
        above = [cliffs.path(cliffs.lowers, top[toes], bottom[toes], root, sill, top[eaves])]
        below = [
            cliffs.path(cliffs.uppers, bottom[toes], root),
            cliffs.path(cliffs.lowers, corner, bottom[eaves]),
        ]
        if batch.is_hollow:
            below += self._add_cliff_strips(walls, corner, lower_nodes[cliffs.nodes])
        self.add_slopes(FaceLayer.TOP, upper_nodes, [(rim, top, 1)], above)
        bounds = [(rim, bottom, 1), (walls.drape, walls.tops, -1)]
        self.add_slopes(FaceLayer.BOTTOM, lower_nodes, bounds, below)

    def _rim(self) -> Drape:
        batch = self.batch
        loops, sources, bridges = self.cliffs.bridged_rim(*rims(batch))
        rim = Drape(batch, loops, self.arcs, bridges)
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
        self.cliffs.decline_buried(rim, self.slacks)
        return rim

    def _add_cliff_strips(self, walls: _Walls, corner: Indices, foot: Indices) -> list[Sides]:
        """In the attic, a gable's strip goes on to the foot. Returns the sides of the underside."""
        cliffs, soup, (_, rows) = self.cliffs, self.soup, self.cliffs.ends(walls.drape)
        sides = walls.drape.sides[rows]
        inner, inner_base = walls.tops[rows], walls.bases[sides]
        base = soup.add_vertices(cliffs.feet, np.zeros(len(foot)), cliffs.owners)
        for ring in ((corner, base, foot), (base, inner_base, inner, foot)):
            faces = soup.add_faces(FaceLayer.WALL, cliffs.owners, cliffs.edges)
            soup.add_sides(*cliffs.path(faces, *ring, ring[0]))
        soup.add_sides(*cliffs.path(walls.floors[sides], inner_base, base, corner, soup.sills))
        return [cliffs.path(cliffs.lowers, foot, corner), cliffs.path(cliffs.uppers, inner, foot)]

    def add_slopes(
        self,
        layer: FaceLayer,
        nodes: Indices,
        bounds: list[tuple[Drape, Indices, int]],
        further: list[Sides],
    ) -> None:
        """Each corner is checked to lie in the plane of its slope. Sides run as seen from above."""
        arcs, soup, is_top = self.arcs, self.soup, layer == FaceLayer.TOP
        found = clipped(self.batch, arcs, nodes, bounds)
        slopes, tails, heads = map(np.concatenate, zip(found, *further))
        (places, heights, _), owners = soup.vertices, arcs.slope_owners[slopes]
        lifts = self.batch.lifts[owners] * is_top
        strays = arcs.heights(slopes, places[tails]) + lifts - heights[tails]
        self.batch.decline(owners, ~(abs(strays) < self.slacks[owners]))
        faces = soup.add_faces(layer, arcs.slope_owners, self.edges)[slopes]
        soup.add_sides(faces, *((tails, heads) if is_top else (heads, tails)))

    def add_walls(self) -> _Walls:
        batch, soup, cliffs = self.batch, self.soup, self.cliffs
        plain = strips(batch) if batch.is_hollow else whole_walls(batch)
        (loops, sources, corners, is_walled, is_low), bridges = cliffs.bridged_walls(plain)
        drape = Drape(batch, loops, self.arcs, bridges)
        cliffs.decline_buried(drape, self.slacks)
        bases = soup.add_vertices(loops.tails, np.zeros(len(loops)), loops.owners)
        bases = np.where(corners < 0, bases, batch.wall_corners[corners])
        tops = soup.add_vertices(drape.points, drape.heights, drape.owners)
        tops[drape.corner_rows[is_low]] = bases[is_low]
        is_flat = ~(drape.heights > batch.clearances[drape.owners] + self.slacks[drape.owners])
        is_flat[drape.corner_rows[is_low]] = False
        batch.decline(drape.owners, is_flat)

        faces = soup.add_faces(FaceLayer.WALL, loops.owners, batch.bodies.given.edges[sources])
        rows, own = np.flatnonzero(is_walled[drape.sides]), np.flatnonzero(is_walled)
        soup.add_sides(faces[drape.sides[rows]], tops[drape.after[rows]], tops[rows])
        # Towards a cliff, a gable's face leaves the wall top at the sill.
        soup.add_sills(cliffs.sills, cliffs.owners)
        roots = drape.sides[cliffs.ends(drape)[0]]
        lows, above = bases.copy(), tops[drape.corner_rows]
        lows[roots] = soup.sills
        path = above[own], lows[own], lows[loops.after[own]], above[loops.after[own]]
        for side in range(3):
            soup.add_sides(faces[own], path[side], path[side + 1])
        floors = faces[:0]
        if batch.is_hollow:
            floors = soup.add_faces(FaceLayer.BOTTOM, loops.owners, np.full(len(loops), -1))
            floors = floors[loops.loop_starts]
            own = np.flatnonzero(~drape.is_bridge[drape.corner_rows])
            soup.add_sides(floors[own], lows[loops.after[own]], lows[own])
        return _Walls(drape, tops, bases, floors)
