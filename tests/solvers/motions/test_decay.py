"""The fit of a decay, to records that SciPy's integrator makes with known damping."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from solvers.common import SolverError
from solvers.motions.decay import analysed


def record(ratio, quadratic, step=0.02, end=30):
    times = np.arange(0, end, step)

    def rates(_, y):
        return y[1], -2 * ratio * np.pi * y[1] - quadratic * y[1] * abs(y[1]) - np.pi**2 * y[0]

    return times, solve_ivp(rates, (0, end), [0.2, 0], t_eval=times, rtol=1e-9, atol=1e-12).y[0]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_a_noisy_record_with_an_offset_and_a_hold_before_the_release(seed):
    random = np.random.default_rng(seed)
    ratio, quadratic = random.uniform(0.01, 0.06), random.uniform(0, 0.8)
    values = np.concatenate([np.linspace(0, 0.2, 100), np.full(150, 0.2), record(ratio, quadratic)[1]])
    found = analysed(0.02 * np.arange(len(values)), (-1) ** seed * values + 0.03 + random.normal(0, 4e-4, len(values)))
    assert found.natural_period == pytest.approx(2, rel=3e-3)
    assert found.equivalent_ratio(0.08) == pytest.approx(ratio + 4 / (3 * np.pi) * quadratic * 0.08, rel=0.03)


@pytest.mark.parametrize(
    ("made", "words"),
    [
        (record(0.02, 0, end=4), "two clear cycles"),
        (record(0.6, 0), "two clear cycles"),
        (record(-0.02, 0), "two clear cycles"),
        (record(0.02, 0, step=0.3), "samples in a period"),
        ((np.arange(99.0), np.zeros(99)), "two clear cycles"),
    ],
)
def test_a_record_that_shows_nothing_gives_nothing(made, words):
    with pytest.raises(SolverError, match=words):
        analysed(*made)
