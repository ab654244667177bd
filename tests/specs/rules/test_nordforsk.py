"""The limits are NORDFORSK's, as Faltinsen (1990) quotes them."""

import math

import pytest

from helpers import reserved, run
from solvers.common import GRAVITY

POINTS = "bow = v.bow, bridge = v.bridge, keel = v.keel"


def spec(rule, inputs, hs=0.3, vessel=""):
    return f"""
    vessel v {{
      hull = box((-10, 10) m, (-4, 4) m, (-2, 3) m)
      {vessel}
      point bow {{ at = (10, 0, 3) m }}, point bridge {{ at = (-5, 0, 7) m }}, point keel {{ at = (7, 0, -2) m }}
    }}
    loading l {{ vessel = v, water_density = 1000 kg/m^3, weight all {{ mass = 320 t, cog = (0, 0, 0) m, radii = (3, 6, 6) m }}
      damping {{ roll = 500 kN*m*s/rad }} }}
    environment e {{ waves: jonswap {{ hs = {hs} m, tp = 7 s, heading = 140 deg }} }}
    analysis r: motions {{ loading = l, environment = e, panel_size = 2 m }}
    check c: nordforsk.{rule} {{ motions = r, {inputs} }}"""


def check(*parts, **options):
    result = run(spec(*parts, **options))
    return (
        result.verdict,
        [(found["limit"] or {}).get("value") for found in result.to_dict()["checks"][0]["requirements"]],
        str(result),
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("ship", "accelerations", "roll", "slamming"),
    [
        ('"merchant"', [0.275, 0.15, 0.12], 6, 0.03),
        ('"merchant", length = 400 m', [0.05, 0.15, 0.12], 6, 0.01),
        ('"naval"', [0.275, 0.2, 0.1], 4, 0.03),
        ('"fast_small_craft"', [0.65, 0.275, 0.1], 4, 0.03),
    ],
)
def test_seakeeping_limits(ship, accelerations, roll, slamming):
    verdict, limits, summary = check("seakeeping", f"{POINTS}, ship = {ship}")
    assert (verdict, limits[:6]) == (
        "pass",
        pytest.approx([*(GRAVITY * share for share in accelerations), math.radians(roll), slamming, 0.05]),
    )
    assert ("unconfirmed" in summary) == ("merchant" in ship)


@pytest.mark.slow
def test_a_storm_fails_and_a_point_left_out_is_incomplete():
    assert check("seakeeping", f'{POINTS}, ship = "naval"', hs=6)[0] == "fail"
    assert check("seakeeping", 'bow = v.bow, bridge = v.bridge, ship = "naval"')[0] == "incomplete"


def test_comfort():
    assert check("comfort", 'at = v.bridge, activity = "light_manual_work"')[:2] == (
        "pass",
        pytest.approx([0.2 * GRAVITY, 0.1 * GRAVITY, math.radians(6)]),
    )
    assert check("comfort", 'at = v.bridge, activity = "cruise_liner"', hs=2)[0] == "fail"


@pytest.mark.parametrize(
    ("rule", "inputs", "vessel", "codes"),
    [
        ("seakeeping", f'{POINTS}, ship = "merchant"', "", set()),
        ("seakeeping", f'{POINTS}, ship = "merchant"', "reference_speed = 12 kn", {"not_judged"}),
        ("comfort", 'at = v.bridge, activity = "light_manual_work"', "reference_speed = 12 kn", {"not_judged"}),
        ("comfort", 'at = v.bridge, activity = "light_manual_work"', "reference_speed = 0 kn", set()),
        ("seakeeping", f'{POINTS}, ship = "fast_small_craft"', "aft_perpendicular = -24 m", {"not_judged"}),
        (
            "seakeeping",
            f'{POINTS}, ship = "fast_small_craft"',
            "aft_perpendicular = -26 m",
            {"not_judged", "outside_range"},
        ),
        ("seakeeping", 'bow = v.keel, bridge = v.bridge, keel = v.keel, ship = "naval"', "", {"outside_range"}),
        ("seakeeping", 'bow = v.bow, bridge = v.bridge, keel = v.bridge, ship = "naval"', "", {"outside_range"}),
    ],
)
def test_reservations(rule, inputs, vessel, codes):
    assert reserved(spec(rule, inputs, vessel=vessel)) == codes


@pytest.mark.parametrize(("ship", "verdict"), [("naval", "fail"), ("merchant", "pass")])
def test_a_cargo_ship_cannot_have_another_kind_of_ships_limits(ship, verdict):
    assert run(spec("seakeeping", f'{POINTS}, ship = "{ship}"', vessel='type = "tanker"')).verdict == verdict


@pytest.mark.parametrize(("length", "is_relaxed"), [(120, True), (140, False)])
def test_a_length_well_short_of_the_vessels(length, is_relaxed):
    text = spec("seakeeping", f'{POINTS}, ship = "merchant", length = {length} m', vessel="aft_perpendicular = -140 m")
    assert ("relaxed_figure" in reserved(text)) == is_relaxed
