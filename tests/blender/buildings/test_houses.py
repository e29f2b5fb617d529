"""One press roofs a whole house, however it was modelled and at any scale."""

import numpy as np
import pytest
from blender.houses import TRIM, WAYS, Box, House, Model

GABLE = {"style": "GABLE"}
MAIN = Box(0, 13, 0, 8, 5.6)
HIPPED, GABLED = MAIN.roof("WESN"), MAIN.roof("SN")


def with_bare(*boxes, hollows=()):
    """The gabled house with things that get no roof."""
    return House([MAIN, *boxes], [GABLED], GABLE, list(hollows))


def with_wing(wing, eaves, **changes):
    return House([MAIN, wing], [HIPPED, wing.roof(eaves, **changes)], lowest=wing.top)


def church():
    nave, tower = Box(0, 26, -4, 4, 12), Box(-4.5, 0, -2.5, 2.5, 21)
    aisles = [Box(0, 22, -8, -3, 5), Box(0, 22, 3, 8, 5)]
    roofs = [nave.roof("SN"), aisles[0].roof("S", north=-4), aisles[1].roof("N", south=4)]
    return House([nave, tower, *aisles], [*roofs, tower.roof("WE")], GABLE, lowest=5)


def tiers():
    boxes = [Box(i, 15 - i, i, 13 - i, 3.5 + 1.6 * i) for i in (0, 2.5, 4.5)]
    return House(boxes, [box.roof("WESN") for box in boxes])


def courtyard():
    block, yard = Box(0, 30, 0, 26, 17), Box(8, 22, 8, 18, 18, -1)

    def heights(x, y):
        inner = np.max([8 - x, x - 22, 8 - y, y - 18], axis=0)
        return np.where(inner > 0, np.minimum(block.roof("WESN")(x, y), 17 + inner), -np.inf)

    return House([block], [heights], hollows=[yard])


