"""Tanks and damage. Expected values: closed forms, the plane calculation of a rectangle, and the work of heeling."""

import numpy as np
import pytest

from helpers import errors, moored, on_mooring, plane_lever, run
from solvers.geometry import booleans, primitives
from solvers.hydrostatics import liquids
from solvers.hydrostatics.floating import Body, heeled, upright
from solvers.hydrostatics.immersion import Space, earth_axes

TANK = "tank t { shape = box((0, 100) m, (-3, 3) m, (1, 5) m), density = 800 kg/m^3 }"
HOLD = "compartment hold { shape = box((40, 60) m, (-9, 9) m, (-1, 11) m), permeability = 0.9 }"


def spec(vessel=TANK, loading="fill t { amount = 50 % }", analysis="stability { loading = l }"):
    return f"""
    vessel v {{ hull = box((0, 100) m, (-8, 8) m, (0, 10) m)\n{vessel} }}
    loading l {{ vessel = v, water_density = 1000 kg/m^3, weight dry {{ mass = 6000 t, cog = (50, 0, 5) m }}\n{loading} }}
    analysis s: {analysis}
    """


@pytest.mark.parametrize("share", [0.02, 0.5, 0.9])
def test_the_liquid_really_shifts_at_every_heel(share):
    result, liquid = run(spec(loading=f"fill t {{ amount = {share} }}")), 1920 * share
    mass, heels = 6000 + liquid, np.random.default_rng(2).uniform(-3, 3, 25)
    # A liquid's centre is the centre of buoyancy of its tank at that depth.
    expected = [
        plane_lever(16, 10, mass / 1600, 0, heel)
        - 6000 / mass * 5 * np.sin(heel)
        - liquid / mass * plane_lever(6, 4, 4 * share, -1, heel)
        for heel in heels
    ]
    assert result.value(f"[s.gz(h) for h in {heels.tolist()} rad]") == pytest.approx(expected, abs=2e-6 * 16)


@pytest.mark.parametrize("amount", ["25 %", "540 m^3", "432 t"])
def test_a_share_a_volume_and_a_mass_fill_alike(amount):
    result = run(spec(TANK.replace(" }", ", permeability = 0.9 }"), f"fill t {{ amount = {amount} }}"))
    assert result.value("s.equilibrium.displacement", "t") == pytest.approx(6432)
    assert result.value("s.equilibrium.kg") == pytest.approx((6000 * 5 + 432 * 1.5) / 6432)
    assert result.value("s.equilibrium.gm_solid - s.gm") == pytest.approx(0.9 * 0.8 * 100 * 6**3 / 12 / 6432)


# At 5°, the dry corner of a 98 % fill is a triangle with the ullage's area.
CHORD = np.sqrt(2 * 0.08 * 6 / np.tan(np.radians(5))) / np.cos(np.radians(5))


@pytest.mark.parametrize(
    ("tank", "fill", "breadth"),
    [
        ("", "amount = 97.9 %", 6),
        ("", "amount = 98 %", 0),
        ("", "amount = 0 %", 0),
        (', use = "cargo"', "amount = 100 %", CHORD),
        (', use = "cargo"', "amount = 98 %", CHORD),
        ("", 'amount = 100 %, free_surface = "greatest"', 6),
        ("", 'amount = 0 %, free_surface = "greatest"', 6),
    ],
)
def test_the_98_per_cent_rule(tank, fill, breadth):
    result = run(spec(TANK.replace(" }", f"{tank} }}"), f"fill t {{ {fill} }}"))
    assert result.value("s.equilibrium.free_surface_correction * s.equilibrium.displacement") == pytest.approx(
        800 * 100 * breadth**3 / 12, rel=1e-5
    )


def test_the_area_under_the_curve_is_the_work_of_heeling_with_odd_tanks_and_damage():
    hull = booleans.union([primitives.box((0, 40), (-4, 4), (0, 5)), primitives.box((22, 36), (3, 7), (1, 4))])
    u_tube = booleans.difference(
        [primitives.box((5, 9), (-3.5, 3.5), (0.5, 4)), primitives.box((4, 10), (-2, 2), (1, 5))]
    )
    shapes, shares, masses = (
        (u_tube, primitives.sphere((28, 2, 2.5), 1.5)),
        np.array([0.45, 0.8]),
        np.array([25e3, 12e3]),
    )
    flooded = (Space(primitives.box((12, 16), (0, 4), (0, 5)), 0.8),)
    body = Body(hull, 700e3, (20, 0.4, 2), 1000, tuple(map(liquids.Liquid, shapes, shares, masses)), flooded)
    found = heeled(body, np.linspace(0, 1, 401), upright(body))
    axes = earth_axes(found.heel, found.trim)
    wet, shift = body.buoyant.immerse(axes, found.level), liquids.shift_of(body.liquids, axes)
    height = (
        axes[:, 2] @ (body.cog - body.buoyant.centre)
        + shift.moment[:, 2] / body.mass
        - wet.volume_moment[:, 2] / wet.volume
    )
    assert np.trapezoid(found.gz * np.cos(found.trim), found.heel) == pytest.approx(height[-1] - height[0], rel=1e-4)
    assert np.trapezoid(found.slope, found.heel) == pytest.approx(found.gz[-1] - found.gz[0], rel=2e-3)


