"""The panel solve at one frequency. Expected values are theory and invariances, as each test says."""

import math

import numpy as np
import pytest
from attrs import evolve
from scipy.special import jvp, yvp

from solvers.common import GRAVITY
from solvers.geometry import primitives
from solvers.geometry.topology import weld
from solvers.waves import panels, potentials
from solvers.waves.dispersion import frequency_of, wavenumber


@pytest.mark.parametrize("depth", [0.5, 20, math.inf])
def test_the_wavenumber_obeys_the_dispersion_relation(depth):
    frequencies = np.geomspace(0.01, 30, 40)
    assert frequency_of(wavenumber(frequencies, depth), depth) == pytest.approx(frequencies, rel=1e-12)


def test_symmetry_changes_nothing():
    """To the four digits in which Capytaine's integrals agree for a panel and its mirror image."""
    quarter = panels.panel(panels.wetted_hull(primitives.box((-10, 10), (-4, 4), (-2, 3))), 2.5)
    vertices, faces = weld(
        np.concatenate(
            [(quarter.vertices[quarter.faces] * mirror)[:, :: int(mirror.prod())] for mirror in quarter.mirrors]
        )
    )
    whole = evolve(
        quarter,
        vertices=vertices,
        faces=faces,
        symmetric=np.zeros(2, dtype=bool),
        inner_points=np.vstack(quarter.mirrors[:, None] * quarter.inner_points),
    )
    ours, theirs = (potentials.solve(mesh, 15.0, 24, 1.5) for mesh in (quarter, whole))
    for name in ("added_mass", "excitation", "drift_fixed", "drift_cross"):
        assert getattr(ours, name) == pytest.approx(
            getattr(theirs, name), abs=1e-4 * np.abs(getattr(theirs, name)).max()
        )


@pytest.mark.slow
def test_a_pile_on_the_seabed_follows_maccamy_and_fuchs():
    mesh = panels.panel(panels.wetted_hull(primitives.cylinder((0, 0, -10), (0, 0, 5), 10)), 1.2)
    pile = evolve(mesh, faces=mesh.faces[(mesh.vertices[mesh.faces, 2] > -9.99).any(axis=1)])
    for ka in (0.3, 1.0, 2.0):
        k = ka / 5
        force = 4 * GRAVITY * math.tanh(10 * k) / k**2 / math.hypot(jvp(1, ka), yvp(1, ka))
        assert abs(potentials.solve(pile, 10.2, 24, float(frequency_of(k, 10.2))).excitation[0, 0]) == pytest.approx(
            force, rel=0.05
        )


@pytest.mark.slow
def test_mean_yaw_drift_of_a_sphere_off_the_origin_is_that_of_its_force():
    mesh = panels.panel(panels.wetted_hull(primitives.sphere((0, 0, 0), 5)), 1.5)
    vertices, faces = weld(
        np.concatenate([(mesh.vertices[mesh.faces] * mirror)[:, :: int(mirror.prod())] for mirror in mesh.mirrors])
    )
    moved = panels.Panels(
        vertices=vertices + np.array([3, 7, 0]),
        faces=faces,
        symmetric=np.zeros(2, dtype=bool),
        inner_points=np.empty((0, 3)),
        size=1.5,
    )
    surge, sway, yaw = potentials.solve(moved, 9.0, 48, 1.2).drift_fixed[5]
    assert (sway / surge, yaw) == pytest.approx((math.tan(math.radians(37.5)), 3 * sway - 7 * surge), rel=0.01)