PARAPET = Box(0, 13, 0, 8, 6.4, 5.6)
CORNICE = Box(-0.3, 13.3, -0.3, 8.3, 5.9, 5.6)
UPPER = Box(-0.5, 13.5, -0.5, 8.5, 8.4, 5.6)
WALLS = [
    Box(0, 13, 0, 0.3, 5.6),
    Box(0, 13, 7.7, 8, 5.6),
    Box(0, 0.3, 0.3, 7.7, 5.6),
    Box(12.7, 13, 0.3, 7.7, 5.6),
]
HOUSES = {
    "garage": with_wing(Box(12, 20, 1.5, 6.5, 2.6), "ESN", west=13),
    "garage that only touches": with_wing(Box(13, 20, 1.5, 6.5, 2.6), "ESN"),
    "flush garage": with_wing(Box(12, 20, 0, 5, 2.6), "ESN", west=13),
    "garage as wide as the house": with_wing(Box(13, 20, 0, 8, 2.5), "ESN", west=9),
    "detached garage": with_wing(Box(13.2, 20, 1.5, 6.5, 2.6), "WESN"),
    "wing that runs into the roof": with_wing(Box(4, 9, -5, 1, 4.4), "WES", north=4),
    "wing at one level": with_wing(Box(4, 9, -5, 1, 5.6), "WES", north=4),
    "porch": with_wing(Box(5, 7.4, -1.6, 0.5, 2.5), "WES", north=0),
    "bay window": with_wing(Box(2, 5, -0.9, 0.5, 2.7), "WES", north=0),
    "oriel": with_wing(Box(2, 5, -1.1, 0.5, 4.4, 2.2), "WES", north=0),
    "turret": House([MAIN, turret := Box(-1, 2, -1, 2, 11)], [HIPPED, turret.roof("WESN")]),
    "church": church(),
    "tiers": tiers(),
    "courtyard": courtyard(),
    "chimney on the ridge": with_bare(Box(4, 4.9, 3.6, 4.4, 10.6)),
    "chimney that stands on the top": with_bare(Box(4, 4.9, 1.6, 2.2, 10, 5.6)),
    "chimney in the eave": with_bare(Box(4, 5.3, -0.3, 0.5, 9)),
    "chimney against the gable": with_bare(Box(13, 13.6, 3.3, 4.7, 10.6)),
    "chimney with a cap and a flue": with_bare(
        Box(4, 5, 3.5, 4.5, 10.4),
        Box(3.9, 5.1, 3.4, 4.6, 10.6, 10.4),
        hollows=[Box(4.1, 4.9, 3.6, 4.4, 11, 10)],
    ),
    "plinth and steps": with_bare(
        Box(-0.2, 13.2, -0.2, 8.2, 0.6), Box(5, 8, -1.4, 0, 0.4), Box(5, 8, -1.7, 0, 0.2)
    ),
    "podium": with_bare(Box(-3, 16, -4, 11, 0.7)),
    "house on a slab": House(
        [MAIN._replace(bottom=0.3), Box(-9, 25, -9, 20, 0.3)], [GABLED], GABLE
    ),
    "deck": with_bare(Box(2, 9, -4, 0, 0.5)),
    "string course": with_bare(Box(-0.12, 13.12, -0.12, 8.12, 3, 2.8)),
    "sills": with_bare(
        Box(1.9, 3.5, -0.1, 0.1, 1, 0.9),
        hollows=[Box(x, x + 1.4, -1, 0.25, 2.3, 1) for x in (2, 9)],
    ),
    "balcony": with_bare(Box(3, 8, -1.8, 0.2, 3, 2.8)),
    "balcony with a parapet": with_bare(
        Box(3, 8, -1.8, 0, 3.9, 2.8), hollows=[Box(3.15, 7.85, -1.65, 0, 4, 3)]
    ),
    "balcony with a parapet all round": with_bare(
        Box(3, 8, -1.8, 0, 3.9, 2.8), hollows=[Box(3.15, 7.85, -1.65, -0.15, 4, 3)]
    ),
    "balcony with a railing": with_bare(
        Box(3, 9, -2, 0, 3.1, 2.9),
        Box(3, 9, -2, -1.95, 4.1, 3.1),
        *(Box(x, x + 0.05, -1.95, 0, 4.1, 3.1) for x in (3, 8.95)),
    ),
    "walled garden": with_bare(Box(13, 23, 0, 8, 1.5), hollows=[Box(13, 22.7, 0.3, 7.7, 2, -1)]),
    "loggia": with_bare(hollows=[Box(3, 9, -1, 3, 5.2, 2.9)]),
    "buttresses": with_bare(*(Box(x, x + 0.6, -1, 0.1, 4) for x in (0, 6, 12.4))),
    "garden wall": with_bare(Box(13, 24, 0, 0.3, 1.9)),
    "thick walls": with_bare(hollows=[Box(0.35, 12.65, 0.35, 7.65, 6, 0.2)]),
    "thick walls without a floor": with_bare(hollows=[Box(0.35, 12.65, 0.35, 7.65, 6, -1)]),
    "two rooms": with_bare(hollows=[Box(x, x + 6.05, 0.3, 7.7, 6, 0.2) for x in (0.3, 6.65)]),
    "four walls": House(WALLS, [GABLED], GABLE),
    "hollow storeys": with_bare(hollows=[Box(0.3, 12.7, 0.3, 7.7, z + 2.4, z) for z in (0.2, 2.9)]),
    "parapet": House(
        [PARAPET, MAIN], [PARAPET.roof("SN")], GABLE, [Box(0.25, 12.75, 0.25, 7.75, 7, 5.6)]
    ),
    "cornice": House([CORNICE, MAIN], [CORNICE.roof("SN")], GABLE),
    "jetty": House([UPPER, MAIN], [UPPER.roof("SN")], GABLE),
    "storeys": House([MAIN._replace(bottom=2.8), MAIN._replace(top=2.8)], [GABLED], GABLE),
    "garden wall all round": House(
        [
            MAIN,
            *(Box(-6, 20, y, y + 0.3, 1.9) for y in (-7, 15)),
            *(Box(x, x + 0.3, -7, 15, 1.9) for x in (-6, 19.7)),
        ],
        [GABLED],
        GABLE,
    ),
    "thick walls with a garage": House(
        [MAIN, garage := Box(13, 20, 1.5, 6.5, 2.6)],
        [HIPPED, garage.roof("ESN")],
        hollows=[Box(0.3, 12.7, 0.3, 7.7, 6, 0.2), Box(13.3, 19.7, 1.8, 6.2, 3, 0.2)],
        lowest=2.6,
    ),
    "thick walls with a garage on three walls": House(
        [MAIN, garage],
        [HIPPED, garage.roof("ESN")],
        hollows=[Box(0.3, 12.7, 0.3, 7.7, 6, 0.2), Box(13, 19.7, 1.8, 6.2, 3, 0.2)],
        lowest=2.6,
    ),
}
SCALES = 1, 100, 0.01


def check(house, way, scale, seed):
    model = Model(house, way, scale, seed)
    model.check_heights(model.generate())
    model = Model(house, way, scale, seed)
    roofs = model.generate(**TRIM)
    model.check_solid(roofs)
    model.check_rooms(roofs)
    model = Model(house, way, scale, seed)
    is_sound = model.depths(model.objects).max() == 1
    model.generate(**TRIM, output="ATTACH")
    if is_sound:
        model.check_solid(model.objects)


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("name", HOUSES)
def test_house(name, way):
    seed = list(HOUSES).index(name) + WAYS.index(way)
    check(HOUSES[name], way, SCALES[seed % len(SCALES)], seed)
