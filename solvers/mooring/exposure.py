"""The loads of wind and current on a vessel at its calm-water draught, by their heading to it.

A load is the dynamic pressure ½ρV², times a coefficient, times the area that faces the flow. No part shields another.
"""

import numpy as np
from attrs import frozen

from solvers.common import Array, Mask, Point
from solvers.geometry.booleans import as_manifold, from_manifold
from solvers.geometry.solid import Solid, area_vectors
from solvers.hydrostatics.windage import Part, Screen
from solvers.mooring.spread import levers
from solvers.motions.morison import Slender, strips
from solvers.motions.rigid_body import Pose

# One to each degree, so that a heading in degrees is its index.
HEADINGS = np.radians(np.arange(360.0))
# The height at which a wind's speed is given, in metres.
REFERENCE_HEIGHT = 10.0
_DIRECTIONS = np.column_stack([np.cos(HEADINGS), np.sin(HEADINGS), np.zeros(len(HEADINGS))])

# No facet is longer than a body's size over this.
_FACETS_ALONG = 24
# A facet is level if it shows less than this share of the square of the body's size from the side.
_LEAST_SIDE_AREA = 1e-12
# Facets are summed this many at a time, to bound the memory.
_BATCH = 4000

# A drag part covers the hull as far as this from its middle, in its lengths, and from its axis, in its diameters.
# Both are a little over a half, so that the facets on its own surface count.
_COVERED_LENGTH = 0.501
_COVERED_RADIUS = 0.53
# A facet is on a part's end if the cosine between its normal and the part's axis is more than this.
_FACES_THE_END = 0.7
# With this density, ½ρ is 1, and a strip's drag is for a unit dynamic pressure.
_UNIT_PRESSURE_DENSITY = 2.0
_TINY = 1e-300


@frozen(eq=False, kw_only=True)
class Exposure:
    """What a flow does to a vessel, about its reference point."""

    loads: Array
    """(heading, 6): the load at each of `HEADINGS`, for a unit dynamic pressure."""
    levers: Array
    """(patch, 6): from the six motions to the speeds of patches, which damp slow motion where there are no strips."""
    areas: Array
    """The drag area of each patch."""
    is_whole: bool = False
    """It stands for the slender parts too."""


@frozen(eq=False, kw_only=True)
class CoefficientTable:
    """Loads by heading that the engineer gives, in place of computed ones."""

    headings: Array
    areas: Array
    """(heading, 3): the force along x, the force along y and the yaw moment, for a unit dynamic pressure."""
    at: Point
    length: float


def wind_exposure(parts: tuple[Part, ...], pose: Pose, reference: Point, shear: float) -> Exposure:
    """The wind's loads. Above the reference height, its speed grows as the height to the power of `shear`."""
    centre = pose.to_earth(reference)
    loads = np.zeros((len(HEADINGS), 6))
    for part, coefficient in parts:
        if isinstance(part, Solid):
            places, areas = _facets(pose.place(part), above=True)
        else:
            places, areas = _sides_of(part, pose)
        pressures = coefficient * (np.maximum(places[:, 2], REFERENCE_HEIGHT) / REFERENCE_HEIGHT) ** (2 * shear)
        if isinstance(part, Screen) and part.frontal_area is None:
            # It shows the same area to every heading.
            loads += part.area * pressures[0] * _DIRECTIONS @ levers(places[0] - centre)
        else:
            loads += _loads_on_facets(places - centre, areas * pressures[:, None])
    return _exposure(loads, [])


def _sides_of(screen: Screen, pose: Pose) -> tuple[Array, Array]:
    """The places and area vectors of the four sides of a box that has a screen's frontal and lateral areas."""
    front_and_side = np.diag([screen.frontal_area or 0.0, screen.area, 0.0])[:2]
    return np.tile(pose.to_earth(screen.at), (4, 1)), np.vstack([front_and_side, -front_and_side])


def current_exposure(
    hull: Solid, coefficient: float, parts: tuple[Slender, ...], pose: Pose, reference: Point
) -> Exposure:
    """The current's loads. Slender parts feel the flow across them, and `coefficient` is for the rest of the hull."""
    centre = pose.to_earth(reference)
    places, areas = _facets(pose.place(hull), above=False)
    for part in parts:
        # A part with an added mass of its own is a member outside the hull.
        if part.ca is None:
            bare = _left_bare(part, pose, places, areas)
            places = places[bare]
            areas = areas[bare]
    arms = places - centre
    drag_areas = coefficient * areas
    loads = _loads_on_facets(arms, drag_areas) + _loads_on_slender_parts(parts, pose, centre)
    return _exposure(loads, _hull_patches(arms, drag_areas))


