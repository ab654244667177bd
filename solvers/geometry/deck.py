"""Finding the decks of a hull, and their edge.

The faces that slope gently enough form patches. A patch is a deck unless it is the top of a bulwark, a bulb, a fin or a
column-stabilised unit's pontoon. Its edge is where it turns down into the side, or meets a bulwark.
"""

from functools import lru_cache

import numpy as np
from attrs import frozen

from solvers.common import Array, Indices, Mask
from solvers.geometry.sections import distances_out, section
from solvers.geometry.solid import NUDGE, X_AXIS, Z_AXIS, Solid, area_vectors
from solvers.geometry.topology import connected, edges_of, groups, paired_edges

STEEPEST_DECK = np.radians(37)
# A wall or a strip is thin below this share of the hull's breadth.
THIN = 0.04
# A wall up to this many times as thick is still a bulwark, if it is higher than it is thick.
THICKEST_BULWARK = 2
# The rest of a fin's outline lies against the shell.
_FREEST_FIN = 0.7
# A bilge keel may be this many times wider than a thin strip, if it is as many times thinner and low on the hull.
_WIDEST_BILGE_KEEL = 4
_HIGHEST_BILGE_KEEL = 0.35
_LEAST_CREASE = np.radians(25)
_STEEPEST_LEVEL = np.radians(5)
# Below this share of all that faces upward, a curved or sheltered patch is the top of a bulb or a rudder.
_SMALL_PATCH = 0.02
# Above this share, a patch is the main deck.
_MAIN_DECK = 0.25
# As shares of the hull's height: the highest top of a rudder, and the highest top of a pontoon.
_HIGHEST_RUDDER = 0.5
_HIGHEST_PONTOON = 0.45
# Columns have this share of their pontoons' plan or more. The legs of a jack-up and the casings of a barge have less.
_LEAST_COLUMNS = 0.08
_LEAST_COLUMNS_UNDER_A_DECK = 0.03
# A barge fills more than this share of the convex outline round it, and pontoons less.
_FULLEST_PONTOONS = 0.8


@frozen(eq=False, kw_only=True)
class Decks:
    edge: Array
    """Points of the deck edge. There are none on a smooth body."""
    faces: Mask
    """The faces that may be deck at side."""
    floors: Mask
    """The faces that lie open to the sky with walls on most sides."""
    has_bulwark: bool
    bulwark_thickness: float
    """The mean along its foot, or zero if there is none."""


@frozen(eq=False, kw_only=True)
class _Patch:
    faces: Indices
    area: float
    middle: Array
    """The centre of its largest face."""
    is_level: bool
    rim: Array
    """The ends of the edges where it turns down."""
    bulwark_feet: Array
    """The ends of the edges where it meets a bulwark, moved out to the shell."""
    bulwark_length: float
    bulwark_area: float
    """The bulwark's area in plan, at its foot."""
    edge_length: float
    """The length of its rim and its bulwarks together."""
    sharp_length: float
    """The part of that length that is a crease, and not rounded."""
    perimeter: float

    @property
    def width(self) -> float:
        """The width that it would have as a long strip."""
        return 2 * self.area / self.perimeter if self.perimeter else 0.0


@frozen(eq=False, kw_only=True)
class _Borders:
    """The edges between a face that slopes gently enough for a deck and one that does not."""

    ends: Array
    lengths: Array
    turns_down: Mask
    is_sharp: Mask


def deck_edge(hull: Solid) -> Array:
    """Points of the outline where the decks meet the sides. None for a smooth body."""
    return decks(hull).edge


def bulwark_thickness(hull: Solid) -> float:
    return decks(hull).bulwark_thickness