def test_a_sounding_table_of_a_wedge():
    wedge = "tank t { shape = prism([(0, 2), (4, 6), (-4, 6)] m, (10, 20) m), density = 900 kg/m^3 }"
    result = run(spec(wedge, "", "tank_table { vessel = v, soundings = [1, 3, 4, 9] m }"))
    depths = np.array([1, 3, 4])
    assert result.value("s.table.volume") == pytest.approx(10 * depths**2)
    assert result.value("s.table.vcg") == pytest.approx(2 + 2 * depths / 3)
    assert result.value("s.table.free_surface_moment") == pytest.approx(
        900 * 10 * (2 * depths) ** 3 / 12 * (depths < 4)
    )
    by_share = run(spec(wedge, "", "tank_table { vessel = v, fills = [0, 25, 100] % }"))
    assert by_share.value("s.table.sounding") == pytest.approx([0, 2, 4])


def test_a_tank_is_cut_by_the_hull():
    result = run(spec(TANK.replace("(-3, 3) m, (1, 5)", "(6, 30) m, (-5, 1)"), "fill t { amount = 100 % }"))
    assert result.value("s.equilibrium.displacement", "t") == pytest.approx(6160)
    assert result.value("s.equilibrium.tcg") == pytest.approx(160 * 7 / 6160)


def test_a_hold_flooded_amidships_leaves_a_shorter_box():
    result, heels = run(spec(HOLD, "flooded = [v.hold]")), [0.2, 0.6, 1.1, 2.5]
    assert result.value("s.equilibrium.draught") == pytest.approx(6000 / 16 / 82)
    assert result.value(f"[s.gz(h) for h in {heels} rad]") == pytest.approx(
        [plane_lever(16, 10, 6000 / 16 / 82, 5, h) for h in heels], abs=3e-5
    )


def test_lost_buoyancy_floats_where_added_weight_does():
    wing = "tank t { shape = box((70, 90) m, (3, 8) m, (0, 10) m), density = 1000 kg/m^3 }"
    holed = run(spec(wing, "fill t { amount = 90 % }, flooded = [v.t]"))
    heel, trim, draught = (holed.value(f"s.equilibrium.{name}") for name in ("heel", "trim", "draught"))
    inside = 100 * (draught + 30 * np.tan(trim) / np.cos(heel) - 5.5 * np.tan(heel))
    filled = run(spec(wing, f"fill t {{ amount = {inside} m^3 }}"))
    assert holed.value("s.equilibrium.displacement", "t") == pytest.approx(6000)
    assert (filled.value("s.equilibrium.heel"), filled.value("s.equilibrium.trim")) == pytest.approx(
        (heel, trim), rel=1e-5
    )


def test_a_loading_takes_the_weights_and_fills_of_its_base_and_may_replace_a_fill():
    tanks = (
        "for y in [-6, 4] m { tank wing { shape = box((0, 100) m, (y, y + 2 m), (0, 1) m), density = 1000 kg/m^3 } }"
    )
    more = "loading m { vessel = v, based_on = l, water_density = 1 t/m^3, fill { tank = v.wing[4 m], amount = 10 t } }"
    assert run(spec(tanks, "fill wing { amount = 50 % }", "equilibrium { loading = m }") + more).value(
        "s.displacement", "t"
    ) == pytest.approx(6110)


@pytest.mark.parametrize(
    ("vessel", "loading", "words", "place"),
    [
        (TANK, "fill t { amount = 50 }", "overfills `v.t`", "50"),
        (TANK, "fill t { amount = 1921 t }", "overfills `v.t`", "1921 t"),
        (TANK, "fill t { amount = 2 m }", "a share, a volume or a mass", "2 m"),
        (TANK, "fill tt { amount = 5 % }", "has no tank `tt`", "fill tt"),
        (TANK, "fill t { amount = 5 % }, fill { tank = v.t, amount = 6 % }", "filled twice", "fill"),
        (f"{TANK}\n{HOLD}", "", "overlap by 480 m³", "box((40, 60) m, (-9, 9) m, (-1, 11) m)"),
        (TANK.replace("(1, 5)", "(11, 15)"), "", "cannot be cut by the hull", "box((0, 100) m, (-3, 3) m, (11, 15) m)"),
        (
            TANK + "\ntank u { shape = box((0, 9) m, (4, 8) m, (0, 1) m) }",
            "fill u { tank = v.t, amount = 5 % }",
            "named for one tank",
            "v.t",
        ),
        (TANK, "based_on = l", "based on itself", "l"),
    ],
)
def test_a_mistake_is_located(vessel, loading, words, place):
    (error,) = errors(spec(vessel, loading))
    assert (words in error.message, error.span.text) == (True, place), str(error)


