"""The envelope constructions, held against geometry and against the sweep."""

import cmath
import math
import random
from fractions import Fraction
from itertools import pairwise
from unittest.mock import Mock

import numpy as np
import pytest
import shapely
import shapes
from roofs import COURTYARD, L_PLAN, RECTANGLE, T_PLAN, edges, peaks, sound, turned, volume

from roofwright.geom import FootprintError, build_roof
from roofwright.geom.envelope import canonical, construct, valleys
from roofwright.geom.envelope.planes import Planes, is_reflex
from roofwright.geom.envelope.traces import Traces
from roofwright.geom.envelope.valley_motorcycle import ValleyMotorcycle
from roofwright.geom.footprint.outline import read_outline
from roofwright.geom.footprint.walls import make_footprint
from roofwright.geom.motorcycles.motorcycle import RigidWall
from roofwright.geom.motorcycles.race import Race
from roofwright.geom.wavefront import extended

BOTH = ["bowers", "cheng-vigneron"]
# Two spikes meet at (4, 3 + √2) at height 1, and their outer walls leave as one corner.
SPIKES = [(0, 0), (1, 0), (3, 2), (3, -3), (5, -3), (5, 2), (7, 0), (8, 0), (14, 12), (-6, 12)]


def three_slits():
    """Sharp corners that meet in the middle, each aimed between the other two."""
    arm = np.array([10 - 0.5j, 2, 10 + 0.5j, 20 * np.exp(1j * math.pi / 3)])
    ring = np.concatenate([arm * np.exp(2j * math.pi * k / 3) for k in range(3)])
    return [[(z.real, z.imag) for z in ring]]


def spikes(count, step, width):
    """Sharp corners `step` radians apart, all 5 from the origin and aimed at it."""
    spike = np.array([10 * np.exp(-0.5j * width), 5, 10 * np.exp(0.5j * width)])
    return np.concatenate([spike * np.exp(1j * step * k) for k in range(count)])


def fan(count, spread):
    """Spikes on one side of the origin, symmetric about the x axis, and room on the other."""
    step = spread / count
    # Not in numpy, whose last digits vary with its version and decide what the jitter must do.
    ring = [
        cmath.rect(radius, (k - (count - 1) / 2 + side) * step)
        for k in range(count)
        for radius, side in ((10, -0.2), (5, 0), (10, 0.2))
    ]
    return [[(z.real, z.imag) for z in ring] + [(-10, 30), (-30, 0), (-10, -30)]]


def footprint_of(rings):
    outline = read_outline(rings, None)
    return make_footprint(outline, [((0.0, 1.0),)] * len(outline.points))


def agree(rings, method, **options):
    """The roof, after the judge has passed it and the sweep has built the same mesh."""
    roof = sound(rings, method=method, **options)
    assert edges(roof) == edges(build_roof(rings, method="wavefront", **options))
    return roof


@pytest.fixture(autouse=True)
def divide_small_cells_too(monkeypatch):
    monkeypatch.setattr(canonical, "FEW", 6)


class SecondTry(Exception):
    """Unlike a failed assertion, the engine does not turn it into an `EngineError`."""


@pytest.fixture
def no_second_try(monkeypatch):
    def lay_valleys(planes, algorithm, resolves):
        if not resolves:
            raise SecondTry
        return valleys.lay_valleys(planes, algorithm, resolves)

    monkeypatch.setattr(construct, "lay_valleys", lay_valleys)


@pytest.mark.parametrize("method", BOTH)
def test_hips_worked_out_by_hand_and_never_swept(monkeypatch, method):
    monkeypatch.delattr(extended.Wavefront, "__init__")
    assert peaks(sound([RECTANGLE], method=method)) == [(2, 2, 2), (6, 2, 2)]
    assert peaks(sound([L_PLAN], [2] * 6, method=method)) == [(2, 2, 1), (2, 6, 1), (6, 2, 1)]
    assert volume(sound(COURTYARD, method="envelope")) == pytest.approx(128)


@pytest.mark.parametrize("method", BOTH)
@pytest.mark.parametrize("seed", range(3))
def test_simple_polygons(method, seed):
    rng = random.Random(seed)
    agree(shapes.star(rng, 50), method)
    agree(shapes.coast(rng, 90), method, max_height=[None, 5, 20][seed])


