"""Expected values are closed forms for a box and for the Wigley hull."""

import math

import pytest

from helpers import BARGE, only_error, run, value

L, B = 90, 27


def level(draught, more=""):
    return value(
        "[h.table]", BARGE + f"analysis h: hydrostatic_table {{ vessel = barge, draughts = [{draught}] m{more} }}"
    )[0]


@pytest.mark.slow
def test_box():
    expected = {
        "volume": L * B * 3,
        "displacement": L * B * 3 * 1025,
        "lcb": 45,
        "lcf": 45,
        "kb": 1.5,
        "wetted_area": L * B + 6 * (L + B),
        "bm_t": B**2 / 36,
        "km_l": 1.5 + L**2 / 36,
        "tpc": L * B * 1025,
        "mct": 1025 * B * L**2 / 12,
        "lwl": L,
        "bwl": B,
        **dict.fromkeys(["cb", "cp", "cm", "cwp"], 1),
    }
    assert {name: level(3)[name][0] for name in expected} == pytest.approx(expected, rel=1e-12)


def test_trimmed_box():
    found, slope = level(3, ", trim = 2 deg"), math.tan(math.radians(2))
    expected = {
        "volume": L * B * 3,
        "draught_fore": 3 + 45 * slope,
        "lcb": 45 + L**2 * slope / 36,
        "kb": 1.5 + (L * slope) ** 2 / 72,
    }
    assert {name: found[name][0] for name in expected} == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("draught", [6 - 1e-12, 6, 6 + 1e-12])
def test_a_deck_in_the_waterplane_is_dry_however_it_is_rounded(draught):
    found = level(draught)
    assert [found[name][0] for name in ("volume", "waterplane_area", "wetted_area")] == pytest.approx(
        [L * B * 6, L * B, L * B + 12 * (L + B)]
    )


def test_a_table_may_start_at_the_keel_and_end_under_water():
    found = level("0, 7")
    assert (found["volume"], found["kb"], found["lcf"]) == (
        [0, pytest.approx(L * B * 6)],
        [None, pytest.approx(3)],
        [None, None],
    )


def test_a_hull_clear_of_the_water_is_told_so():
    result = run(BARGE + "analysis h: hydrostatics { vessel = barge, draught = -1 m }")
    assert (result.verdict, "clear of the water" in str(result)) == ("incomplete", True)


@pytest.mark.parametrize("draught", [6.25, 6.25 + 1e-9])
def test_wigley_with_and_without_vertices_in_the_waterplane(draught):
    text = f"vessel v {{ hull = wigley(100 m, 10 m, 6.25 m, 10 m) }}\nanalysis h: hydrostatics {{ vessel = v, draught = {draught} m }}"
    found = value("[h.kb / 1 m, h.bm_t / 1 m, h.cb, h.cm, h.cp, h.cwp]", text)
    assert found == pytest.approx([5 / 8 * 6.25, 3 / 35 * 100 / 6.25, 4 / 9, 2 / 3, 2 / 3, 2 / 3], rel=3e-4)


def test_cross_curves_follow_the_wall_sided_formula():
    text = BARGE + "analysis k: cross_curves { vessel = barge, draughts = [3] m, heels = [0, 10, -10] deg }"
    heel = math.radians(10)
    kn = math.sin(heel) * (1.5 + B**2 / 36 * (1 + math.tan(heel) ** 2 / 2))
    assert value("k.table.kn", text) == pytest.approx([0, kn, -kn], abs=1e-10)


def test_a_displacement_that_sinks_spoils_only_its_own_row():
    result = run(
        BARGE + "analysis k: cross_curves { vessel = barge, displacements = [5000, 20_000] t, heels = [10] deg }"
    )
    assert (result.verdict, [kn is None for kn in result.value("k.table")["kn"]]) == ("incomplete", [False, True])


@pytest.mark.parametrize(
    ("scale", "stated", "is_hinted"),
    [
        (1, "deadweight = 500 t", False),
        (1000, "", True),
        (0.001, "", True),
        (3.28, "fore_perpendicular = 40 m", True),
        (0.3048, "deadweight = 500 t", True),
    ],
)
def test_a_hull_of_the_wrong_size_gets_a_hint_about_units(scale, stated, is_hinted):
    result = run(f"""vessel v {{ hull = box((0, {40 * scale}) m, (0, {8 * scale}) m, (0, {4 * scale}) m)\n{stated} }}
        loading l {{ vessel = v, weight all {{ mass = {30 if scale == 0.3048 else 700} t, cog = ({20 * scale}, {4 * scale}, {scale}) m }} }}
        analysis e: equilibrium {{ loading = l }}""")
    assert ("heck the `unit`" in str(result) or "check the units" in str(result)) == is_hinted


def test_an_opening_or_a_liquid_in_the_wrong_unit_is_pointed_out():
    text = """vessel v { hull = box((0, 18) m, (-3, 3) m, (0, 3) m), opening o { at = (5, 2.5, 2.2) m }
        tank fuel { shape = box((6, 12) m, (-3, 3) m, (0, 1) m), density = 0.85 kg/m^3 } }
        loading l { vessel = v, weight all { mass = 120 t, cog = (9, 0, 2) m }, fill fuel { amount = 50 % } }
        analysis e: equilibrium { loading = l }"""
    assert "0.85 kg/m³. Check its unit" in str(run(text))
    assert "far outside the hull" in only_error(text.replace("5, 2.5, 2.2", "5000, 2500, 2200"))
