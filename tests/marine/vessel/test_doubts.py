"""Weights, tanks and openings that may mislead. Expected values: sums of masses and volumes, by hand."""

import numpy as np
import pytest

from helpers import PONTOON, in_waves, only_error, reserved, run

VENTS = "opening vent { at = (30, 4, 7.5) m, mirrored = true }"
HOUSE = "windage house { profile = [(2, 6), (12, 6), (12, 9), (2, 9)] m }"
BOX = "box((0, 60) m, (-6, 6) m, (0, 6) m)"
READS_ALL = """
constraint c {
  require s.flooding_angle > 0 deg
  require max(s.sides.windage_area) > 0 m^2
  require not given(s.equilibrium.opening_height) or s.equilibrium.opening_height > -9 m
}"""


def spec(vessel="", loading="", *, openings=VENTS, windage=HOUSE, hull=BOX, analysis="stability {", more=READS_ALL):
    return f"""
    vessel v {{ hull = {hull}, weight lightship {{ mass = 1000 t, cog = (30, 0, 3) m, extent = (0, 60) m }}
      {openings}\n{windage}\n{vessel} }}
    loading base {{ vessel = v, for name in ["fuel", "water"] {{ weight store {{ mass = 100 t, cog = (30, 0, 1) m }} }} }}
    loading l {{ vessel = v, based_on = base\n{loading} }}
    analysis s: {analysis} loading = l }}
    {more}"""


def weight(name="cargo", mass=50, cog=(30, 0, 3), more=""):
    return f"weight {name} {{ mass = {mass} t, cog = {cog} m\n{more} }}"


def tank(z, more="", y=(-4, 4)):
    return f"tank t {{ shape = box((25, 35) m, {y} m, {z} m), density = 1000 kg/m^3\n{more} }}"


def vents(*ys, kind="unprotected", z=7.5):
    return f'for y in {list(ys)} m {{ opening {kind} {{ at = (30 m, y, {z} m), kind = "{kind}" }} }}\n'