@pytest.mark.parametrize(
    "text",
    [
        spec(TANK.replace(", density = 800 kg/m^3", "")),
        spec(loading="fill t { amount = h.volume }") + "analysis h: hydrostatics { vessel = v, draught = 2 m }",
        spec(loading="fill t { amount = h.volume / 9 }, fill u { amount = 5 % }")
        + "analysis h: hydrostatics { vessel = v, draught = 2 m }",
        spec(
            TANK + "\ntank u { shape = box((0 m, h.lwl), (0, 8) m, (0, 2) m), density = 1 t/m^3 }",
            "fill t { amount = 5 % }, fill u { amount = 5 % }",
        )
        + "analysis h: hydrostatics { vessel = v, draught = 2 m }",
        spec(HOLD, "weight more { mass = 20_000 t, cog = (50, 0, 5) m }"),
        spec(HOLD, "flooded = [v.hold]", "motions { loading = l, environment = e }") + "environment e {}",
    ],
    ids=[
        "no density",
        "overfilled by a result",
        "a result hides a wrong name",
        "a result hides an overlap",
        "sinks intact",
        "damaged in waves",
    ],
)
def test_no_answer_is_incomplete(text):
    assert run(text).verdict == "incomplete"


@pytest.mark.slow
def test_a_free_surface_lengthens_the_roll_and_adds_to_the_heel_on_a_mooring():
    tank = "tank t { shape = box((-5, 5) m, (-3, 3) m, (-2, 0) m), density = 1000 kg/m^3 }"
    couple = "force { value = (0, -1, 0) kN, at = (0, 0, 5) m }, force { value = (0, 1, 0) kN, at = (0, 0, -5) m }"
    frozen = "weight ice { mass = 60 t, cog = (0, 0, -1.5) m, radii = (sqrt(37 / 12), sqrt(101 / 12), sqrt(136 / 12)) * 1 m }"
    analyses = (
        on_mooring("mooring_statics")
        + "analysis free: motions { loading = l, environment = e, panel_size = 2 m }, analysis q: equilibrium { loading = l }"
    )
    wet, solid = (run(moored(couple, tank, loading) + analyses) for loading in ("fill t { amount = 50 % }", frozen))
    assert 1e4 / solid.value("r.heel") - 1e4 / wet.value("r.heel") == pytest.approx(9806.65 * 10 * 6**3 / 12, rel=1e-3)
    # The added inertia changes a little with the period.
    assert wet.value('free.natural_period("roll")') / solid.value('free.natural_period("roll")') == pytest.approx(
        np.sqrt(solid.value("q.gm") / wet.value("q.gm")), rel=0.02
    )


@pytest.mark.slow
@pytest.mark.parametrize("axis", [0, 90])
def test_the_greatest_free_surface_is_no_less_than_the_actual_about_any_axis(axis):
    wedge = "tank t { shape = prism([(0, 1), (4, 6), (-4, 6)] m, (10, 90) m), density = 900 kg/m^3 }"
    actual, greatest = (
        run(
            spec(
                wedge,
                f'fill t {{ amount = 30 %, free_surface = "{way}" }}',
                f"stability {{ loading = l, axis = {axis} deg }}",
            )
        )
        for way in ("actual", "greatest")
    )
    assert greatest.value("s.gm") < actual.value("s.gm")
    assert greatest.value("s.equilibrium.free_surface_correction * s.equilibrium.displacement") == pytest.approx(
        900 * 80 * 8**3 / 12, rel=1e-5
    )


def test_a_loading_keeps_the_damage_of_its_base():
    two = HOLD + "\ncompartment aft { shape = box((0, 5) m, (-9, 9) m, (0, 10) m) }"
    more = "loading m { vessel = v, based_on = l, water_density = 1 t/m^3, flooded = [v.aft] }"
    stepwise = run(spec(two, "flooded = [v.hold]", "equilibrium { loading = m }") + more)
    assert stepwise.value("s.draught") == run(
        spec(two, "flooded = [v.hold, v.aft]", "equilibrium { loading = l }")
    ).value("s.draught")
