"""A decay test, of a record that SciPy's integrator makes with known damping."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from helpers import only_error, run


def record(ratio, quadratic, step=0.02, end=30):
    times = np.arange(0, end, step)

    def rates(_, y):
        return y[1], -2 * ratio * np.pi * y[1] - quadratic * y[1] * abs(y[1]) - np.pi**2 * y[0]

    return times, solve_ivp(rates, (0, end), [0.2, 0], t_eval=times, rtol=1e-9, atol=1e-12).y[0]


@pytest.mark.slow
def test_heave_is_scaled_by_froude(here):
    np.savetxt("d.csv", np.transpose(record(0.03, 0.5)), delimiter=",", header="time [s],heave [m]", comments="")
    text = 'let d = csv("d.csv")\nanalysis r: decay_test { motion = "heave", times = d.time, values = d.heave, scale = 16, stiffness = 1 MN/m }'
    result, frequency = run(text), np.pi / 4
    assert result.value("r.quadratic_damping", "N*s^2/m^2") == pytest.approx(0.5 / 16 * 1e6 / frequency**2, rel=0.03)
    assert result.value("r.linear_damping", "N*s/m") == pytest.approx(0.06e6 / frequency, rel=0.02)
    assert "needs an angle in each row" in only_error(text.replace('"heave"', '"roll"').replace("MN/m", "MN*m/rad"))
