"""Decks and keels of hulls that are made of simple shapes. Expected values are those shapes' own dimensions."""

import numpy as np
import pytest

from solvers.geometry.booleans import difference, union
from solvers.geometry.deck import deck_edge
from solvers.geometry.deck_faults import dip, edge_above_hull
from solvers.geometry.freeboard_deck import freeboard_deck
from solvers.geometry.lines_plan import breadth_at, deck_at_side, keel_level, waterline, without_recesses
from solvers.geometry.lofting import loft, wigley
from solvers.geometry.primitives import box, cylinder, prism
from solvers.geometry.solid import mirror, translate

BARGE = box((0, 80), (-6, 6), (0, 5))


def plus(*parts, hull=BARGE):
    return union([hull, *(box(*part) for part in parts)])


def minus(hull, *parts):
    return difference([hull, *(box(*part) for part in parts)])


def pair(x, y, z):
    return (x, y, z), (x, (-y[1], -y[0]), z)


def sheer(x):
    return 5 + ((x - 40) / 40) ** 2


def ship(top=sheer, inset=0.0, bottom=0.0):
    """Flared, with a transom and a pointed bow."""
    plan = {0: 5, 10: 6, 20: 6, 30: 6, 40: 6, 50: 6, 60: 5.5, 70: 3.5, 80: 0.4}
    ends = {0: inset, 80: -inset}
    return loft(
        [
            (x + ends.get(x, 0), np.array([((0.8 + 0.04 * z) * y - inset, z) for z in (bottom, top(x))]))
            for x, y in plan.items()
        ]
    )


def with_bulwark():
    above_deck = difference([ship(lambda x: 9, inset=0.05, bottom=1), ship()])
    return difference([ship(lambda x: sheer(x) + 1), above_deck])


def columns(size, top):
    return [((x, x + size), (y - size / 2, y + size / 2), (1, top)) for x in (5, 75 - size) for y in (-25, 25)]


PONTOONS = union([box(*part) for part in pair((0, 80), (17, 33), (0, 8))])
WIDE = box((0, 80), (-33, 33), (0, 8))
TRAY = minus(box((0, 80), (-6, 6), (0, 6)), ((0.1, 79.9), (-5.9, 5.9), (5, 7)))
CATAMARAN = union([box(*part) for part in pair((0, 80), (3, 6), (0, 5))])

# Each hull, and the height of its freeboard deck at x = 40.
HULLS = {
    "sheer": (ship, 5),
    "camber": (lambda: prism([(-6, 0), (6, 0), (6, 5), (0, 5.3), (-6, 5)], (0, 80)), 5),
    "bulwark": (lambda: TRAY, 5),
    "flared bulwark": (with_bulwark, 5),
    "bulwark level with a forecastle": (lambda: plus(((65, 80), (-6, 6), (4, 6)), hull=TRAY), 5),
    "bulwark on one side": (lambda: plus(((0, 80), (5.9, 6), (4, 6))), 5),
    "bulwark round a house": (lambda: plus(((30, 50), (-3, 3), (4, 9)), hull=TRAY), 5),
    "thick bulwark": (lambda: minus(box((0, 80), (-6, 6), (0, 6)), ((0.6, 79.4), (-5.4, 5.4), (5, 7))), 5),
    "narrow side decks in a bulwark": (lambda: plus(((0, 80), (-5.5, 5.5), (4, 8)), hull=TRAY), 5),
    "skeg beyond the stern": (lambda: plus(((-2, 30), (-0.15, 0.15), (-0.5, 1))), 5),
    "belting": (lambda: plus(*pair((0, 80), (5, 6.15), (4, 4.2))), 5),
    "raised quarterdeck": (lambda: plus(((0, 45), (-6, 6), (4, 6.2))), 5),
    "long forecastle": (lambda: plus(((10, 80), (-6, 6), (4, 7.3))), 5),
    "three islands": (lambda: plus(*((x, (-6, 6), (4, 7)) for x in ((0, 15), (30, 50), (70, 80)))), 5),
    "well": (lambda: minus(BARGE, ((10, 20), (-7, 7), (3, 6))), 3),
    "well on one side": (lambda: minus(BARGE, ((10, 20), (2, 7), (3, 6))), 3),
    "coaming": (lambda: minus(plus(((20, 60), (-4, 4), (4, 6))), ((20.1, 59.9), (-3.9, 3.9), (5, 7))), 5),
    "deckhouse": (lambda: plus(((20, 60), (-5, 5), (4, 14))), 5),
    "moonpool": (lambda: minus(BARGE, ((36, 44), (-2, 2), (-1, 6))), 5),
    "open hold": (lambda: minus(BARGE, ((10, 70), (-5.7, 5.7), (1, 6))), 5),
    "bilge keels": (lambda: plus(*pair((25, 55), (5, 6.4), (0.4, 0.42))), 5),
    "wide bilge keels": (lambda: plus(*pair((25, 55), (5, 7.2), (1, 1.02))), 5),
    "sponsons": (lambda: plus(*pair((25, 55), (5, 7.2), (0.5, 2))), 2),
    "catamaran": (lambda: plus(((5, 75), (-4, 4), (4, 5)), ((20, 50), (-4, 4), (4, 12)), hull=CATAMARAN), 5),
    "semi-submersible": (lambda: plus(*columns(14, 32), ((5, 75), (-32, 32), (30, 36)), hull=PONTOONS), 36),
    "barge with casings": (lambda: plus(*columns(14, 32), hull=WIDE), 8),
    "jack-up": (lambda: plus(*columns(4, 70), hull=WIDE), 8),
    "open vehicle deck": (lambda: plus(*pair((0, 80), (4.5, 6), (4, 12)), ((20, 60), (-6, 6), (11, 14))), None),
}