@lru_cache(maxsize=4)
def decks(hull: Solid) -> Decks:
    """The decks of a hull, with their edge and any bulwark."""
    thin = THIN * float(np.ptp(hull.bounds[:, :2], axis=0).min())
    patches = _patches(hull, thin)
    upward_area = sum(patch.area for patch in patches)
    has_bulwark = any(len(patch.bulwark_feet) for patch in patches)
    faces = np.zeros(len(hull.faces), dtype=bool)
    floors = np.zeros(len(hull.faces), dtype=bool)
    points = [np.empty((0, 3))]
    is_rounded = False
    for patch in patches:
        is_bulwark_top = has_bulwark and _tops_bulwark(patch, patches, THICKEST_BULWARK * thin)
        if is_bulwark_top or _is_fin(hull, patch, thin) or _is_skeg(hull, patch, thin) or _is_pontoon_top(hull, patch):
            continue
        faces[patch.faces] = True
        if 2 * patch.edge_length < patch.perimeter and not _is_sheltered(hull, patch.middle):
            floors[patch.faces] = True
        if patch.edge_length and 2 * patch.sharp_length <= patch.edge_length:
            # Where the main deck rounds into the sides, a deckhouse's roof must not be taken for it.
            is_rounded = is_rounded or patch.area > _MAIN_DECK * upward_area
        elif patch.area >= _SMALL_PATCH * upward_area or (patch.is_level and not _is_sheltered(hull, patch.middle)):
            points += [patch.rim, patch.bulwark_feet]
    edge = np.empty((0, 3)) if is_rounded else np.unique(np.concatenate(points), axis=0)
    edge.flags.writeable = False
    along_bulwark = sum(patch.bulwark_length for patch in patches)
    thickness = sum(patch.bulwark_area for patch in patches) / along_bulwark if along_bulwark else 0.0
    return Decks(edge=edge, faces=faces, floors=floors, has_bulwark=has_bulwark, bulwark_thickness=float(thickness))


