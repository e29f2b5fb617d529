"""Unite a building's shells with manifold3d, which shares no code with the engine's overlay."""

from collections import defaultdict

from manifold3d import CrossSection, Manifold, OpType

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


def under(terrain, area, thickness=0.0):
    """All that is below the terrain within the area, once each slope is lifted square to itself."""
    rings = defaultdict(list)
    for slant, ring in terrain.patches:
        rings[slant].append(ring)
    return union(
        column(region(found) ^ area).trim_by_plane(
            (dx, dy, -1), -z0 / (dx * dx + dy * dy + 1) ** 0.5 - thickness
        )
        for (dx, dy, z0, _), found in rings.items()
    )


def under_top(shell, deck, area):
    area ^= shadow(deck.underside)
    if deck.top is None:
        return under(deck.underside, area, shell.thickness)
    return under(deck.top, area) + under(deck.underside, area - shadow(deck.top), shell.thickness)


def slab(shell, deck, area):
    return under_top(shell, deck, area) - under(deck.underside, area)


def united(site, shells):
    """Of one building that stands on the ground, in the caller's coordinates."""
    rooms, walls, attics, slabs, hosts = [], [], [], [], {}
    for shell in shells:
        plan, main = shadow(shell.wall_tops), shell.decks[:1]
        higher = sum((area for rank, area in hosts.items() if rank < shell.rank), CrossSection())
        hosts[shell.rank] = plan
        rooms.append(under(shell.wall_tops, plan))
        for deck in main:
            own = plan - higher
            walled = own if shell.is_attached else own ^ zone(shell.strips)
            walls.append(under_top(shell, deck, walled))
            attics.append(under(deck.underside, own - walled))
        for deck in shell.decks:
            kept = shadow(deck.underside) if shell.cover is None else zone(shell.cover) + plan
            slabs.append(slab(shell, deck, higher if deck.purpose == "RUN_ON" else kept))
            if deck.purpose != "RAKE":
                slabs.append(slab(shell, deck, higher))
                slabs.append(under_top(shell, deck, higher).trim_by_plane((0, 0, 1), shell.level))
    whole = union(walls) + (union(slabs) - union(attics)) - union(rooms)
    return whole.scale([site.unit] * 3).translate((*site.origin, 0))
