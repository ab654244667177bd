"""Our subclass of Capytaine's Green function."""

import subprocess
import sys

import pytest

from solvers.geometry import primitives
from solvers.waves import green, panels, potentials
from solvers.waves.dispersion import wavenumber


def test_capytaine_calls_our_fit_for_the_seabed(monkeypatch):
    """A release that renamed the method would fall back in silence on its own fit, which differs in every run."""
    green.import_capytaine()
    from solvers.waves import delhommeau

    fit = delhommeau.seabed_terms
    asked = []

    def recorded_fit(kh):
        asked.append(kh)
        return fit(kh)

    monkeypatch.setattr(delhommeau, "seabed_terms", recorded_fit)
    mesh = panels.panel(panels.wetted_hull(primitives.box((-10, 10), (-4, 4), (-2, 3))), 4)
    potentials.solve(mesh, 15.0, 24, 0.7)
    assert asked == [pytest.approx(15 * wavenumber(0.7, 15.0))]


def test_importing_the_solver_does_not_import_capytaine():
    script = "import sys, solvers.waves.potentials; sys.exit('capytaine' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
