"""The stated errors must cover the true ones. Expected values are direct solves, and meshes that have converged."""

import numpy as np
import pytest
from attrs import evolve

from solvers.geometry import booleans, primitives, solid
from solvers.motions.equation import Equation, MotionMatrices
from solvers.motions.morison import strips
from solvers.motions.rigid_body import Mass, Pose, buoyancy_stiffness, mass_matrix, weight_stiffness
from solvers.waves import accuracy, edges, frequency_choice, panels, potentials
from solvers.waves.coefficients import Coefficients

pytestmark = pytest.mark.slow

LEVEL, ORIGIN = Pose(0, 0, (0, 0, 0)), np.zeros(3)
HULLS = {
    "barge": (primitives.box((-20, 20), (-7, 7), (-2.3, 2)), 3.0),
    "catamaran": (booleans.union([primitives.box((-20, 20), (y - 2.5, y + 2.5), (-2.5, 2)) for y in (-8, 8)]), 3.5),
    "four columns": (
        booleans.union(
            [primitives.box((x - 5, x + 5), (y - 5, y + 5), (-12, 5)) for x in (-25, 25) for y in (-25, 25)]
        ),
        5.0,
    ),
}
HEAVE_PLATE = primitives.revolve([(12, -20), (12, -14), (6, -14), (6, 12)], (0, 0))


def solved(mesh, frequencies):
    return [
        potentials.solve(mesh, np.inf, frequency_choice.heading_count(mesh), frequency) for frequency in frequencies
    ]


def table_of(mesh, frequencies):
    return frequency_choice.tabulate(solved(mesh, frequencies), np.inf, ORIGIN)


def afloat(hull, mesh):
    """A free body of unit density, with 5 % of critical damping so that no narrow resonance of its own is sampled."""
    volume = panels.wetted_hull(hull).volume
    mass = mass_matrix((Mass(volume, (0, 0, -mesh.draught / 4), tuple(mesh.arms / 2)),), LEVEL, ORIGIN)
    stiffness = (weight_stiffness(mass) + buoyancy_stiffness(hull, LEVEL, ORIGIN, 1.0)) * (np.arange(6) != 5)
    return MotionMatrices(
        point=ORIGIN,
        density=1.0,
        mass=mass,
        added_mass=np.zeros((6, 6)),
        damping=np.diag(0.1 * np.sqrt(np.abs(np.diag(stiffness) * np.diag(mass)))),
        stiffness=stiffness,
        strips=strips((), LEVEL, ORIGIN, 1.0, 1.0),
    )


def figures(table, matrices, frequencies, headings):
    """Each has frequency as its first axis and motion as its last."""
    equation = Equation(table, matrices, frequencies)
    loads = equation.loads(headings)
    motions = equation.motions(loads, np.empty(0))
    found: Coefficients = equation.coefficients
    return {
        "added mass": np.einsum("nii->ni", found.added_mass()),
        "damping": np.einsum("nii->ni", found.damping()),
        "excitation": loads.panels,
        "drift when held": equation.drift(headings, loads.panels, 0 * motions),
        "drift when free": equation.drift(headings, loads.panels, motions),
    }


def true_errors(table, mesh, matrices, frequencies):
    """The greatest of each kind, as a share of its peak, against direct solves at these frequencies."""
    headings = np.radians(np.arange(0, 181, 7))
    direct = figures(table_of(mesh, frequencies), matrices, frequencies, headings)
    interpolated = figures(table, matrices, frequencies, headings)
    errors = {}
    for name, values in direct.items():
        peaks = np.abs(values).reshape(-1, values.shape[-1]).max(axis=0)
        errors[name] = float((np.abs(interpolated[name] - values) / peaks).max())
    return errors


def between(known):
    """One frequency in each interval, at a seeded place near its middle."""
    return known[:-1] + np.diff(known) * np.random.default_rng(0).uniform(0.3, 0.7, len(known) - 1)