@pytest.mark.parametrize("seed", range(30))
def test_lattice_plans_with_courtyards_and_every_kind_of_tie(seed):
    rng = random.Random(seed)
    rings = shapes.blocks(rng, 6, diagonals=seed % 2)
    method = BOTH[len(rings) > 1 or seed % 3 == 0]
    agree(rings, method, max_height=rng.choice([None, None, 0.5, 0.6]))
    rings = shapes.as_modelled(rng, rings)
    assert volume(sound(rings, method=method)) == pytest.approx(volume(sound(rings)), rel=1e-5)


@pytest.mark.parametrize("seed", range(8))
def test_rings_that_touch_and_walls_in_parts(seed):
    rings = shapes.rings_of(shapes.tiling(random.Random(seed)))
    assert volume(sound(rings, method="envelope")) == pytest.approx(volume(sound(rings)))


@pytest.mark.parametrize("seed", range(6))
def test_a_section_never_runs_through_an_earlier_ones_ridge_point(monkeypatch, seed):
    monkeypatch.setattr(construct, "JITTERS", 1)
    rings = turned(shapes.blocks(random.Random(seed), 8), math.atan2(3, 4))
    assert volume(sound(rings, method="cheng-vigneron")) == pytest.approx(volume(sound(rings)))


def test_steps_between_walls_in_line_overtake_each_other(monkeypatch):
    """A coast's bumps stand on common lines, and this one has a step that closes on the way."""
    monkeypatch.setattr(construct, "JITTERS", 1)
    rings = shapes.coast(random.Random(0), 2500)
    roof = build_roof(rings, method="bowers")
    assert volume(roof) == pytest.approx(volume(build_roof(rings)))


def test_many_courtyards():
    agree(shapes.courtyards(random.Random(0), 100), "envelope")


@pytest.mark.parametrize("method", BOTH)
@pytest.mark.parametrize("algorithm", ["grid", "cutting", "halving"])
def test_a_vertex_event_launches_a_valley_on_the_axis(method, algorithm):
    roof = agree([SPIKES], method, algorithm=algorithm)
    assert edges(roof) == edges(roof, lambda x, y: (8 - x, y))
    assert (4, round(3 + math.sqrt(2), 9), 1) in peaks(roof)


def test_a_launched_valley_may_close_the_cycle_round_a_hole():
    hole = [(-4, -1), (-1, 2), (-1, -6), (1, -6), (1, 2), (4, -1), (4, -9), (-4, -9)]
    for width in (9, 12, 20):
        frame = [(-width, -12), (width, -12), (width, 14), (-width, 14)]
        island = [(-0.3, -2), (0.0, -1.5), (0.2, -2.5)]
        agree([frame, hole], "cheng-vigneron")
        agree([frame, hole, island], "cheng-vigneron")


@pytest.mark.parametrize("method", BOTH)
def test_no_corner_passes_through_a_meeting_of_three(method):
    roof = agree(three_slits(), method)
    assert edges(roof) == edges(roof, lambda x, y: (x, -y))


FANS = [(count, spread) for count in (3, 4, 5, 6) for spread in (1.5, 2.5, 4)]


def test_most_fans_need_no_second_try(no_second_try):
    """Which of them do depends on the last digits of their corners."""
    retried = []
    for count, spread in FANS:
        try:
            build_roof(fan(count, spread), method="envelope")
        except SecondTry:
            retried.append((count, spread))
    assert len(retried) <= len(FANS) / 4, retried


@pytest.mark.parametrize("method", BOTH)
@pytest.mark.parametrize(("count", "spread"), FANS)
def test_a_fan_of_corners_leaves_the_far_sector_whole(method, count, spread):
    roof = agree(fan(count, spread), method)
    assert edges(roof) == edges(roof, lambda x, y: (x, -y))
    assert (0, 0) in [peak[:2] for peak in peaks(roof)]


@pytest.mark.parametrize("angle", range(8))
def test_two_pairs_that_never_cross_are_one_meeting(no_second_try, angle):
    arm = np.array([-4 - 4j, -1 - 4j, -1j, 1 - 4j])
    ring = np.concatenate([arm * 1j**k for k in range(4)]) * np.exp(1j * angle)
    roof = agree([[(z.real, z.imag) for z in ring]], "bowers")
    assert (0, 0, round(0.1**0.5, 9)) in peaks(roof)


