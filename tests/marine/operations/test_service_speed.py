"""Changes to the validation case, whose effects follow from symmetry or plain arithmetic."""

import numpy as np
import pytest

from helpers import ROOT, errors, reserved, run

SPEC = (ROOT / "specs/validation/service_speed.mspec").read_text("utf-8").partition("constraint balance")[0]
SEA = "waves: jonswap { hs = 2 m, tp = 9 s, heading = 270 deg }"


def changed(*pairs):
    text = SPEC
    for old, new in pairs:
        assert old in text
        text = text.replace(old, new)
    return text


def value(name, *pairs, speed=6):
    return run(changed(*pairs)).value(f"voyage[{speed} m/s].{name}")


def test_turning_the_route_with_its_weather_or_adding_a_gear_changes_nothing():
    gear = ("diameter = 6 m", "diameter = 6 m, gear_ratio = 2"), ("| 30  ", "| 60  "), ("| 200 ", "| 400 ")
    assert value("fuel", ("270 deg", "215 deg"), ("90 deg", "35 deg"), *gear) == pytest.approx(value("fuel"))


@pytest.mark.slow
def test_a_scatter_table_is_the_mean_of_its_seas():
    scatter = "waves: scatter { hs = [1, 4] m, tp = [8, 9] s, occurrences = [1, 1], headings = [270] deg }"
    alone = [value("mean_speed", ("hs = 2 m", f"hs = {hs} m"), speed=9) for hs in (1, 4)]
    assert value("mean_speed", (SEA, scatter), speed=9) == pytest.approx(np.mean(alone))


def test_a_cross_current_and_a_master_who_slows():
    across = (
        ("speed = 0.5 m/s, heading = 90", "speed = 3 m/s, heading = 0"),
        ("share = 25 %", "share = 25 %, speed_limit = 5 m/s"),
    )
    assert (value("mean_speed", *across), value("share_at_speed", *across)) == pytest.approx(
        (0.75 * 6 + 0.25 * 4, 0.75)
    )


def test_in_a_sea_too_high_the_ship_lies_still_at_full_power():
    result = run(changed(("hs = 2 m", "hs = 30 m")))
    assert result.value("voyage[6 m/s].mean_speed") == pytest.approx(4.5) and "lies still" in str(result)


@pytest.mark.parametrize(
    ("pair", "words"),
    [
        (("| 100   ", "| -100  "), "must be positive"),
        (("| 180           | 100", "| 0             | 100"), "greatest in seas from ahead"),
        (("      weather {", "      # weather {"), "has no `weather`"),
        (("75 %", "70 %"), "add up to 95 %"),
        (("[6, 9] m/s", "[11] m/s"), "does not cover this speed"),
        (("0.05   ", "0.5    "), "ten times KQ"),
        (("| 180           | 500 ", "| 180           | -500"), "head wind"),
    ],
)
def test_impossible_input(pair, words):
    assert words in str(errors(changed(pair))[0])


def with_speeds(speed):
    rows = [("| 180           | 100                 |\n", f"| 180           | 100 | {speed} |\n")]
    return [("resistance [kN/m^2] |", "resistance [kN/m^2] | speed [m/s] |"), *rows]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("pairs", "spare", "codes"),
    [
        ([], 1.001, set()),
        ([("calm { }", "calm { depth = 10.5 m }")], 2, set()),
        ([("calm { }", "calm { depth = 10 m }")], 2, {"outside_range"}),
        (with_speeds(5.8), 2, set()),
        (with_speeds(5.6), 2, {"outside_range"}),
        ([("| 8000       | 180", "| 1500       | 180")], 1.1, {"outside_range"}),
        ([("| 8000       | 180", "| 1500       | 180")], 2.1, set()),
        ([("| 40                | 180", "| 1.1               | 180")], 1.01, {"outside_range"}),
        ([("| 40                | 180", "| 1.1               | 180")], 1.5, set()),
    ],
)
def test_reservations(pairs, spare, codes):
    limit = spare * value("fuel", *pairs)
    assert reserved(changed(*pairs) + f"constraint c {{ require voyage[6 m/s].fuel < {limit} kg }}") == codes