FULL = "fill t { amount = 100 % }"
GIRDER = {"analysis": "still_water_loads {", "more": ""}
SPONSON = f"union({BOX}, box((0, 60) m, (5, 8) m, (3, 6) m))"
BRIDGE = 'superstructure bridge {{ kind = "bridge", length = {} m, height = 3 m, aft_end = 2 m }}'
WALLED = "difference(box((0, 60) m, (-6, 6) m, (0, 7) m), box((0.02, 59.98) m, (-{0}, {0}) m, (6, 8) m))"
LEVERS = "constraint c { require s.max_gz > 0 m }"
THRESHOLDS = [
    ("buoyant_bulwark", spec(hull=WALLED.format(5.98), more=LEVERS), spec(hull=WALLED.format(5.97), more=LEVERS)),
    # The hull shows 262 m², and the house 30 m², so the limit is at a bridge of 34 m.
    ("left_out", spec(BRIDGE.format(33)), spec(BRIDGE.format(36))),
    ("no_openings", spec(openings=vents(0)), spec(openings="")),
    (
        "no_openings",
        spec(openings="", more="constraint c { require s.gm > 0 m }"),
        spec(openings=vents(0, kind="weathertight")),
    ),
    ("openings_one_side", spec(openings=vents(-1, 4)), spec(openings=vents(0, 4))),
    ("openings_one_side", spec(openings=vents(0.1)), spec(openings=vents(-0.2))),
    ("openings_one_side", spec(openings=vents(4), hull=SPONSON), spec(openings=vents(4))),
    ("openings_one_side", spec(vents(-5, 5, kind="weathertight")), spec(vents(5, kind="weathertight"))),
    (
        "opening_under_water",
        spec(vents(-6, 6, kind="weathertight", z=1.7)),
        spec(vents(-6, 6, kind="weathertight", z=1.6)),
    ),
    ("opening_inside_hull", spec(openings=vents(-4, 4, z=5.8)), spec(openings=vents(-4, 4, z=5))),
    ("no_windage", spec(windage="", more="constraint c { require s.gm > 0 m }"), spec(windage="")),
    ("no_windage", spec(), spec(windage="windage house { profile = [(2, 0), (12, 0), (12, 3), (2, 3)] m }")),
    ("no_windage", spec(), spec(windage="windage house { area = 0 m^2, at = (5, 0, 8) m }")),
    (
        "no_windage",
        spec(more="constraint c { require item(s.sides, 1).wind_lever(1 kPa)(0 deg) < 1 m }"),
        spec(windage="", more="constraint c { require item(s.sides, 1).wind_lever(1 kPa)(0 deg) < 1 m }"),
    ),
    ("left_out", spec(loading=weight(mass=100, cog=(30, 0, 8.9))), spec(loading=weight(mass=100, cog=(30, 0, 9.1)))),
    ("left_out", spec("particulars { lightweight = 1020 t }"), spec("particulars { lightweight = 1030 t }")),
    ("left_out", spec(loading=weight(mass=130), **GIRDER), spec(loading=weight(mass=-130), **GIRDER)),
    (
        "left_out",
        spec('type = "tanker"\n' + tank((1, 4), 'use = "ballast"'), FULL),
        spec('type = "tanker"\n' + tank((1, 4)), FULL),
    ),
    ("weight_outside_hull", spec(loading=weight(cog=(30, 0, 0))), spec(loading=weight(cog=(30, 0, -0.01)))),
    ("weight_outside_hull", spec(loading=weight(cog=(65, 0, 3))), spec(loading=weight(cog=(-7, 0, 3)))),
    ("weight_outside_hull", spec(weight(mass=5, cog=(30, 11, 3))), spec(weight(mass=5, cog=(30, -13, 3)))),
    (
        "weight_outside_hull",
        spec(loading=weight(mass=-300, cog=(30, 0, 6))),
        spec(loading=weight(mass=-600, cog=(30, 0, 6))),
    ),
    ("weight_repeated", spec(loading=weight("store", more="replaces = true")), spec(loading=weight("store"))),
    ("weight_repeated", spec(loading=weight("store", mass=-50)), spec(loading=weight("lightship"))),
    (
        "weight_repeated",
        spec(loading=f'for name in ["oil"] {{ {weight("store")} }}'),
        spec(loading=f'for name in ["oil", "fuel"] {{ {weight("store")} }}'),
    ),
    ("space_cut", spec(tank((4.4, 7.4)), FULL), spec(tank((4.6, 7.6)), FULL)),
    ("space_cut", spec(tank((5, 8), "outside_hull = true"), FULL), spec(tank((5, 8)), FULL)),
    ("space_cut", spec(tank((5, 8))), spec(tank((5, 8)), "fill t { amount = 10 t }")),
    ("space_cut", spec(tank((0, 2), y=(-30, 30)), FULL), spec(tank((0, 30)), FULL)),
    ("space_cut", spec(tank((-1, 30)), FULL), spec(tank((1, 30)), FULL)),
    ("implausible_input", spec("deadweight = 3000 t"), spec("deadweight = 5000 t")),
    ("implausible_input", spec("fore_perpendicular = 31 m"), spec("fore_perpendicular = 29 m")),
    ("implausible_input", spec(loading="water_density = 1000 kg/m^3"), spec(loading="water_density = 800 kg/m^3")),
    (
        "implausible_input",
        spec(tank((1, 4)), "fill t { amount = 50 %, density = 70 kg/m^3 }"),
        spec(tank((1, 4)), "fill t { amount = 50 %, density = 0.85 kg/m^3 }"),
    ),
    (
        "implausible_input",
        spec(loading=weight(mass=-1100, cog=(30, 0, 2.7))),
        spec(loading=weight(mass=-1130, cog=(30, 0, 2.7))),
    ),
]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "within", "beyond"), THRESHOLDS, ids=[f"{case[0]}-{n}" for n, case in enumerate(THRESHOLDS)]
)
def test_each_reservation_on_both_sides_of_its_threshold(code, within, beyond):
    assert (reserved(within), reserved(beyond)) == (set(), {code})


@pytest.mark.slow
@pytest.mark.parametrize(("xs", "codes"), [([2, 14], set()), ([2], {"openings_one_side"})])
def test_about_another_axis_the_openings_of_a_square_hull_are_needed_at_both_ends(xs, codes):
    assert codes == reserved(f"""
    vessel v {{ hull = box((0, 16) m, (-8, 8) m, (0, 5) m), for x in {xs} m {{ opening vent {{ at = (x, 0 m, 6 m) }} }} }}
    loading l {{ vessel = v, weight all {{ mass = 500 t, cog = (8, 0, 2) m }} }}
    analysis s: stability {{ loading = l, axis = 90 deg }}
    constraint c {{ require s.flooding_angle > 5 deg }}""")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("loading", "tonnes"),
    [
        (weight("store", more="replaces = true"), 1050),
        (weight("store"), 1250),
        (weight("lightship", mass=900, more="replaces = true"), 1100),
        (f'for name in ["fuel", "oil"] {{ {weight("store", mass=10, more="replaces = true")} }}', 1120),
    ],
    ids=["a whole family", "nothing", "the vessel's", "one member"],
)
def test_what_a_weight_replaces(loading, tonnes):
    later = "loading later { vessel = v, based_on = l }\nanalysis e: equilibrium { loading = later }"
    assert run(spec(loading=loading, more=later)).value("e.displacement", "t") == pytest.approx(tonnes)


def test_a_weight_that_replaces_nothing_is_a_mistake():
    assert "did you mean `lightship`" in only_error(spec(loading=weight("lightsip", more="replaces = true")))
    assert "is for a loading's weights" in only_error(spec(weight(more="replaces = true")))