@pytest.mark.parametrize("lag", [3e-5, 4e-5])
def test_walls_nearly_in_line_need_a_wide_window(no_second_try, lag):
    wing = [(6.1, 4 + lag), (6.1, 10), (5.9, 10), (5.9, 4)]
    plan = [(0, 0), (12, 0), (12, 4.002 + lag), *wing, (0, 4)]
    roof = sound([plan], method="bowers")
    assert volume(roof) == pytest.approx(volume(sound([plan], method="wavefront")), rel=1e-5)


def test_before_the_weld_a_crowded_wheel_has_the_volume_of_its_sectors():
    """Rounding scatters the meetings round the hub. Each sector is under its own three walls."""
    count = 128
    ring = spikes(count, math.tau / count, 0.4 * math.tau / count).round(5)
    footprint = footprint_of([[(z.real, z.imag) for z in ring]])
    trace = construct.envelope(footprint, None, "bowers", "auto")
    found = 0.0
    for tail, head, *faces in trace.arcs:
        (ax, ay, az), (bx, by, bz) = trace.nodes[tail], trace.nodes[head]
        for face, sign in zip(faces, (1, -1)):
            if face >= 0:  # the prism over the arc and a point of the face's eave
                x, y = np.multiply(trace.slopes[face].normal, trace.slopes[face].offset)
                found += sign * ((ax - x) * (by - y) - (ay - y) * (bx - x)) * (az + bz) / 6
    ring, expected = np.roll(ring, -1), 0.0
    for k in range(count):
        expected += under_lowest_wall([0, *ring.take(range(3 * k, 3 * k + 4), mode="wrap")])
    assert found * footprint.outline.unit**3 == pytest.approx(expected, rel=1e-8)


def under_lowest_wall(kite):
    """The volume over a polygon whose walls are the edges that do not end in its first corner."""
    walls, total = [(a, (b - a) / abs(b - a)) for a, b in pairwise(kite[1:])], 0.0
    for start, heading in walls:
        part = kite
        for other, along in (wall for wall in walls if wall[0] != start):
            leads = [((z - other) / along).imag - ((z - start) / heading).imag for z in part]
            corners, part = list(zip(part, leads)), []
            for (a, p), (b, q) in pairwise([*corners, corners[0]]):
                if p >= 0:
                    part.append(a)
                if p * q < 0:
                    part.append(a + (b - a) * p / (p - q))
        face = shapely.Polygon([(z.real, z.imag) for z in part])
        total += face.area * ((complex(*face.centroid.coords[0]) - start) / heading).imag
    return total


