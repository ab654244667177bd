"""Finding the decks of a hull, and their edge.

The faces that slope gently enough form patches. A patch is a deck unless it is the top of a bulwark, a bulb, a fin or a
column-stabilised unit's pontoon. Its edge is where it turns down into the side, or meets a bulwark.
"""

from functools import lru_cache

import numpy as np
from attrs import frozen

from solvers.common import Array, Indices, Mask
from solvers.geometry.sections import distances_out, section
from solvers.geometry.solid import Solid, area_vectors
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
# Below this share of all that faces upward, a curved or sheltered patch is the top of a bulb or a rudder.
_SMALL_PATCH = 0.02
_MAIN_DECK = 0.25
# As shares of the hull's height: the highest top of a rudder, and the highest top of a pontoon.
_HIGHEST_RUDDER = 0.5
_HIGHEST_PONTOON = 0.45
# Columns have this share of their pontoons' plan or more. The legs of a jack-up and the casings of a barge have less.
_LEAST_COLUMNS = 0.08
_LEAST_COLUMNS_UNDER_A_DECK = 0.03
# A barge fills more than this share of the convex outline round it, and pontoons less.
_FULLEST_PONTOONS = 0.8
_UP = np.array([0.0, 0.0, 1.0])


@frozen(eq=False, kw_only=True)
class Decks:
    edge: Array
    """Points of the deck edge. There are none on a smooth body."""
    faces: Mask
    """Those that may be deck at side."""
    floors: Mask
    """Those that lie open to the sky with walls on most sides."""
    has_bulwark: bool
    bulwark_thickness: float
    """The mean along its foot, or zero if there is none."""


@frozen(eq=False, kw_only=True)
class _Patch:
    faces: Indices
    area: float
    middle: Array
    """That of its largest face."""
    is_level: bool
    rim: Array
    """The ends of the edges where it turns down."""
    bulwark_feet: Array
    """The ends of the edges where it meets a bulwark, moved out to the shell."""
    bulwark_length: float
    bulwark_area: float
    """In plan, at its foot."""
    edge_length: float
    sharp_length: float
    perimeter: float

    @property
    def width(self) -> float:
        """As if it were a long strip."""
        return 2 * self.area / self.perimeter if self.perimeter else 0.0


def deck_edge(hull: Solid) -> Array:
    """Points of the outline where the decks meet the sides. None for a smooth body."""
    return decks(hull).edge


def bulwark_thickness(hull: Solid) -> float:
    return decks(hull).bulwark_thickness


@lru_cache(maxsize=4)
def decks(hull: Solid) -> Decks:
    thin = THIN * float(np.ptp(hull.bounds[:, :2], axis=0).min())
    patches = _patches(hull, thin)
    whole = sum(patch.area for patch in patches)
    has_bulwark = any(len(patch.bulwark_feet) for patch in patches)
    faces, floors = np.zeros((2, len(hull.faces)), dtype=bool)
    points, is_rounded = [np.empty((0, 3))], False
    for patch in patches:
        is_bulwark_top = has_bulwark and _tops_bulwark(patch, patches, THICKEST_BULWARK * thin)
        if is_bulwark_top or _is_fin(hull, patch, thin) or _is_skeg(hull, patch, thin) or _is_pontoon_top(hull, patch):
            continue
        faces[patch.faces] = True
        if 2 * patch.edge_length < patch.perimeter and not _is_sheltered(hull, patch.middle):
            floors[patch.faces] = True
        if patch.edge_length and 2 * patch.sharp_length <= patch.edge_length:
            # Where the main deck rounds into the sides, a deckhouse's roof must not be taken for it.
            is_rounded = is_rounded or patch.area > _MAIN_DECK * whole
        elif patch.area >= _SMALL_PATCH * whole or (patch.is_level and not _is_sheltered(hull, patch.middle)):
            points += [patch.rim, patch.bulwark_feet]
    edge = np.unique(np.concatenate(points[:1] if is_rounded else points), axis=0)
    edge.flags.writeable = False
    along_bulwark = sum(patch.bulwark_length for patch in patches)
    thickness = sum(patch.bulwark_area for patch in patches) / along_bulwark if along_bulwark else 0.0
    return Decks(edge=edge, faces=faces, floors=floors, has_bulwark=has_bulwark, bulwark_thickness=float(thickness))


