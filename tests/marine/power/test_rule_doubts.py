"""What the power rules and a balance doubt, on each side of its threshold."""

import pytest

from energy_specs import PLANT, profile
from helpers import reserved, run
from records import by_clause

DNV = "dnv.ru_ship.ac_power_quality"


def summary(rule, inputs="", low=-1, thd=4):
    network = 'kind = "dc"' if "battery" in rule else 'kind = "ac", frequency = 50 Hz'
    return f"""network n {{ {network}, voltage = 690 V }}
    analysis q: power_quality {{ network = n, measured {{ voltage_low = {low} %, voltage_high = 0 %, thd = {thd} % }} }}
    check c: {rule} {{ quality = q, {inputs} }}"""


E24 = "iacs.ur_e24.harmonic_distortion"
TRIP = profile(("electric", 0.5), ("alongside", 2))
CURVE = "sfc_curve = table {{\n| load [%] | sfc [g/kWh] |\n| {} | 220 |\n| 100 | 200 |\n}}"
FUEL = "\nconstraint f { require b.fuel <= 1 t }"


@pytest.mark.parametrize(
    ("code", "sound", "doubtful"),
    [
        ("relaxed_figure", summary(DNV, "single_harmonic = 5 %"), summary(DNV, "single_harmonic = 6 %")),
        ("relaxed_figure", summary(DNV, "recovery_time = 1 s"), summary(DNV, "recovery_time = 2 s")),
        ("relaxed_figure", summary(DNV, 'system = "emergency"'), summary(DNV, "recovery_band = 4 %")),
        ("relaxed_figure", summary(DNV), summary(DNV, "frequency_recovery_time = 6 s")),
        ("relaxed_figure", *(summary(E24, "designed_for = 10 %", thd=thd) for thd in (8, 9))),
        ("not_judged", summary(E24, "filters = false"), summary(E24)),
        ("disputed_reading", *(summary("dnv.ru_ship.battery_power_quality", "charging = false", low) for low in (-15, -16))),
        ("implausible_input", *(summary("iacs.ur_e13.voltage_regulation", "load_step = true", low) for low in (-1, -0.9))),
        ("left_out", TRIP, profile(("alongside", 2))),
        ("left_out", TRIP, TRIP.replace("load_factor = 50 %", "load_factor = 50 %, essential = false")),
        ("demand_not_met", *(profile(("electric", hours)) + FUEL for hours in (1.27, 1.29))),
        ("outside_range", *(profile(("hybrid", 1), plant=PLANT.replace("sfc = 200 g/kWh", CURVE.format(load))) + FUEL for load in (60, 61))),
    ],
)  # fmt: skip
def test_each_doubt_of_a_rule_or_a_balance_on_both_sides_of_its_threshold(code, sound, doubtful):
    assert code not in reserved(sound)
    assert code in reserved(doubtful)


def test_an_ordinary_balance_raises_no_doubt():
    result = run(TRIP + FUEL, strict=True)
    assert result.verdict == "pass" and by_clause(result)["loss"] != "fail"