@pytest.mark.parametrize("seed", range(6))
def test_a_mended_graph_is_that_of_a_new_race(seed):
    rng = random.Random(seed)
    rings = [shapes.star(rng, 120), shapes.coast(rng, 150), shapes.courtyards(rng, 100)][seed % 3]
    planes = Planes(footprint_of(rings), None, 0)
    walls = [RigidWall(index, *ends) for index, ends in enumerate(planes.ends)]
    corners = [corner for corner in planes.corners if is_reflex(*corner)]

    def raced(motorcycles):
        race, twins = (
            Race(walls, True),
            [ValleyMotorcycle(r.index, *r.walls, r.start[0]) for r in motorcycles],
        )
        for motorcycle, twin in zip(motorcycles, twins):
            twin.empty, twin.kin = (
                motorcycle.empty,
                tuple(twins[kin.index] for kin in motorcycle.kin),
            )
        for twin in twins:
            race.insert(twin)
        list(race.run())
        return twins

    def outcome(motorcycles):
        return [(Fraction(*r.stop), type(r.hit), r.hit and r.hit.index) for r in motorcycles]

    everyone = [
        ValleyMotorcycle(index, *corner, valleys.START) for index, corner in enumerate(corners)
    ]
    motorcycles = raced(everyone[:-15])
    traces, knock_ons = Traces(walls, motorcycles), 0
    for _ in range(5):
        changed = rng.sample(motorcycles, 8)
        for motorcycle in changed[:6]:
            tick = rng.randint(valleys.START, motorcycle.stop[0] // motorcycle.stop[1])
            motorcycle.start, motorcycle.empty = rng.choice(
                [((tick, 1), None), ((valleys.START, 1), (tick, 1)), ((valleys.START, 1), None)]
            )
        for motorcycle in (
            motorcycle for motorcycle in changed[6:] if isinstance(motorcycle.hit, ValleyMotorcycle)
        ):
            motorcycle.kin, motorcycle.hit.kin = (
                (*motorcycle.kin, motorcycle.hit),
                (*motorcycle.hit.kin, motorcycle),
            )
            changed.append(motorcycle.hit)
        new = everyone[len(motorcycles) : len(motorcycles) + 3]
        motorcycles += new
        knock_ons += len(traces.mend({*changed, *new}) - {*changed, *new})
        assert outcome(motorcycles) == outcome(raced(motorcycles))
    assert knock_ons


def test_the_race_is_run_once_however_many_events_follow_each_other(monkeypatch):
    make_race, mend = Mock(wraps=valleys.make_footprint_race), Mock(wraps=Traces.mend)
    monkeypatch.setattr(valleys, "make_footprint_race", make_race)
    monkeypatch.setattr(Traces, "mend", lambda *arguments: mend(*arguments))
    valleys.lay_valleys(
        Planes(footprint_of(shapes.coast(random.Random(0), 4000)), None, 0), "auto", True
    )
    assert make_race.call_count == 1
    assert mend.call_count > 1


def test_the_papers_rule_alone_gives_a_lopsided_roof_which_is_refused(monkeypatch):
    lay = construct.lay_valleys
    monkeypatch.setattr(construct, "lay_valleys", lambda planes, name, _: lay(planes, name, False))
    with pytest.raises(FootprintError, match=r"reflex corners collide.*wavefront"):
        build_roof([SPIKES], method="envelope")


@pytest.mark.parametrize("method", BOTH)
def test_the_seam_between_walls_in_line_is_square(method):
    narrow = [(0, 0), (12, 0), (12, 4), (7, 4), (7, 10), (5, 10), (5, 4), (0, 4)]
    assert {(6, 3, 1), (6, 2, 2)} <= set(peaks(agree([narrow], method)))
    agree([T_PLAN], method)


def test_a_long_row_of_walls_in_line_has_a_square_seam_under_every_tooth():
    tooth = [(1, 4), (1, 10), (-1, 10), (-1, 4)]
    comb = [(0, 0), (40, 0), (40, 4), *((x + k, y) for k in range(35, 0, -5) for x, y in tooth)]
    roof = agree([[*comb, (0, 4)]], "bowers")
    assert {p for k in range(5, 40, 5) for p in ((k, 3, 1), (k, 2, 2))} <= set(peaks(roof))


@pytest.mark.parametrize("seed", range(12))
def test_any_pitches_on_a_convex_footprint(seed):
    rng = random.Random(seed)
    turns = [(k + rng.random() * 0.8) * math.tau / 9 for k in range(9)]
    rings = [[(9 * math.cos(a), 5 * math.sin(a)) for a in turns]]
    weights = [rng.choice([0, 0.3, 1, 1, 4]) for _ in turns]
    agree(rings, "envelope", weights=weights, max_height=[None, 1.5][seed % 2])


def test_gables():
    assert peaks(sound([RECTANGLE], [1, 0, 1, 0], method="envelope")) == [(0, 2, 2), (8, 2, 2)]
    assert volume(sound([RECTANGLE], [0] * 4, 3, method="envelope")) == pytest.approx(96)
    with pytest.raises(FootprintError, match="never closes"):
        build_roof([RECTANGLE], pitch=90, method="envelope")


@pytest.mark.parametrize(
    ("rings", "options", "cause"),
    [
        ([L_PLAN], {"weights": [1, 1, 2, 1, 1, 1]}, "only on a convex"),
        ([L_PLAN], {"pitch": 90, "max_height": 1}, "only on a convex"),
        (COURTYARD, {"weights": [1] * 4 + [2] * 4}, "only on a convex"),
        ([[(0, 0), (4, 0), (8, 0), (8, 4), (0, 4)]], {"weights": [1, 2, 1, 1, 1]}, "convex"),
        ([RECTANGLE], {"style": "MANSARD"}, "changes pitch with height"),
        (COURTYARD, {"method": "bowers"}, "takes no holes"),
    ],
)
def test_refusals_name_the_wavefront(rings, options, cause):
    with pytest.raises(FootprintError, match=f"{cause}.*wavefront"):
        build_roof(rings, **{"method": "envelope", **options})