def _patches(hull: Solid, thin: float) -> list[_Patch]:
    vectors = area_vectors(hull.vertices, hull.faces)
    areas = np.linalg.norm(vectors, axis=1)
    sliver = areas <= 1e-14 * hull.size**2
    normals = vectors / np.where(sliver, np.inf, areas)[:, None]
    upward = normals[:, 2] > np.cos(STEEPEST_DECK)

    first, second = paired_edges(hull.faces)
    inside = upward[first // 3] & upward[second // 3]
    labels = connected(len(hull.faces), first[inside] // 3, second[inside] // 3)
    border = upward[first // 3] != upward[second // 3]
    own = np.where(upward[first // 3], first, second)[border]
    deck, side = own // 3, np.where(upward[first // 3], second, first)[border] // 3

    ends = hull.vertices[edges_of(hull.faces)[own]]
    runs = ends[:, 1] - ends[:, 0]
    # The foot of a deckhouse turns up, not down, and is no deck edge.
    convex = np.einsum("ij,ij->i", np.cross(normals[deck], normals[side]), runs) >= 0
    sharp = np.einsum("ij,ij->i", normals[deck], normals[side]) < np.cos(_LEAST_CREASE)
    lengths = np.linalg.norm(runs, axis=1) * ~sliver[side]

    patches = []
    for group in groups(labels[deck]):
        faces = np.flatnonzero(labels == labels[deck[group[0]]])
        rim, walls = group[convex[group]], group[~convex[group] & sharp[group]]
        # What is both narrow and low, such as a rudder round its stock, lies within no bulwark.
        is_wide = 2 * areas[faces].sum() > thin * lengths[group].sum()
        may_have_bulwark = is_wide or _height_share(hull, ends[group[0], 0]) > _HIGHEST_RUDDER
        is_foot, feet = _bulwark_feet(hull, ends[walls] if may_have_bulwark else ends[:0], thin)
        footed = walls[np.flatnonzero(is_foot)]
        along_bulwark = lengths[footed].sum()
        thicknesses = np.linalg.norm(feet[::2] - ends[footed, 0], axis=1)
        patch = _Patch(
            faces=faces,
            area=areas[faces].sum(),
            middle=hull.vertices[hull.faces[faces[np.argmax(areas[faces])]]].mean(axis=0),
            is_level=normals[faces, 2].min() > np.cos(np.radians(5)),
            rim=ends[rim].reshape(-1, 3),
            bulwark_feet=feet,
            bulwark_length=along_bulwark,
            bulwark_area=thicknesses @ lengths[footed],
            edge_length=lengths[rim].sum() + along_bulwark,
            sharp_length=lengths[rim[sharp[rim]]].sum() + along_bulwark,
            perimeter=lengths[group].sum(),
        )
        patches.append(patch)
    return patches


def _bulwark_feet(hull: Solid, ends: Array, thin: float) -> tuple[Mask, Array]:
    """Which of the edges where a deck meets a wall have the sea close behind them, and their ends moved out to it.

    A wall that is higher than the hull under the deck is deep is the side of an open hold or an open boat.
    """
    middles, nudge = ends.mean(axis=1), 1e-6 * hull.size
    outward = np.cross(ends[:, 1] - ends[:, 0], _UP)
    outward /= np.maximum(np.linalg.norm(outward, axis=1, keepdims=True), nudge)
    thickness = distances_out(hull, middles + nudge * (outward - _UP), outward, THICKEST_BULWARK * thin) + nudge
    is_foot = np.isfinite(thickness)
    if is_foot.any():
        within = middles[is_foot] + outward[is_foot] * thickness[is_foot, None] / 2
        walls = distances_out(hull, within, np.tile(_UP, (len(within), 1)), hull.size)
        is_wall = thickness[is_foot] <= np.maximum(thin, walls)
        is_foot[is_foot] = is_wall & (walls <= within[:, 2] - hull.bounds[0, 2])
    moved = ends[is_foot] + (outward[is_foot] * thickness[is_foot, None])[:, None]
    return is_foot, moved.reshape(-1, 3)


def _tops_bulwark(patch: _Patch, patches: list[_Patch], thickest: float) -> bool:
    """Whether the patch is narrow and lies above the foot of a bulwark, which may lean outwards by up to 45°."""
    if patch.width > thickest or not len(patch.rim) or len(patch.bulwark_feet):
        return False
    feet = np.concatenate([other.bulwark_feet for other in patches]).reshape(-1, 2, 3)
    runs, offsets = feet[:, 1] - feet[:, 0], patch.middle - feet[:, 0]
    shares = np.clip(np.einsum("ij,ij->i", runs, offsets) / np.einsum("ij,ij->i", runs, runs), 0, 1)
    gaps = offsets - shares[:, None] * runs
    return bool(((gaps[:, 2] > 0) & (np.linalg.norm(gaps[:, :2], axis=1) <= thickest + gaps[:, 2])).any())


def _height_share(hull: Solid, point: Array) -> float:
    keel, top = hull.bounds[:, 2]
    return float((point[2] - keel) / (top - keel))


def _is_fin(hull: Solid, patch: _Patch, thin: float) -> bool:
    """Whether the patch is the top of a thin strip on the shell, such as a bilge keel or a belting."""
    widest = _WIDEST_BILGE_KEEL * thin if _height_share(hull, patch.middle) <= _HIGHEST_BILGE_KEEL else thin
    if patch.width > widest or patch.edge_length > _FREEST_FIN * patch.perimeter or len(patch.bulwark_feet):
        return False
    thickest = thin if patch.width <= thin else thin / _WIDEST_BILGE_KEEL
    under = patch.middle - 1e-6 * hull.size * _UP
    return bool(np.isfinite(distances_out(hull, under[None], -_UP[None], thickest)[0]))


def _is_skeg(hull: Solid, patch: _Patch, thin: float) -> bool:
    """Whether the patch is the top of a thin blade that stands out low from an end of the hull."""
    if patch.width > thin or _height_share(hull, patch.middle) > _HIGHEST_RUDDER:
        return False
    across = section(hull, np.array([1.0, 0.0, 0.0]), patch.middle[0])[..., 1]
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
    keel, top = hull.bounds[:, 2]
    pontoons, columns = (section(hull, _UP, z)[..., :2] for z in (0.05 * keel + 0.95 * level, (2 * level + top) / 3))
    count, area = _outline_count(columns, hull.size), _area(columns)
    if count < 2 or not len(pontoons) or area / count > (top - level) ** 2:
        return False
    from scipy.spatial import ConvexHull

    if _area(pontoons) > _FULLEST_PONTOONS * ConvexHull(pontoons.reshape(-1, 2)).volume:
        return False
    above = (section(hull, _UP, z)[..., :2] for z in np.linspace(level, top, 24)[9:-1])
    if any(_outline_count(plan, hull.size) == 1 and _area(plan) > area for plan in above):
        return area >= _LEAST_COLUMNS_UNDER_A_DECK * _area(pontoons)
    return count > 2 and area >= _LEAST_COLUMNS * _area(pontoons)


def _areas_swept(segments: Array) -> Array:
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
    corners = offsets[hull.faces[offsets[hull.faces, 2].min(axis=1) > 1e-9 * hull.size]]
    after = np.roll(corners, -1, axis=1)
    turns = corners[..., 0] * after[..., 1] - corners[..., 1] * after[..., 0]
    return bool(((turns >= 0).all(axis=1) & (turns.sum(axis=1) > 0)).any())
