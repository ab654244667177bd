"""The compiled kernel. Expected values: closed forms, and a sum over clipped triangles that knows no tree of boxes."""

import numpy as np
import pytest

from helpers import plane_lever, subdivided, triangles_of
from solvers.common import SolverError
from solvers.geometry import booleans, primitives
from solvers.geometry.repair import repair
from solvers.geometry.sections import clipped
from solvers.geometry.solid import Solid, translate
from solvers.hydrostatics import at_level, liquids, stability
from solvers.hydrostatics.floating import Body, heeled, upright
from solvers.hydrostatics.immersion import Hull, Space, earth_axes
from solvers.hydrostatics.levers import ACCURACY
from spec_engine.graph.fingerprints import code_reached

LOPSIDED = booleans.union([primitives.box((0, 40), (-4, 4), (0, 5)), primitives.box((22, 36), (3, 7), (1, 4))])
U_TUBE = booleans.difference([primitives.box((5, 9), (-3.5, 3.5), (0.5, 4)), primitives.box((4, 10), (-2, 2), (1, 5))])
BARGE = Body(primitives.box((0, 300), (-5, 5), (0, 8)), 300 * 10 * 3 * 1000, (150, 0, 3.5), 1000)
NO_POINTS = np.empty((0, 3))


def summed_below(solid, centre, axes, level):
    """Volume, moments, waterplane area and ∫ y² dA. From a point of the plane, the missing lid has no volume."""
    triangles = ((solid.vertices - centre) @ axes.T - (0, 0, level))[solid.faces]
    wet = clipped(triangles, -triangles[..., 2])
    volumes = np.linalg.det(wet) / 6
    shadows = -np.cross(wet[:, 1] - wet[:, 0], wet[:, 2] - wet[:, 0])[:, 2] / 2
    y = wet[..., 1]
    inertia = shadows @ (y.sum(axis=1) ** 2 + (y**2).sum(axis=1)) / 12
    return np.array([volumes.sum(), *(volumes @ (wet.sum(axis=1) / 4 + (0, 0, level))), shadows.sum(), inertia])


def test_the_tree_of_boxes_gives_the_sum_over_all_faces_in_any_attitude():
    fine = repair(subdivided(triangles_of(LOPSIDED), 2)).solid
    hull = Hull(fine, [Space(U_TUBE, 0.8)])
    random = np.random.default_rng(0)
    axes = earth_axes(random.uniform(-np.pi, np.pi, 40), random.uniform(-1.5, 1.5, 40))
    levels = random.uniform(-9, 9, 40)
    wet = hull.immerse(axes, levels)
    about_centre = wet.transverse_inertia + wet.waterplane_area * wet.flotation[:, 1] ** 2
    found = np.column_stack([wet.volume, wet.volume_moment, wet.waterplane_area, about_centre])
    expected = [
        summed_below(fine, hull.centre, *plane) - 0.8 * summed_below(U_TUBE, hull.centre, *plane)
        for plane in zip(axes, levels, strict=True)
    ]
    assert found == pytest.approx(np.array(expected), abs=1e-9)


def test_many_faces_in_one_place_are_all_counted():
    box = primitives.box((0, 2), (0, 3), (0, 4))
    hull = Hull(Solid(box.vertices, np.tile(box.faces, (50, 1))))
    assert hull.immerse(np.eye(3)[None], np.array([-1.0])).volume == pytest.approx([50 * 6])


def test_a_face_with_no_such_vertex_is_refused():
    with pytest.raises(IndexError, match="names a vertex"):
        Hull(Solid(U_TUBE.vertices, U_TUBE.faces + 1)).immerse(np.eye(3)[None], np.zeros(1))


def test_a_position_does_not_depend_on_which_other_heels_are_asked_for():
    body = Body(LOPSIDED, 700e3, (20, 0.4, 2), 1000, (liquids.Liquid(U_TUBE, 0.45, 25e3),))
    level = upright(body)
    heels = np.radians(np.arange(-175, 180, 10))
    singly = [heeled(body, np.array([heel]), level).gz[0] for heel in heels]
    assert heeled(body, heels, level).gz == pytest.approx(singly, abs=1e-9)
    assert np.array_equal(upright(body).table, level.table)


@pytest.mark.parametrize(("cog", "heel"), [((150, 0, np.nan), 0.1), ((np.nan, 0, 3), 0.1), ((150, 0, 3), np.nan)])
def test_what_is_not_a_number_fails_and_gives_no_position(cog, heel):
    with pytest.raises(SolverError, match="did not converge"):
        heeled(Body(BARGE.hull, BARGE.mass, cog, 1000), np.array([heel]), upright(BARGE))


@pytest.mark.parametrize(("degrees", "name"), [((0, 58), "starboard"), ((-58, 0), "port"), ((-58, 58), "both")])
def test_a_range_of_heel_gives_the_true_curve_as_far_as_it_goes_and_claims_nothing_beyond(degrees, name):
    high_vent = np.array([(150.0, 0.0, 30.0)])
    positions = stability.traced(BARGE, upright(BARGE), tuple(np.radians(degrees)))
    (side,) = stability.sides(BARGE, positions, NO_POINTS, high_vent)
    heels = np.radians([3, 31, 44, 59])
    assert side.gz(heels) == pytest.approx([plane_lever(10, 8, 3, 3.5, heel) for heel in heels], abs=ACCURACY * 10)
    assert [side.gz.domain[1], side.vanishing_angle, side.flooding_angle] == pytest.approx(np.radians([60, 60, 60]))
    assert (side.name, side.upends) == (name, False)


@pytest.mark.parametrize("heel_range", [(0.1, 0.5), (0, 0), (0, 4)])
def test_a_range_of_heel_starts_from_upright_and_ends_by_180_degrees(heel_range):
    with pytest.raises(ValueError, match="range of heel"):
        stability.traced(BARGE, upright(BARGE), heel_range)


@pytest.mark.parametrize("shift", [(0, 0, 0), (9000, -700, 50)])
def test_level_liquids_lie_where_the_kernel_puts_them(shift):
    shapes = tuple(translate(shape, shift) for shape in (U_TUBE, LOPSIDED, primitives.sphere((28, 2, 2.5), 1.5)))
    shares = (0.45, 0.03, 0.97)
    level = at_level.at_level(shapes, shares)
    for index, (shape, share) in enumerate(zip(shapes, shares, strict=True)):
        table = liquids.soundings(shape, None, np.array([share]))
        assert level.levels[index] == pytest.approx(shape.bounds[0, 2] + table.heights[0], abs=1e-9)
        assert level.centres[index] == pytest.approx(table.centres[0], abs=1e-9)
        assert level.inertia[index] == pytest.approx(table.inertia[0] / table.volumes[0], rel=1e-5)


def test_the_level_waterline_of_a_holed_box_and_of_one_that_is_too_heavy():
    hull = primitives.box((0, 10), (0, 4), (1, 6))
    hold = Space(primitives.box((0, 5), (0, 4), (2, 6)), 0.5)
    assert at_level.level_waterline(hull, [hold], 40 + 30 * 2, 0.999) == pytest.approx(4)
    assert at_level.level_waterline(hull, [], 1e6, 0.9) == pytest.approx(5.5)


def test_the_kernel_takes_nothing_from_outside_the_package_whose_hash_names_its_cache():
    sources = code_reached(frozenset({"solvers.hydrostatics.kernel.entries"})).files
    outside = {name for name in sources if not name.startswith("solvers.hydrostatics.kernel")}
    # From the first it takes only the names of types.
    assert outside <= {"solvers.common", "solvers.numerics.compiling", "solvers.numerics.kernel_use"}