@pytest.mark.slow
def test_a_deduction_undoes_its_weight_in_the_girder():
    spread = "extent = (10, 30) m"
    both = weight("on", 300, (22, 1, 5), spread) + "\n" + weight("off", -300, (22, 1, 5), spread)
    bare, loaded = (run(spec(loading=loading, **GIRDER)) for loading in ("", both))
    for name in ("max_sagging", "max_shear", "equilibrium.kg"):
        assert loaded.value(f"s.{name}") == pytest.approx(bare.value(f"s.{name}"), rel=1e-6)


def test_a_deduction_amidships_hogs_a_box_as_a_point_load_on_even_support():
    result = run(spec(loading=weight(mass=-300, cog=(30, 0, 3)), **GIRDER))
    assert result.value("s.max_hogging") == pytest.approx(100e3 * 9.80665 * 60 / 8, rel=1e-4)


@pytest.mark.parametrize("mass", [-1200, -1300])
def test_deductions_that_leave_nothing_give_no_result(mass):
    result = run(spec(loading=weight(mass=mass)))
    assert (result.verdict, "has nothing left" in str(result)) == ("incomplete", True)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("place", "is_possible"), [((0, 0, 1), True), ((0, 0, 14), False), ((0, 30, 30), False)], ids=str
)
def test_a_deduction_cannot_take_more_inertia_than_there_is(place, is_possible):
    pair = weight("off", -5, place) + "\n" + weight("off_too", -5, tuple(-along for along in place))
    result = in_waves(**PONTOON, loading=pair, fields="panel_size = 4 m")
    assert ("no such body exists" not in str(result)) == is_possible
    assert (result.verdict != "incomplete") == is_possible


def test_a_mirrored_opening_is_a_pair_about_the_centre_plane():
    hull = "box((0, 60) m, (0, 12) m, (0, 6) m)"
    pair = "for y in [2, 10] m { opening vent { at = (30 m, y, 7 m) } }"
    single = "opening vent { at = (30, 10, 7) m, mirrored = true }"
    listing = weight(mass=1300, cog=(30, 11.4, 3))
    angles = [
        run(spec(loading=listing, openings=openings, hull=hull)).value("s.sides.flooding_angle")
        for openings in (pair, single)
    ]
    assert angles[1] == pytest.approx(angles[0]) and max(angles[0]) < np.pi / 2


@pytest.mark.slow
@pytest.mark.parametrize("z", [(6, 9), (1, 8)], ids=["on deck", "through the deck"])
def test_a_tank_outside_the_hull_holds_all_and_loses_only_the_buoyancy_inside(z):
    vessel = tank(z, "outside_hull = true")
    filled = run(spec(vessel, FULL)).value("s.equilibrium.displacement", "t")
    assert filled == pytest.approx(1200 + 80 * (z[1] - z[0]))
    draught = run(spec(vessel, "flooded = [v.t]")).value("s.equilibrium.draught")
    assert 720 * draught - 80 * max(draught - z[0], 0) == pytest.approx(1200 / 1.025)


HOLD = 'compartment hold { shape = box((5, 55) m, (-7, 7) m, (-1, 7) m), use = "dry_cargo" }'


@pytest.mark.slow
@pytest.mark.parametrize(
    ("cargo", "words"), [(weight(mass=100), "sinks"), (weight(mass=-500, cog=(30, 0, -20)), "capsizes")]
)
def test_a_damaged_loading_that_is_lost_is_an_answer(cargo, words):
    result = run(spec(HOLD, f"flooded = [v.hold]\n{cargo}", more="constraint c { require s.survives }"))
    assert (result.verdict, result.to_dict()["analyses"]["s"]["complete"]) == ("fail", True)
    assert [result.value(f"s.{name}") for name in ("damaged", "is_transverse")] == [True, True]
    assert words in result.to_html()
    evasive = "constraint c { require not given(s.gm) or s.gm > 0 m }"
    assert run(spec(HOLD, f"flooded = [v.hold]\n{cargo}", more=evasive)).verdict == "incomplete"


def test_a_solver_that_does_not_settle_is_no_loss(monkeypatch, solved):
    from solvers.common import SolverError
    from solvers.hydrostatics import floating

    def stuck(*_):
        raise SolverError("the search for a balanced trim did not converge")

    monkeypatch.setattr(floating, "_settle", stuck)
    text = spec(HOLD.replace("(5, 55)", "(25, 35)"), "flooded = [v.hold]", more="constraint c { require s.survives }")
    assert run(text).verdict == "incomplete"


def test_the_flooded_spaces_include_those_of_a_base():
    spaces = tank((1, 4), 'use = "ballast"') + "\n" + HOLD.replace("(5, 55)", "(5, 9)")
    later = "loading later { vessel = v, based_on = l, flooded = [v.hold] }\nanalysis d: stability { loading = later }"
    result = run(spec(spaces, "flooded = [v.t]", more=later))
    assert result.value("d.survives")
    assert result.value("d.flooded.use") == ["ballast", "dry_cargo"]
    assert result.value("d.flooded.permeability") == [1, 0.95]
