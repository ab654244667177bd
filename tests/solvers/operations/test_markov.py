"""Expected values are from SciPy's matrix exponential, and from a direct solve of the generator's equations."""

import numpy as np
import pytest
from scipy.linalg import expm

from solvers.operations.markov import Chain, long_run


@pytest.mark.parametrize("seed", range(5))
def test_random_chains(seed):
    random = np.random.default_rng(seed)
    rates = 10 ** random.uniform(-5, 0, (6, 6)) * (1 - np.eye(6))
    start = random.dirichlet(np.ones(6))
    up = np.arange(6) < 4
    chain = Chain(rates=rates, start=start, is_working=up)
    generator = rates - np.diag(rates.sum(axis=1))
    assert chain.at(37).at_the_time == pytest.approx(start @ expm(37 * generator), rel=1e-8)
    found = long_run(chain)
    assert found.shares @ generator == pytest.approx(0, abs=1e-14)
    assert found.time_to_failure == pytest.approx(-start[up] @ np.linalg.solve(generator[:4, :4], np.ones(4)), rel=1e-8)
