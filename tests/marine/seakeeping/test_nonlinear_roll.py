"""Nonlinear roll, against SciPy's integrator and the wall-sided formula."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from helpers import only_error, run

G = 9.80665


def spec(
    amplitude=0.5, period=10, fields="natural_period = 10 s, damping_ratio = 5 %", cog="0, 4", depth=10, heading=90
):
    return f"""vessel v {{ hull = box((0, 60) m, (-6, 6) m, (0, {depth}) m), opening vent {{ at = (30, 6, 6) m }} }}
    loading l {{ vessel = v, weight all {{ mass = 2952 t, cog = (30, {cog}) m }} }}
    environment e {{ waves: regular {{ amplitude = {amplitude} m, period = {period} s, heading = {heading} deg }} }}
    analysis r: nonlinear_roll {{ loading = l, environment = e, {fields} }}"""


@pytest.mark.slow
def test_a_large_roll_on_a_hardening_curve():
    result, frequency = (
        run(spec(1.2, 11, "natural_period = 10 s, damping_ratio = 5 %, quadratic_decay = 0.3 / 1 rad")),
        2 * np.pi / 11,
    )
    slope, natural = 1.2 * frequency**2 / G, np.pi / 5

    def rates(time, y):
        lever = np.sin(y[0]) * (1 + 1.5 * np.tan(y[0]) ** 2)
        return y[1], slope * frequency**2 * np.cos(frequency * time) - (0.1 * natural + 0.3 * abs(y[1])) * y[
            1
        ] - natural**2 * lever

    times = np.linspace(489, 500, 400)
    relative = solve_ivp(rates, (0, 500), [0, 0], t_eval=times, rtol=1e-8).y[0]
    assert result.value("r.amplitude") == pytest.approx(
        np.abs(relative + slope * np.cos(frequency * times)).max(), rel=2e-3
    )


@pytest.mark.slow
def test_the_larger_of_two_steady_rolls_counts():
    result = run(spec(0.45, 8.5, "natural_period = 10 s, damping_ratio = 1 %"))
    assert "Two steady rolls exist" in str(result) and result.value("r.amplitude", "deg") > 30


@pytest.mark.slow
def test_a_list_to_either_side_rolls_alike_and_floods_only_on_the_side_of_the_opening():
    port, starboard = (run(spec(cog=f"{y}, 4")) for y in (0.15, -0.15))
    assert port.value("(r.amplitude, -r.heel)") == pytest.approx(starboard.value("(r.amplitude, r.heel)"), rel=1e-3)
    assert (port.value("r.floods"), starboard.value("r.floods")) == (True, False)


def test_a_capsize_fails_any_limit():
    result = run(spec(3, 12, cog="0, 4.6", depth=4.5) + "\nconstraint c { require r.max_roll <= 90 deg }")
    assert (result.verdict, result.value("r.capsizes")) == ("fail", True) and "<svg" in result.to_html()


@pytest.mark.slow
def test_a_wave_moment_gives_the_linear_answer_for_a_small_roll():
    result = run(spec(0.1, 20, "natural_period = 10 s, damping_ratio = 5 %, wave_moment = 1000 kN*m/m"))
    assert result.value("r.amplitude") == pytest.approx(1e5 / (2952e3 * G) / np.hypot(0.75, 0.05), rel=1e-3)


@pytest.mark.parametrize(
    ("parts", "words"), [({"heading": 180}, "regular beam waves"), ({"fields": "damping_ratio = 3 %"}, "either")]
)
def test_impossible_input(parts, words):
    assert words in only_error(spec(**parts))


@pytest.mark.slow
def test_the_angle_to_the_water_has_the_slope_in_it_under_a_wave_moment():
    result = run(spec(1, 6, "natural_period = 14 s, damping_ratio = 5 %, wave_moment = 3237 kN*m/m"))
    assert result.value("r.max_relative_roll - r.max_roll") == pytest.approx((2 * np.pi / 6) ** 2 / G)
