"""The Green function and the influence matrices, against closed forms and Capytaine's own way of finding them."""

import os
import subprocess
import sys

import numpy as np
import pytest
from attrs import evolve
from scipy.special import expi

from solvers.common import SolverError
from solvers.geometry import primitives, solid
from solvers.waves import green, influence, panels, potentials
from solvers.waves.dispersion import wavenumber

BOX = primitives.box((-10, 10), (-4, 4), (-2, 3))
HULLS = {
    "two planes": BOX,
    "one plane": solid.rotate(BOX, 0.05, (0, 1, 0), (0, 0, 0)),
    "no plane": solid.rotate(BOX, 0.1, (1, 0.3, 0), (0, 0, 0)),
    "submerged": solid.translate(BOX, (0, 0, -4)),
}


def meshed(name, size=2):
    return panels.panel(panels.wetted_hull(HULLS[name]), size)


@pytest.fixture
def delhommeau():
    green.import_capytaine()
    from solvers.waves import delhommeau

    return delhommeau


def test_capytaine_calls_our_fit_for_the_seabed(monkeypatch, delhommeau):
    """A release that renamed the method would fall back in silence on its own fit, which differs in every run."""
    fit = delhommeau.seabed_terms
    asked = set()

    def recorded_fit(kh):
        asked.add(kh)
        return fit(kh)

    monkeypatch.setattr(delhommeau, "seabed_terms", recorded_fit)
    potentials.solve(meshed("two planes", 4), 15.0, 24, 0.7)
    assert list(asked) == [pytest.approx(15 * wavenumber(0.7, 15.0))]


def test_capytaine_takes_our_table(delhommeau):
    """A release that renamed the method would build its own in every process, for 20 s."""
    function = green.green_function()
    ours = delhommeau.deep_water_table(function.tabulated_r_range, -function.tabulated_z_range)
    assert np.array_equal(function.tabulated_integrals, ours)


def test_the_table_has_the_values_of_capytaines_integrals():
    """Those rest on approximations of the exponential integral, which are good to about 1e-3."""
    function = green.green_function()
    random = np.random.default_rng(0)
    for column, row in zip(random.integers(40, 676, 60), random.integers(240, 372, 60), strict=True):
        theirs = function.fortran_core.delhommeau_integrals.numerical_integration(
            function.tabulated_r_range[column], function.tabulated_z_range[row], 20001
        )
        assert function.tabulated_integrals[column, row] == pytest.approx(theirs, rel=1e-3, abs=1e-3)


def test_the_table_straight_below_the_source_is_an_exponential_integral():
    """There Re F = -2 exp(-Y) Ei(Y)."""
    function = green.green_function()
    depths = -function.tabulated_z_range[150:]
    assert function.tabulated_integrals[0, 150:, 0] == pytest.approx(-2 * np.exp(-depths) * expi(depths), abs=1e-8)


@pytest.mark.slow
@pytest.mark.parametrize("depth", [np.inf, 30.0, 7.0])
@pytest.mark.parametrize("name", HULLS)
def test_the_matrices_are_those_that_capytaine_gives_pair_by_pair(name, depth):
    """Each row's errors are summed, which bounds the error of its equation for a unit potential or flux."""
    mesh = evolve(meshed(name), edge_cuts=())
    theirs = green.import_capytaine().Mesh(mesh.vertices, mesh.faces, auto_clean=False, auto_check=False)
    for k in (0.002, 0.1, 2 * np.pi / mesh.shortest_wave):
        by_image = [
            green.green_function().evaluate(
                mirror * mesh.points,
                theirs,
                water_depth=depth,
                wavenumber=k,
                adjoint_double_layer=False,
                diagonal_term_in_double_layer=False,
            )
            for mirror in mesh.mirrors
        ]
        source, dipole = np.einsum("qm,mkip->kqpi", mesh.patterns, np.array(by_image))
        dipole += np.eye(*dipole.shape[1:]) / 2
        for found, expected in zip(influence.matrices(mesh, k, depth), (source, dipole), strict=True):
            assert np.abs(found - expected).sum(axis=1).max() < 3e-3 * np.abs(expected).sum(axis=1).max()


@pytest.mark.slow
def test_what_is_kept_between_frequencies_changes_no_result():
    first = meshed("two planes", 3)
    cases = [
        (first, 9.0),
        (first, 5.0),
        (first, np.inf),
        (evolve(first, edge_cuts=()), 5.0),
        (evolve(first, inner_points=first.inner_points[:1] / 2), 5.0),
        (meshed("one plane", 3), 5.0),
    ]
    forwards = [potentials.solve(mesh, depth, 24, 1.0).excitation for mesh, depth in cases]
    backwards = [potentials.solve(mesh, depth, 24, 1.0).excitation for mesh, depth in reversed(cases)]
    assert all(map(np.array_equal, forwards, reversed(backwards)))
    assert len({loads.tobytes() for loads in forwards}) == len(cases)


@pytest.mark.parametrize("seed", range(3))
def test_the_loads_on_scaled_panels_obey_froudes_law(seed):
    random = np.random.default_rng(seed)
    scale = 10 ** random.uniform(-1.5, 1.5)
    depth = random.uniform(3, 12)
    frequency = random.uniform(0.2, 2)
    mesh = evolve(meshed("one plane", 3), edge_cuts=())
    scaled = evolve(mesh, vertices=scale * mesh.vertices, inner_points=scale * mesh.inner_points, size=scale * 3)
    forces = potentials.solve(mesh, depth, 24, frequency).excitation[:, :3]
    scaled_forces = potentials.solve(scaled, scale * depth, 24, frequency / np.sqrt(scale)).excitation[:, :3]
    assert scaled_forces / scale**2 == pytest.approx(forces, abs=1e-4 * np.abs(forces).max())


def test_a_wave_term_that_is_not_a_number_gives_no_loads(monkeypatch):
    sound = green.wave_term
    monkeypatch.setattr(green, "wave_term", lambda *arguments: np.nan * sound(*arguments))
    with pytest.raises(SolverError, match="cannot be evaluated"):
        potentials.solve(meshed("two planes", 4), np.inf, 24, 1.0)


@pytest.mark.slow
def test_the_number_of_threads_changes_no_load(tmp_path):
    """Each worker has fewer threads than a run with one job. Sums in single precision would differ by 1e-7."""
    script = (
        "import sys, numpy; from solvers.geometry.primitives import box; from solvers.waves import panels, potentials; "
        "mesh = panels.panel(panels.wetted_hull(box((-20, 20), (-7, 7), (-2.3, 2))), 2); "
        "numpy.save(sys.argv[1], potentials.solve(mesh, numpy.inf, 24, 2.4).excitation)"
    )
    for threads in "12":
        environment = os.environ | {"OMP_NUM_THREADS": threads, "OPENBLAS_NUM_THREADS": threads}
        subprocess.run([sys.executable, "-c", script, tmp_path / threads], env=environment, check=True)
    one, two = (np.load(tmp_path / f"{threads}.npy") for threads in "12")
    assert np.abs(one - two).max() < 1e-10 * np.abs(one).max()


@pytest.mark.slow
def test_importing_the_solver_imports_neither_capytaine_nor_numba():
    script = "import sys, solvers.waves.potentials; sys.exit('capytaine' in sys.modules or 'numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