def swept(mesh):
    first = frequency_choice.first_frequencies(mesh, np.inf)
    return frequency_choice.tabulate(
        frequency_choice.refine(lambda some: solved(mesh, some), first, mesh.arms, np.inf), np.inf, ORIGIN
    )


@pytest.mark.parametrize("name", HULLS)
def test_the_stated_error_between_frequencies_is_a_bound(name):
    hull, size = HULLS[name]
    mesh = panels.panel(panels.wetted_hull(hull), size)
    table = swept(mesh)
    stated = accuracy.gaps(table, mesh.arms).overall.max()
    errors = true_errors(table, mesh, afloat(hull, mesh), between(table.frequencies))
    assert max(errors.values()) < stated <= frequency_choice.TOLERANCE_AT_THE_TOP, errors


def test_interference_that_falls_between_the_frequencies_is_not_missed():
    hull, size = HULLS["four columns"]
    mesh = panels.panel(panels.wetted_hull(hull), size)
    table = table_of(mesh, frequency_choice.first_frequencies(mesh, np.inf))
    worst = max(true_errors(table, mesh, afloat(hull, mesh), between(table.frequencies)).values())
    assert frequency_choice.TOLERANCE < worst < accuracy.gaps(table, mesh.arms).overall.max()


def test_strips_bring_a_heave_plate_near_to_its_converged_added_mass():
    """The limit of 4,630 m³ is from meshes of up to 3,500 panels, which tend to it with the strips and without."""
    mesh = panels.panel(panels.wetted_hull(HEAVE_PLATE), 3)
    plain, cut = (solved(one, [0.5])[0].added_mass[2, 2] for one in (evolve(mesh, edge_cuts=()), mesh))
    assert cut == pytest.approx(4630, rel=0.02)
    assert plain > 1.07 * 4630


def test_the_estimate_of_the_panels_error_is_near_the_true_one():
    wet = panels.wetted_hull(HEAVE_PLATE)
    mesh, coarse = panels.panel(wet, 3), panels.panel(wet, 3, 1.5)
    rough = frequency_choice.tabulate(
        [potentials.solve(edges.rougher(coarse, mesh), np.inf, frequency_choice.heading_count(mesh), 0.5)],
        np.inf,
        ORIGIN,
    )
    table = table_of(mesh, [0.05, 0.5])
    true = table.added_mass[1, 2, 2] / 4630 - 1
    assert true < accuracy.panel_errors(table, rough, mesh.count / coarse.count, mesh.arms).errors.max() < 3 * true


@pytest.mark.parametrize(
    ("hull", "length"),
    [
        (primitives.box((-10, 10), (-4, 4), (-2, 3)), 2 * (20 + 8) + 4 * 2),
        (solid.rotate(primitives.box((-10, 10), (-2, 2), (-2, 2)), np.pi / 4, (1, 0, 0), (0, 0, 0)), 20 + 4 * 4),
        (HEAVE_PLATE, 2 * np.pi * 24),
        (primitives.sphere((0, 0, 0), 5), 0),
    ],
    ids=["box", "a keel in the plane of symmetry", "not the hollow corner", "sphere"],
)
def test_only_sharp_convex_edges_get_strips_and_they_fill_their_panels(hull, length):
    mesh = panels.panel(panels.wetted_hull(hull), 2)
    corners = mesh.vertices[mesh.faces]
    sides = np.linalg.norm(np.roll(corners, -1, axis=1) - corners, axis=2)
    assert sides[edges.sharp_sides(mesh)].sum() * len(mesh.mirrors) / 2 == pytest.approx(length, rel=0.01)
    cut, parents = edges.cut_into_strips(mesh, (0.1, 0.3))
    vectors = np.cross(cut[:, 2] - cut[:, 0], cut[:, 3] - cut[:, 1]) / 2
    summed = np.column_stack([np.bincount(parents, column) for column in vectors.T])
    assert summed == pytest.approx(solid.area_vectors(mesh.vertices, mesh.faces), abs=1e-9)