def _patches(hull: Solid, thin: float) -> list[_Patch]:
    """The connected pieces of the surface that slope gently enough to be a deck."""
    vectors = area_vectors(hull.vertices, hull.faces)
    areas = np.linalg.norm(vectors, axis=1)
    is_sliver = areas <= 1e-14 * hull.size**2
    normals = vectors / np.where(is_sliver, np.inf, areas)[:, None]
    is_upward = normals[:, 2] > np.cos(STEEPEST_DECK)

    first, second = paired_edges(hull.faces)
    first_is_upward = is_upward[first // 3]
    second_is_upward = is_upward[second // 3]
    is_inside = first_is_upward & second_is_upward
    labels = connected(len(hull.faces), first[is_inside] // 3, second[is_inside] // 3)

    is_border = first_is_upward != second_is_upward
    deck_edges = np.where(first_is_upward, first, second)[is_border]
    deck_faces = deck_edges // 3
    side_faces = np.where(first_is_upward, second, first)[is_border] // 3
    ends = hull.vertices[edges_of(hull.faces)[deck_edges]]
    runs = ends[:, 1] - ends[:, 0]
    borders = _Borders(
        ends=ends,
        lengths=np.where(is_sliver[side_faces], 0.0, np.linalg.norm(runs, axis=1)),
        # The foot of a deckhouse turns up, not down, and is no deck edge.
        turns_down=np.einsum("ij,ij->i", np.cross(normals[deck_faces], normals[side_faces]), runs) >= 0,
        is_sharp=np.einsum("ij,ij->i", normals[deck_faces], normals[side_faces]) < np.cos(_LEAST_CREASE),
    )
    patches = []
    for outline in groups(labels[deck_faces]):
        faces = np.flatnonzero(labels == labels[deck_faces[outline[0]]])
        patches.append(_patch(hull, faces, borders, outline, areas=areas[faces], normals=normals[faces], thin=thin))
    return patches


def _patch(
    hull: Solid, faces: Indices, borders: _Borders, outline: Indices, *, areas: Array, normals: Array, thin: float
) -> _Patch:
    """The measurements of one patch. `outline` numbers the borders round it."""
    ends = borders.ends
    lengths = borders.lengths
    perimeter = lengths[outline].sum()
    rim = outline[borders.turns_down[outline]]
    walls = outline[~borders.turns_down[outline] & borders.is_sharp[outline]]
    # What is both narrow and low, such as a rudder round its stock, lies within no bulwark.
    is_wide = 2 * areas.sum() > thin * perimeter
    may_have_bulwark = is_wide or _height_share(hull, ends[outline[0], 0]) > _HIGHEST_RUDDER
    if not may_have_bulwark:
        walls = walls[:0]
    is_foot, feet = _bulwark_feet(hull, ends[walls], thin)
    bulwarks = walls[is_foot]
    bulwark_length = lengths[bulwarks].sum()
    thicknesses = np.linalg.norm(feet[::2] - ends[bulwarks, 0], axis=1)
    return _Patch(
        faces=faces,
        area=areas.sum(),
        middle=hull.vertices[hull.faces[faces[np.argmax(areas)]]].mean(axis=0),
        is_level=normals[:, 2].min() > np.cos(_STEEPEST_LEVEL),
        rim=ends[rim].reshape(-1, 3),
        bulwark_feet=feet,
        bulwark_length=bulwark_length,
        bulwark_area=thicknesses @ lengths[bulwarks],
        edge_length=lengths[rim].sum() + bulwark_length,
        sharp_length=lengths[rim[borders.is_sharp[rim]]].sum() + bulwark_length,
        perimeter=perimeter,
    )


def _bulwark_feet(hull: Solid, ends: Array, thin: float) -> tuple[Mask, Array]:
    """Which of the edges where a deck meets a wall have the sea close behind them, and their ends moved out to it.

    A wall that is higher than the hull under the deck is deep is the side of an open hold or an open boat.
    """
    middles = ends.mean(axis=1)
    nudge = NUDGE * hull.size
    outward = np.cross(ends[:, 1] - ends[:, 0], Z_AXIS)
    outward /= np.maximum(np.linalg.norm(outward, axis=1, keepdims=True), nudge)
    thickness = distances_out(hull, middles + nudge * (outward - Z_AXIS), outward, THICKEST_BULWARK * thin) + nudge
    is_foot = np.isfinite(thickness)
    if is_foot.any():
        within = middles[is_foot] + outward[is_foot] * thickness[is_foot, None] / 2
        heights = distances_out(hull, within, np.tile(Z_AXIS, (len(within), 1)), hull.size)
        is_wall = thickness[is_foot] <= np.maximum(thin, heights)
        is_foot[is_foot] = is_wall & (heights <= within[:, 2] - hull.bounds[0, 2])
    moved = ends[is_foot] + (outward[is_foot] * thickness[is_foot, None])[:, None]
    return is_foot, moved.reshape(-1, 3)


def _tops_bulwark(patch: _Patch, patches: list[_Patch], thickest: float) -> bool:
    """Whether the patch is narrow and lies above the foot of a bulwark, which may lean outwards by up to 45°."""
    if patch.width > thickest or not len(patch.rim) or len(patch.bulwark_feet):
        return False
    feet = np.concatenate([other.bulwark_feet for other in patches]).reshape(-1, 2, 3)
    runs = feet[:, 1] - feet[:, 0]
    offsets = patch.middle - feet[:, 0]
    # From the nearest point of each foot to the patch's middle.
    shares = np.clip(np.einsum("ij,ij->i", runs, offsets) / np.einsum("ij,ij->i", runs, runs), 0, 1)
    gaps = offsets - shares[:, None] * runs
    above = gaps[:, 2]
    aside = np.linalg.norm(gaps[:, :2], axis=1)
    return bool(((above > 0) & (aside <= thickest + above)).any())


def _height_share(hull: Solid, point: Array) -> float:
    keel, top = hull.bounds[:, 2]
    return float((point[2] - keel) / (top - keel))


def _is_fin(hull: Solid, patch: _Patch, thin: float) -> bool:
    """Whether the patch is the top of a thin strip on the shell, such as a bilge keel or a belting."""
    widest = _WIDEST_BILGE_KEEL * thin if _height_share(hull, patch.middle) <= _HIGHEST_BILGE_KEEL else thin
    if patch.width > widest or patch.edge_length > _FREEST_FIN * patch.perimeter or len(patch.bulwark_feet):
        return False
    thickest = thin if patch.width <= thin else thin / _WIDEST_BILGE_KEEL
    under = patch.middle - NUDGE * hull.size * Z_AXIS
    return bool(np.isfinite(distances_out(hull, under[None], -Z_AXIS[None], thickest)[0]))


def _is_skeg(hull: Solid, patch: _Patch, thin: float) -> bool:
    """Whether the patch is the top of a thin blade that stands out low from an end of the hull."""
    if patch.width > thin or _height_share(hull, patch.middle) > _HIGHEST_RUDDER:
        return False
    across = section(hull, X_AXIS, patch.middle[0])[..., 1]
    return bool(across.size and np.ptp(across) <= thin)


def _is_pontoon_top(hull: Solid, patch: _Patch) -> bool:
    """Whether the patch lies on an open frame of pontoons, from which stout, tall columns rise.

    Taking a deck for a pontoon would overstate the freeboard, so what could be a barge with houses is left as one.
    """
    if _height_share(hull, patch.middle) > _HIGHEST_PONTOON:
        return False
    return _has_columns(hull, round(float(patch.middle[2]), 3))


@lru_cache(maxsize=64)
def _has_columns(hull: Solid, level: float) -> bool:
    """Whether the hull is an open frame just below a level, and stout columns above it."""
    keel, top = hull.bounds[:, 2]
    pontoons = _plan_at(hull, 0.05 * keel + 0.95 * level)
    columns = _plan_at(hull, (2 * level + top) / 3)
    count = _outline_count(columns, hull.size)
    area = _area(columns)
    if count < 2 or not len(pontoons) or area / count > (top - level) ** 2:
        return False
    from scipy.spatial import ConvexHull

    if _area(pontoons) > _FULLEST_PONTOONS * ConvexHull(pontoons.reshape(-1, 2)).volume:
        return False
    # A deck is a single outline, larger than the columns, in the upper part of their height.
    for z in np.linspace(level, top, 24)[9:-1]:
        plan = _plan_at(hull, z)
        if _outline_count(plan, hull.size) == 1 and _area(plan) > area:
            return area >= _LEAST_COLUMNS_UNDER_A_DECK * _area(pontoons)
    return count > 2 and area >= _LEAST_COLUMNS * _area(pontoons)


def _plan_at(hull: Solid, z: float) -> Array:
    return section(hull, Z_AXIS, z)[..., :2]


def _areas_swept(segments: Array) -> Array:
    """The signed area of the triangle between the origin and each segment."""
    return (segments[:, 0, 0] * segments[:, 1, 1] - segments[:, 0, 1] * segments[:, 1, 0]) / 2


def _area(segments: Array) -> float:
    return float(_areas_swept(segments).sum())


def _outline_count(segments: Array, size: float) -> int:
    """The number of separate parts in a section. A hole is none."""
    if not len(segments):
        return 0
    # The odd offset keeps round figures from the limits of the cells.
    cells = np.floor(segments.reshape(-1, 2) / (1e-7 * size) + 0.381966)
    numbers = np.unique(cells, axis=0, return_inverse=True)[1].reshape(-1, 2)
    labels = connected(numbers.max() + 1, numbers[:, 0], numbers[:, 1])[numbers[:, 0]]
    return int((np.bincount(labels, _areas_swept(segments)) > 1e-9 * size**2).sum())


def _is_sheltered(hull: Solid, point: Array) -> bool:
    """Whether some of the hull lies straight above a point."""
    offsets = hull.vertices - point
    is_higher = offsets[hull.faces, 2].min(axis=1) > 1e-9 * hull.size
    corners = offsets[hull.faces[is_higher]]
    # In plan, a face that looks up covers the point if each of its edges runs anticlockwise round it.
    after = np.roll(corners, -1, axis=1)
    turns = corners[..., 0] * after[..., 1] - corners[..., 1] * after[..., 0]
    return bool(((turns >= 0).all(axis=1) & (turns.sum(axis=1) > 0)).any())