def _left_bare(part: Slender, pose: Pose, places: Array, areas: Array) -> Mask:
    """The facets that a drag part does not cover. With no drag along its axis, it does not cover the hull's ends."""
    start, end = pose.to_earth(np.array([part.start, part.end]))
    axis = end - start
    shares_along = (places - start) @ axis / np.sum(axis**2)
    from_axis = np.linalg.norm(places - start - np.outer(shares_along, axis), axis=1)
    bare = (np.abs(shares_along - 0.5) > _COVERED_LENGTH) | (from_axis > _COVERED_RADIUS * part.diameter)
    if not part.end_cd:
        bare |= np.abs(areas @ axis) > _FACES_THE_END * np.linalg.norm(areas, axis=1) * np.linalg.norm(axis)
    return bare


def _loads_on_slender_parts(parts: tuple[Slender, ...], pose: Pose, centre: Array) -> Array:
    """(heading, 6): Morison's drag, Cd A |u| u, with u the part of a unit flow that crosses each strip."""
    rows = strips(parts, pose, centre, _UNIT_PRESSURE_DENSITY, np.inf)
    flow = _DIRECTIONS @ rows.directions.T
    in_same_strip = rows.group[:, None] == rows.group
    speeds = np.sqrt(flow**2 @ in_same_strip)
    return (rows.drag * speeds * flow) @ rows.lever


def _hull_patches(arms: Array, areas: Array) -> list[Array]:
    """The patches that damp surge and sway as the hull's facets do."""
    patches = []
    for axis in (0, 1):
        # Too much damping is unsafe, so a surface counts as in Newton's impact theory: a fine bow hardly at all.
        facing = np.abs(areas[:, axis]) ** 3 / np.maximum(np.sum(areas**2, axis=1), _TINY)
        if facing.any():
            both_sides = facing.sum()
            middle = facing @ arms / both_sides
            radii = np.sqrt(facing @ (arms - middle) ** 2 / both_sides)
            patches.append(_patches(axis, both_sides / 2, middle, radii))
    return patches


def tabulated_exposure(table: CoefficientTable, pose: Pose, reference: Point) -> Exposure:
    """The loads of a table of coefficients, whose rows are joined by straight lines."""
    arm = pose.to_earth(table.at) - pose.to_earth(reference)
    surge, sway, yaw = (np.interp(HEADINGS, table.headings, column, period=2 * np.pi) for column in table.areas.T)
    loads = np.column_stack([surge, sway, 0 * surge]) @ levers(arm)
    loads[:, 5] += yaw

    frontal_area = np.abs(surge[[0, 180]]).min()
    lateral_area = np.abs(sway[[90, 270]]).min()
    # The area is taken to be spread evenly along the length.
    radii = np.array([table.length / np.sqrt(12), 0, 0])
    patches = [_patches(0, frontal_area, arm, radii), _patches(1, lateral_area, arm, radii)]
    return _exposure(loads, patches, is_whole=True)


def _exposure(loads: Array, patches: list[Array], is_whole: bool = False) -> Exposure:
    rows = np.vstack([np.empty((0, 7)), *patches])
    return Exposure(loads=loads, levers=rows[:, :6], areas=rows[:, 6], is_whole=is_whole)


def _patches(axis: int, area: float, middle: Array, radii: Array) -> Array:
    """Four patches with the centre and the radii of gyration of an area that faces along an axis.

    Each is a row of its six levers and its area.
    """
    corners = middle + radii * np.array([(1, 1, 1), (-1, -1, 1), (1, 1, -1), (-1, -1, -1)])
    return np.column_stack([levers(corners)[:, axis], np.full(4, area / 4)])


def _facets(afloat: Solid, above: bool) -> tuple[Array, Array]:
    """The middles, and the horizontal parts of the area vectors, of the surface above or below the water."""
    part = as_manifold(afloat).trim_by_plane((0, 0, 1 if above else -1), 0)
    if part.is_empty():
        return np.empty((0, 3)), np.empty((0, 3))
    solid = from_manifold(part.refine_to_length(afloat.size / _FACETS_ALONG))
    areas = area_vectors(solid.vertices, solid.faces) * (1, 1, 0)
    shows_a_side = np.abs(areas).max(axis=1) > _LEAST_SIDE_AREA * afloat.size**2
    return solid.vertices[solid.faces[shows_a_side]].mean(axis=1), areas[shows_a_side]


def _loads_on_facets(arms: Array, areas: Array) -> Array:
    """(heading, 6): the load of a unit pressure on facets, whose arms and area vectors are (facet, 3).

    The force is as great as the area that faces the flow. It has the place and the direction of pressure on that area.
    """
    # For each heading: the force and the moment of that pressure, and then the area.
    sums = np.zeros((len(HEADINGS), 7))
    for first in range(0, len(arms), _BATCH):
        batch = slice(first, first + _BATCH)
        inward = -areas[batch]
        normals = inward / np.maximum(np.linalg.norm(inward, axis=1, keepdims=True), _TINY)
        facing_areas = np.maximum(_DIRECTIONS @ inward.T, 0)
        sums += facing_areas @ np.column_stack([normals, np.cross(arms[batch], normals), np.ones(len(normals))])
    loads = sums[:, :6]
    projected_area = sums[:, 6]
    force = np.maximum(np.hypot(loads[:, 0], loads[:, 1]), _TINY)
    return loads * (projected_area / force)[:, None]