@pytest.mark.parametrize("name", HULLS)
def test_the_lowest_deck_is_found_wherever_the_hull_lies(name):
    make, height = HULLS[name]
    for hull, (x, z) in (
        (make(), (0, 0)),
        (translate(mirror(mirror(make(), 0, 40), 1, 0), (-131, 17, -9)), (-131, -9)),
    ):
        assert deck_edge(hull)[:, 2].min() - z == pytest.approx(height or 5, abs=1e-4)
        if height:
            between = (x + 5, x + 75)
            assert freeboard_deck(hull, between, None).level(x + 40) - z == pytest.approx(height, abs=1e-3)


def test_the_edge_inside_a_bulwark_is_at_the_shell():
    assert np.abs(deck_edge(TRAY)[:, 1]).max() == pytest.approx(6)
    assert set(deck_edge(TRAY)[:, 2]) == {5}
    assert deck_at_side(TRAY, 80, None) == pytest.approx(5)


@pytest.mark.slow
def test_columns_with_no_upper_hull_have_their_tops_for_a_deck():
    floats = [
        cylinder((x, y, 0), (x, y, top), size)
        for x, y in ((0, 0), (50, 0), (25, 43))
        for top, size in ((6, 24), (32, 12))
    ]
    assert deck_edge(union(floats))[:, 2] == pytest.approx(32)


def test_the_freeboard_deck_runs_parallel_to_the_raised_part():
    raised = difference([ship(lambda x: sheer(x) + 2), box((-1, 15), (-9, 9), (-1, 9))])
    deck = freeboard_deck(union([ship(), raised]), (0, 80), None)
    assert [deck.level(x) for x in (10, 40, 70)] == pytest.approx([sheer(10), 5, sheer(70)], abs=1e-3)
    assert deck.raised((70, 80)).area == pytest.approx(20, abs=0.01)


@pytest.mark.parametrize(("length", "height"), [(0.9, 5), (1.1, 3)])
def test_a_recess_lowers_the_deck_if_it_is_over_a_metre_long(length, height):
    hull = minus(BARGE, ((39.5, 39.5 + length), (-7, 7), (3, 6)))
    deck = freeboard_deck(hull, (0, 80), None)
    assert [deck.level(20), deck.level(40)] == pytest.approx([height, height])


