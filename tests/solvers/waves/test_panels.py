"""The panels must keep the hull's own volume, area and waterplane, whatever triangles it came as."""

import numpy as np
import pytest

from solvers.geometry import booleans, lofting, primitives, solid
from solvers.geometry.solid import area_vectors
from solvers.waves import panels

BOX = primitives.box((0, 40), (-5, 5), (-3, 2))
HULLS = {
    "box": (BOX, [True, True]),
    "long thin triangles": (primitives.cylinder((0, 0, 0), (60, 0, 0), 8), [True, True]),
    "wigley": (solid.translate(lofting.wigley(50, 6, 3, 5), (0, 9, -3)), [True, True]),
    "trimmed": (solid.rotate(BOX, 0.03, (0, 1, 0), (20, 0, 0)), [False, True]),
    "heeled": (solid.rotate(BOX, 0.1, (1, 0, 0), (20, 0, 0)), [True, False]),
    "heeled and trimmed": (solid.rotate(BOX, 0.1, (1, 0.3, 0), (20, 0, 0)), [False, False]),
    "thin skeg": (booleans.union([BOX, primitives.box((0, 6), (-0.02, 0.02), (-6, -2))]), [False, True]),
    "moonpool": (booleans.difference([BOX, primitives.cylinder((20, 0, -9), (20, 0, 9), 4)]), [True, True]),
    "catamaran": (booleans.union([solid.translate(BOX, (0, y, 0)) for y in (-9, 9)]), [True, True]),
    "ledge in the surface": (
        booleans.union([primitives.box((0, 40), (-5, 5), (-3, 0)), primitives.box((9, 31), (-2, 2), (-1, 3))]),
        [True, True],
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", HULLS)
def test_panels_keep_the_shape_and_find_its_symmetry(name):
    hull, symmetric = HULLS[name]
    wet = panels.wetted_hull(hull)
    mesh = panels.panel(wet, 1.5)
    corners, vectors = mesh.vertices[mesh.faces], area_vectors(mesh.vertices, mesh.faces)
    edges = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2)
    assert wet.symmetric.tolist() == symmetric
    assert wet.copies * corners[..., 2].mean(axis=1) @ vectors[:, 2] == pytest.approx(wet.volume, rel=2e-3)
    assert wet.copies * np.linalg.norm(vectors, axis=1).sum() == pytest.approx(wet.area, rel=5e-3)
    assert corners[..., 2].mean(axis=1).max() < 0
    assert edges.max() < 2 * 1.5
    assert np.median(edges.max(axis=1) / edges.min(axis=1)) < 2


@pytest.mark.slow
def test_the_same_hull_gives_the_same_panels_and_is_not_changed():
    before = HULLS["wigley"][0].vertices.copy()
    first, second = (panels.panel(panels.wetted_hull(HULLS["wigley"][0]), 2) for _ in range(2))
    assert np.array_equal(first.whole(), second.whole())
    assert np.array_equal(before, HULLS["wigley"][0].vertices)
