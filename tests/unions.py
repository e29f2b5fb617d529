"""Unite a building's shells with manifold3d, which shares no code with the engine's overlay."""

import math
from collections import defaultdict
from itertools import product

from manifold3d import CrossSection, Manifold, OpType

from roofwright.geom.solid.union.claims import THINNEST

DEEP = 100.0  # in local units, where a building is at most 1 wide


def union(solids):
    return Manifold.batch_boolean(list(solids), OpType.Add)


def region(rings):
    return CrossSection(list(rings))


def shadow(terrain):
    return region(ring for _, ring in terrain.patches)


def zone(boundary):
    return region([corner.point for corner in loop] for loop in boundary)


def column(area):
    return area.extrude(2 * DEEP).translate((0, 0, -DEEP)) if area.area() else Manifold()


def regions(terrain):
    rings = defaultdict(list)
    for slant, ring in terrain.patches:
        rings[slant].append(ring)
    return {slant: region(found) for slant, found in rings.items()}


def under(terrain, area, thickness=0.0):
    """All that is below the terrain within the area, once each slope is lifted square to itself."""
    return union(
        column(patch ^ area).trim_by_plane((dx, dy, -1), -z0 / math.hypot(dx, dy, 1) - thickness)
        for (dx, dy, z0, _), patch in regions(terrain).items()
    )


def strayed(deck, thickness):
    """Where the top comes so near the underside that the engine may lift that in its place."""
    found = CrossSection()
    for (lower, a), (upper, b) in product(
        regions(deck.underside).items(), regions(deck.top).items()
    ):
        corners = [point for ring in (a ^ b).to_polygons() for point in ring]
        if any(upper.height(p) - lower.height(p) <= THINNEST * thickness for p in corners):
            found += a ^ b
    return found


def under_top(shell, deck, area, choice):
    """`choice` intersects or unites the two tops that are possible, where there are two."""
    area ^= shadow(deck.underside)
    if deck.top is None:
        return under(deck.underside, area, shell.thickness)
    doubtful = strayed(deck, shell.thickness) ^ area
    tops = [under(deck.top, doubtful), under(deck.underside, doubtful, shell.thickness)]
    lifted = under(deck.underside, area - shadow(deck.top), shell.thickness)
    return under(deck.top, area - doubtful) + lifted + Manifold.batch_boolean(tops, choice)


def volumes(site, shells):
    """The least and the most for one building on the ground. Under equal pitches they are one."""
    return [_united(shells, c).volume() * site.unit**3 for c in (OpType.Intersect, OpType.Add)]


def _united(shells, choice):
    rooms, walls, attics, slabs, hosts = [], [], [], [], {}
    for shell in shells:
        plan = shadow(shell.wall_tops)
        higher = sum((area for rank, area in hosts.items() if rank < shell.rank), CrossSection())
        hosts[shell.rank] = plan
        rooms.append(under(shell.wall_tops, plan))
        for deck in shell.decks:
            kept = shadow(deck.underside) if shell.kept is None else zone(shell.kept) + plan
            area = {"MAIN": kept + higher, "RAKE": kept, "RUN_ON": higher}[deck.purpose]
            whole = under_top(shell, deck, area, choice)
            slabs.append(whole - under(deck.underside, area))
            if deck.purpose != "RAKE":
                slabs.append((whole ^ column(higher)).trim_by_plane((0, 0, 1), shell.level))
            if deck.purpose == "MAIN":
                own = plan - higher
                walled = own if shell.is_attached else own ^ zone(shell.strips)
                walls.append(whole ^ column(walled))
                attics.append(under(deck.underside, own - walled))
    return union(walls) + (union(slabs) - union(attics)) - union(rooms)
