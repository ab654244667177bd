"""The response to a sea, and Morison's loads. Expected values are closed forms, as each test says."""

import math

import numpy as np
import pytest

from solvers.common import SolverError
from solvers.motions import long_term, seaway
from solvers.motions.equation import MotionMatrices
from solvers.motions.morison import Slender, strips
from solvers.motions.rigid_body import Pose
from solvers.waves import spectra
from solvers.waves.coefficients import Table

LEVEL = Pose(0, 0, (0, 0, 0))


def oscillator(damping, parts=()):
    """Unit mass and stiffness in every motion, under a unit force in heave."""
    frequencies = np.linspace(0.05, 4, 8)
    zeros, loads = np.zeros((8, 6, 6)), np.tile(np.eye(6)[2] + 0j, (8, 1, 1))
    table = Table(
        frequencies=frequencies,
        headings=np.zeros(1),
        added_mass=zeros,
        damping=zeros,
        excitation=loads,
        depth=np.inf,
        origin=np.zeros(3),
    )
    slender = strips(parts, LEVEL, np.zeros(3), 1.0, 1.0)
    return table, MotionMatrices(
        point=np.zeros(3),
        density=1.0,
        mass=np.eye(6),
        added_mass=zeros[0],
        damping=damping * np.eye(6),
        stiffness=np.eye(6),
        strips=slender,
    )


@pytest.mark.parametrize("ratio", [1e-2, 1e-4, 1e-7])
def test_a_resonance_is_resolved_however_narrow(ratio):
    """White noise of unit density gives a variance of π / (2 c k)."""
    noise = spectra.measured(np.array([0.06, 3.9]), np.ones(2), 0, None)
    found = seaway.respond(*oscillator(2 * ratio), (noise,), np.empty((0, 3))).statistics.variance[2]
    assert found == pytest.approx(math.pi / (4 * ratio), rel=0.005)


def test_quadratic_drag_limits_resonance_as_the_balance_of_energy_says():
    """A plate too deep to feel the waves: force = 8/3π × ½ Cd A × speed²."""
    plate = Slender(start=(0, 0, -300), end=(0, 0, -299), diameter=2, cd=0, end_cd=3)
    waves = spectra.Regular(amplitude=0.5, frequency=1, heading=0)
    found = seaway.respond(*oscillator(1e-9, (plate,)), (waves,), np.empty((0, 3))).statistics.amplitude[2]
    assert found == pytest.approx(math.sqrt(0.5 / (8 / (3 * math.pi) * 1.5 * math.pi)), rel=1e-3)


def test_drag_in_a_gaussian_sea_is_linearised_on_its_own_speed():
    """With σ² = π / (2 c) for speed too, c = ½ Cd A √(8/π) σ."""
    plate = Slender(start=(0, 0, -3e5), end=(0, 0, -3e5 + 1), diameter=2, cd=0, end_cd=1e-4)
    noise = spectra.measured(np.array([0.06, 3.9]), np.ones(2), 0, None)
    found = seaway.respond(*oscillator(1e-9, (plate,)), (noise,), np.empty((0, 3))).statistics.variance[2]
    assert found == pytest.approx((math.pi / 2 / (0.5e-4 * math.pi * math.sqrt(8 / math.pi))) ** (2 / 3), rel=0.01)


def test_a_piles_inertia_load_is_morisons():
    """Dymarski's 8 m pile in 60 m of water: 4.38327 MN for H = 9.01 m and T = 11.3 s, with g = 9.81 m/s²."""
    pile = strips((Slender(start=(0, 0, -60), end=(0, 0, 9), diameter=8, cd=1, ca=1),), LEVEL, np.zeros(3), 1026, 5)
    frequency, heading = np.array([2 * math.pi / 11.3]), np.zeros(1)
    surge = pile.inertia_loads(frequency, heading, pile.flow(frequency, heading, 60), 60)[0, 0, 0]
    assert surge * 9.01 / 2 == pytest.approx(4.38327e6j, rel=1e-3)


def test_a_sea_state_that_is_not_a_number_does_not_become_an_extreme_of_zero():
    one, nan = np.ones(1), np.full(6, np.nan)
    climate = long_term.Climate(hs=one, tp=one, shares=one, headings=(0.0,), gamma=1, spreading=None)
    broken = seaway.Statistics(
        variance=nan, rate_variance=nan, amplitude=nan, rms=nan, doubtful=np.zeros(6, dtype=bool)
    )
    with pytest.raises(SolverError, match="not a finite number"):
        long_term.lifetime(climate, lambda _: [(one, (broken,))])
