"""A check's input that flatters the vessel is no bare pass. The expected codes are the manual's."""

import pytest

from helpers import run

SPEC = """
vessel v {{ {} hull = box((0, 60) m, (-9, 9) m, (0, 4) m), weight all {{ mass = 2200 t, cog = (30, 0, 10.5) m }}
  opening vent {{ at = (30, 3, 9) m, mirrored = true }}
  windage house {{ profile = [(20, 4), (30, 4), (30, 14), (20, 14)] m }} }}
loading l {{ vessel = v }}
analysis s: stability {{ loading = l }}
for value in {} {{ check c: {} stability = s }} }}
"""
FERRY = 'type = "passenger_ship", reference_speed = {} kn,'
PASSENGER = "imo.is_code_2008.passenger { crowd_offset = 3 m,"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("vessel", "check", "values", "code"),
    [
        (FERRY.format(35), f"{PASSENGER} passengers = 100, service_speed = value,", "[35, 8] kn", "relaxed_figure"),
        (FERRY.format(9), f"{PASSENGER} passengers = 100, service_speed = value,", "[8, 0] kn", "left_out"),
        (FERRY.format(9), f"{PASSENGER} passengers = value,", "[1, 0]", "left_out"),
        ("", "imo.is_code_2008.pontoon { length = value,", "[61, 150] m", "relaxed_figure"),
        ("", "imo.is_code_2008.weather { breadth = value,", "[18.3, 18.4] m", "relaxed_figure"),
        ("", "floating_buildings.alaska { heeling_moment = 0 kN*m, wind_pressure = value,", "[1, 0] Pa", "left_out"),
    ],
)
def test_only_the_second_value_is_doubted(vessel, check, values, code):
    result = run(SPEC.format(vessel, values, check))
    sound, doubted = result.verdicts
    raised = [(one["code"], one["checks"]) for one in result.reservations if one["code"] != "not_judged"]
    assert (code, [doubted]) in raised and not any(own == code and sound in checks for own, checks in raised)