@pytest.mark.parametrize(
    "part",
    [((79, 85), (-1, 1), (0, 2)), ((-6, 30), (-0.15, 0.15), (-0.5, 1)), ((-2, 1), (-5, 5), (0, 2))],
    ids=["bulb", "skeg", "bathing platform"],
)
def test_what_stands_out_from_an_end_is_not_the_freeboard_deck(part):
    hull = plus(part, ((70, 80), (-6, 6), (4, 7)))
    deck = freeboard_deck(hull, tuple(hull.bounds[:, 0]), None)
    assert [deck.level(x) for x in (3, 40, 80)] == pytest.approx([5, 5, 5])


def test_a_given_deck_edge_may_have_steps():
    edge = tuple((x, 6.0, z) for x, z in ((0, 5), (10, 5), (10, 3), (20, 3), (20, 5), (80, 5)))
    assert deck_at_side(BARGE, 40, np.array(edge)) == 5
    assert freeboard_deck(BARGE, (0, 80), edge).level(40) == pytest.approx(3)


@pytest.mark.parametrize(
    ("name", "volume"), [("open hold", 60 * 11.4 * 4), ("coaming", 0), ("bulwark", 0), ("well", 0), ("moonpool", 0)]
)
def test_the_volume_of_recesses(name, volume):
    assert freeboard_deck(HULLS[name][0](), (0, 80), None).recess_volume() == pytest.approx(volume)


SKEG = ((5, 50), (-0.15, 0.15), (-0.6, 1))
VEE = prism([(0, 0), (6, 1.5), (6, 5), (-6, 5), (-6, 1.5)], (0, 80))
TRIMARAN = plus(((0, 80), (-0.6, 0.6), (-3, 5)), hull=box((0, 80), (-6, 6), (3, 5)))


@pytest.mark.parametrize(
    ("hull", "baseline", "keel"),
    [
        (plus(SKEG), 0, 0),
        (plus(((10, 70), (-1, 1), (-0.5, 1))), 0, 0),
        (plus(((10, 70), (-2, 2), (-0.5, 1))), 0, 0),
        (plus(((10, 70), (-4, 4), (-0.5, 1))), 0, -0.5),
        (plus(((10, 70), (-1, 1), (-3, 1))), 0, -3),
        (plus(SKEG), -0.6, -0.6),
        (plus(SKEG), 2, 0),
        (plus(SKEG, hull=VEE), 2, 0),
        (plus(*pair((5, 50), (3, 3.3), (-0.6, 1))), 0, 0),
        (wigley(80, 8, 5, 7), 2, 0),
        (VEE, 2, 0),
        (BARGE, -1, 0),
        (CATAMARAN, 2, 0),
        (TRIMARAN, 0, -3),
    ],
)
def test_a_skeg_is_not_the_keel(hull, baseline, keel):
    assert keel_level(hull, baseline) == pytest.approx(keel, abs=1e-6)


def decked(x, z):
    """A wall-sided hull with a cambered deck, whose side has these heights."""
    return loft([(at, np.array([(6, 0), (6, top), (0, top + 0.2)])) for at, top in zip(x, z, strict=True)])


@pytest.mark.parametrize(
    ("points", "depth"),
    [
        ({42: 7, 48: 5.5, 54: 7}, 1.5),
        ({47: 7, 53.3: 5.5, 60: 7}, 1.5),
        ({3: 7, 7: 6.5, 9: 6.5, 12: 7}, 0.5),
        ({33: 7, 40: 8.5, 47: 7}, 1.5),
        ({42: 7, 48: 5.5, 54: 5.5, 54.01: 7}, 1.5),
        ({42: 7, 48: 6.98, 54: 7}, 0),
        ({33: 7, 40: 5.5, 47: 7}, 0),
        ({60: 7, 70: 9, 80: 9}, 0),
        ({50: 7, 54: 8, 58: 7}, 0),
        ({0: 6, 10: 7, 70: 7, 80: 6}, 0),
    ],
    ids=["dip", "at a station", "aft", "hump", "one ramp", "slight", "amidships", "ramp", "bridge", "falling ends"],
)
def test_the_depth_of_a_dip(points, depth):
    hull = decked(*zip(*sorted(({0: 7, 80: 7} | points).items()), strict=True))
    assert dip(freeboard_deck(hull, (0, 80), None), (0, 80)) == pytest.approx(depth, abs=0.01)


