"""The general criteria on hulls whose levers are known in closed form."""

import math

import pytest

from helpers import run

# A round log's lever is GM sin(heel) at every heel, so its areas are GM (cos a - cos b).
LOG = "cylinder(start = (0, 0, 0) m, end = (40, 0, 0) m, diameter = 8 m)"


def clauses(hull, mass, cog, more=""):
    result = run(f"""
    vessel v {{ hull = {hull}\n{more} }}
    loading l {{ vessel = v, water_density = 1000 kg/m^3, weight all {{ mass = {mass} t, cog = {cog} m }} }}
    analysis s: stability {{ loading = l }}
    check general: imo.is_code_2008.general {{ stability = s }}""")
    return {(r["clause"], r.get("case", "both sides")): r for r in result.to_dict()["checks"][0]["requirements"]}


def failing(found):
    return sorted(clause for (clause, _), requirement in found.items() if requirement["verdict"] != "pass")


def half_sunk_log(gm, more=""):
    return clauses(LOG, math.pi * 16 * 20, f"(20, 0, {-gm})", more)


def test_each_clause_attains_its_closed_form():
    cos30, cos40 = math.cos(math.radians(30)), math.cos(math.radians(40))
    attained = [requirement["actual"]["value"] for requirement in half_sunk_log(0.5).values()]
    assert attained == pytest.approx(
        [0.5 * (1 - cos30), 0.5 * (1 - cos40), 0.5 * (cos30 - cos40), 0.5, math.pi / 2, 0.5], rel=1e-3
    )


@pytest.mark.parametrize(
    ("gm", "expected"),
    [
        (0.411, []),
        (0.410, ["2.2.1a"]),
        (0.384, ["2.2.1a", "2.2.1b"]),
        (0.299, ["2.2.1a", "2.2.1b", "2.2.1c"]),
        (0.199, ["2.2.1a", "2.2.1b", "2.2.1c", "2.2.2"]),
        (0.149, ["2.2.1a", "2.2.1b", "2.2.1c", "2.2.2", "2.2.4"]),
    ],
)
def test_each_limit_bites_where_the_code_puts_it(gm, expected):
    assert failing(half_sunk_log(gm)) == expected


def test_an_opening_cuts_the_areas_short_on_its_own_side_only():
    height = 4 * math.tan(math.radians(25))
    found = half_sunk_log(1, f"opening vent {{ at = (20, -4, {height}) m }}")
    assert found["2.2.1b", "starboard"]["actual"]["value"] == pytest.approx(1 - math.cos(math.radians(25)), rel=1e-3)
    assert found["2.2.1c", "starboard"]["actual"]["value"] == 0
    assert found["2.2.1c", "port"]["verdict"] == "pass"


def test_a_peak_before_30_degrees_does_not_satisfy_2_2_2():
    found = clauses("box(x = (0, 90) m, y = (-10, 10) m, z = (0, 3) m)", 3600, "(45, 0, 6.7)")
    assert found["2.2.1a", "both sides"]["verdict"] == "pass"
    assert {"2.2.2", "2.2.3"} <= set(failing(found))


def test_a_vessel_that_capsizes_fails():
    assert len(failing(half_sunk_log(-0.5))) == 6


def test_a_hump_beyond_the_flooding_angle_does_not_satisfy_2_2_3():
    tiers = ", ".join(f"box((0, 60) m, ({-y}, {y}) m, {z} m)" for y, z in ((8, (0, 3)), (3, (3, 8)), (7, (8, 12))))
    assert "2.2.3" in failing(clauses(f"union({tiers})", 1920, "(30, 0, 4.5)", "opening vent { at = (30, 3, 5) m }"))
