"""An analyser's summary against the rules' own limits, and mistakes in writing one."""

import pytest

from helpers import only_error, run

DNV = "dnv.ru_ship.ac_power_quality"


@pytest.mark.parametrize(
    ("rule", "inputs", "stated", "verdict"),
    [
        (DNV, "", "voltage_low = -2 %", "pass"),
        (DNV, "", "voltage_low = -8 %", "incomplete"),
        (DNV, "", "voltage_low = -8 %, voltage_recovery = 0 s", "incomplete"),
        (DNV, "", "voltage_low = -8 %, voltage_recovery = 1 s", "pass"),
        (DNV, "", "voltage_low = -8 %, voltage_recovery = 2 s", "fail"),
        (DNV, "", "", "incomplete"),
        (DNV, "", "voltage_low = -2 %, voltage_recovery = 20 s", "incomplete"),
        (DNV, "single_harmonic = 3 %", "voltage_low = -2 %", "fail"),
        ("iacs.ur_e5.ac_power_quality", "", "voltage_low = -8 %", "pass"),
        ("iacs.ur_e13.voltage_regulation", "", "voltage_low = -2 %", "incomplete"),
        ("iacs.ur_e13.voltage_regulation", "load_step = true", "voltage_low = -16 %, voltage_recovery = 1 s", "fail"),
        ("iacs.ur_e24.harmonic_distortion", "", "", "pass"),
        ("iacs.ur_e24.harmonic_distortion", "filters = false", "", "not_applicable"),
        ("iacs.ur_e5.dc_power_quality", "", "", "not_applicable"),
    ],
)
def test_an_analysers_summary(rule, inputs, stated, verdict):
    text = f"""network n {{ kind = "ac", voltage = 690 V, frequency = 50 Hz }}
    analysis q: power_quality {{ network = n
      measured {{ voltage_high = 1 %, frequency_low = -1 %, frequency_high = 1 %, thd = 6 %, largest_harmonic = 4 %, {stated} }} }}
    check c: {rule} {{ quality = q, {inputs} }}"""
    assert run(text).verdict == verdict


@pytest.mark.parametrize(
    ("network", "body", "words"),
    [
        ('kind = "ac", voltage = 690 V', "measured { }", "needs its `frequency`"),
        ('kind = "dc", voltage = 1 kV', "", "either a `record`"),
        ('kind = "dc", voltage = 1 kV', "measured { voltage_low = 13 %, voltage_high = 2 % }", "signs"),
        ('kind = "dc", voltage = 1 kV', "measured { ripple = -1 % }", "at least"),
    ],
)
def test_mistakes(network, body, words):
    assert words in only_error(f"network n {{ {network} }}\nanalysis q: power_quality {{ network = n, {body} }}")