@pytest.mark.slow
def test_sheer_and_camber_are_no_dip_and_lie_under_their_own_edge():
    random = np.random.default_rng(1)
    x = np.linspace(0, 80, 21)
    for _ in range(8):
        lowest = random.uniform(20, 50)
        sense = random.choice([1, 1, -1])
        rises = np.where(x < lowest, random.uniform(0, 1), random.uniform(0, 2))
        z = 7 + sense * rises * np.abs((x - lowest) / 50) ** random.choice([1, 2])
        hull = decked(x, z)
        edge = tuple((at, y, top) for at, top in zip(x, z, strict=True) for y in (-6, 6))
        assert dip(freeboard_deck(hull, (0, 80), None), (3, 80)) == 0
        assert edge_above_hull(freeboard_deck(hull, (0, 80), edge), (3, 80)) < 1e-6


@pytest.mark.slow
@pytest.mark.parametrize(
    ("hull", "z", "excess"),
    [
        (HULLS["well"][0](), 5, 2),
        (HULLS["well on one side"][0](), 5, 2),
        (minus(BARGE, ((10, 10.9), (-7, 7), (3, 6))), 5, 0),
        (HULLS["deckhouse"][0](), 6, 1),
        (HULLS["open hold"][0](), 5, 0),
        (HULLS["belting"][0](), 5, 0),
        (TRAY, 6, 1),
        (TRAY, 5, 0),
        (ship(lambda x: 5), 5, 0),
    ],
)
def test_how_far_a_given_edge_stands_above_the_side(hull, z, excess):
    edge = tuple((x, y, z) for x in (0, 80) for y in (-6, 6))
    assert edge_above_hull(freeboard_deck(hull, (0, 80), edge), (0, 80)) == pytest.approx(excess, abs=1e-6)


def sided(*half):
    return prism([*half, *((-y, z) for y, z in reversed(half))], (0, 80))


@pytest.mark.parametrize(
    ("hull", "breadth"),
    [
        (HULLS["belting"][0](), 12),
        (HULLS["wide bilge keels"][0](), 12),
        (plus(((0, 80), (5, 6.4), (4.7, 5))), 12),
        (plus(((0, 80), (-6.4, 6.4), (4.7, 5)), ((20, 60), (-5, 5), (4, 14))), 12),
        (plus(*(((0, 80), (-6.3, 6.3), (z, z + 0.2)) for z in (0, 3, 3.5))), 12),
        (union([BARGE, cylinder((0, 6, 4), (80, 6, 4), 0.5)]), 12),
        (sided((6, 0), (6, 0.6), (6.5, 0.1), (6.5, 0.12), (6, 0.62), (6, 5)), 12),
        (HULLS["sponsons"][0](), 14.4),
        (HULLS["semi-submersible"][0](), 66),
        (HULLS["deckhouse"][0](), 12),
        (HULLS["camber"][0](), 12),
        (sided((4, 0), (5, 4.5), (5.3, 5)), 10.6),
        (sided((4, 0), (6, 3), (5, 5)), 12),
        (cylinder((0, 0, 3), (80, 0, 3), 6), 6),
        (plus(((0, 80), (-0.2, 0.2), (-0.5, 1)), hull=box((0, 80), (-6, 6), (0, 0.8))), 12),
    ],
)
def test_the_breadth_is_to_the_shell(hull, breadth):
    assert breadth_at(translate(hull, (0, 17, -9)), 40) == pytest.approx(breadth, rel=1e-3)


@pytest.mark.parametrize(("name", "area"), [("open hold", 960), ("moonpool", 960 - 32), ("bulwark", 960)])
def test_a_recess_is_filled_and_a_moonpool_is_not(name, area):
    found = waterline(without_recesses(HULLS[name][0](), 4), 4, None)
    assert [found.area, found.volume] == pytest.approx([area, 4 * area])


def test_a_deck_that_is_lower_inboard_is_measured_at_its_side():
    dished = prism([(-6, 0), (6, 0), (6, 5), (0, 4.9), (-6, 5)], (0, 80))
    hull = union([dished, box((0, 5), (-6, 6), (0, 5)), box((75, 80), (-6, 6), (0, 5))])
    assert deck_at_side(hull, 40, None) == pytest.approx(5)
