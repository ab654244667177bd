"""Hydrostatic particulars at one waterplane."""

import numpy as np
from attrs import evolve, frozen

from solvers.common import Array, SolverError
from solvers.geometry.sections import section
from solvers.geometry.solid import Solid
from solvers.hydrostatics.immersion import Hull, Space, earth_axes, prepared

# Single-precision mesh files place a flat deck no better than this share of the hull's size.
_IN_PLANE = 1e-7
# These are shares of the hull's size too: a length that is only rounding, and the least step that is not lost in it.
_ROUNDING = 1e-12
_JUST_BELOW = 1e-14


@frozen
class Datum:
    """What draughts and heights are measured from."""

    baseline: float
    aft_perpendicular: float
    fore_perpendicular: float
    centre_plane: float

    @property
    def midships(self) -> float:
        return (self.aft_perpendicular + self.fore_perpendicular) / 2


@frozen(kw_only=True)
class Particulars:
    """The hydrostatics at one waterplane. None is a figure that does not exist, such as the centre of no area."""

    draught: float
    draught_aft: float
    draught_fore: float
    heel: float
    trim: float
    volume: float
    displacement: float
    waterplane_area: float
    wetted_area: float
    tpc: float
    mct: float
    lcb: float | None = None
    tcb: float | None = None
    kb: float | None = None
    bm_t: float | None = None
    bm_l: float | None = None
    km_t: float | None = None
    km_l: float | None = None
    lcf: float | None = None
    lwl: float | None = None
    bwl: float | None = None
    cb: float | None = None
    cp: float | None = None
    cm: float | None = None
    cwp: float | None = None


def at_draught(solid: Solid, datum: Datum, draught: float, trim: float, water_density: float) -> Particulars:
    """The particulars with no heel, at a draught amidships at which the hull must be in the water."""
    particulars = at_draughts(solid, datum, (draught,), trim, water_density)[0]
    if particulars.volume <= 0:
        lowest = solid.bounds[0, 2] - datum.baseline
        raise SolverError(
            f"the hull is clear of the water at a draught of {draught:.6g} m: "
            f"its lowest point is {lowest:.6g} m above the baseline"
        )
    return particulars


def at_draughts(
    solid: Solid, datum: Datum, draughts: tuple[float, ...], trim: float, water_density: float
) -> tuple[Particulars, ...]:
    """The particulars with no heel, at each draught amidships."""
    up = earth_axes(np.zeros(1), np.array([trim]))[0, 2]
    marks = np.array([(datum.midships, datum.centre_plane, datum.baseline + draught) for draught in draughts])
    levels = (marks - prepared(solid).centre) @ up
    return tuple(at_level(solid, datum, 0.0, trim, float(level), water_density) for level in levels)


def at_level(
    solid: Solid,
    datum: Datum,
    heel: float,
    trim: float,
    level: float,
    water_density: float,
    flooded: tuple[Space, ...] = (),
) -> Particulars:
    """The particulars at a waterplane. `level` is the height of the water above the centre of the hull's box.

    BM = I / V, with I the waterplane's inertia about its own centre, and KM = KB + BM.
    """
    hull = prepared(solid, flooded)
    axes = earth_axes(np.array([heel]), np.array([trim]))[0]
    up = axes[2]
    # The hull is cut below any face that lies in the waterplane, and a thin layer makes up the rest.
    cut_level = _below_flat_faces(hull, up, level)
    wet = hull.immerse(axes[None], np.array([cut_level]))
    area = float(wet.waterplane_area[0])
    layer_volume = area * (level - cut_level)
    volume = float(wet.volume[0]) + layer_volume
    flotation = np.array([*wet.flotation[0], level])

    def without_rounding(length: float) -> float:
        return 0.0 if abs(length) < _ROUNDING * hull.size else float(length)

    def draught_at(x: float) -> float:
        keel = np.array([x, datum.centre_plane, datum.baseline])
        return without_rounding((level - up @ (keel - hull.centre)) / up[2])

    length = datum.fore_perpendicular - datum.aft_perpendicular
    particulars = Particulars(
        draught=draught_at(datum.midships),
        draught_aft=draught_at(datum.aft_perpendicular),
        draught_fore=draught_at(datum.fore_perpendicular),
        heel=heel,
        trim=trim,
        volume=volume,
        displacement=volume * water_density,
        waterplane_area=area,
        wetted_area=float(wet.wetted_area[0]),
        tpc=area * water_density,
        mct=float(wet.longitudinal_inertia[0]) * water_density / length,
    )
    if wet.volume[0] > 0:
        x, y, z = hull.centre + (wet.volume_moment[0] + layer_volume * flotation) @ axes / volume
        kb = z - datum.baseline
        bm_t = wet.transverse_inertia[0] / volume
        bm_l = wet.longitudinal_inertia[0] / volume
        particulars = evolve(
            particulars,
            lcb=without_rounding(x),
            tcb=without_rounding(y),
            kb=without_rounding(kb),
            bm_t=float(bm_t),
            bm_l=float(bm_l),
            km_t=float(kb + bm_t * up[2]),
            km_l=float(kb + bm_l * up[2]),
        )
    if area > 0:
        centre_height = up @ hull.centre
        particulars = evolve(particulars, lcf=without_rounding(hull.centre[0] + flotation @ axes[:, 0]))
        particulars = _with_waterline(particulars, solid, axes, cut_level + centre_height)
        if particulars.draught > 0:
            midship_area = _wet_section_area(solid, datum.midships, up, level + centre_height)
            particulars = _with_form_coefficients(particulars, midship_area)
    return particulars


def _with_waterline(particulars: Particulars, solid: Solid, axes: Array, water_height: float) -> Particulars:
    """The particulars with the waterline's length and breadth, and C_WP = A_W / (L B)."""
    waterline = section(solid, axes[2], water_height).reshape(-1, 3)
    lwl, bwl = np.ptp(waterline @ axes[:2].T, axis=0)
    return evolve(particulars, lwl=float(lwl), bwl=float(bwl), cwp=float(particulars.waterplane_area / (lwl * bwl)))


def _with_form_coefficients(particulars: Particulars, midship_area: float) -> Particulars:
    """The particulars with C_B = V / (L B T), C_M = A_M / (B T) and C_P = V / (A_M L)."""
    lwl, bwl = np.array([particulars.lwl, particulars.bwl])
    volume = particulars.volume
    draught = particulars.draught
    return evolve(
        particulars,
        cb=float(volume / (lwl * bwl * draught)),
        cm=float(midship_area / (bwl * draught)),
        cp=float(volume / (midship_area * lwl)) if midship_area > 0 else None,
    )


def _below_flat_faces(hull: Hull, up: Array, level: float) -> float:
    """A level at which each face in the waterplane is dry, whichever way rounding has moved its corners."""
    lowest = level
    for solid in hull.solids:
        heights = (solid.vertices - hull.centre) @ up
        is_near = np.abs(heights - level) <= _IN_PLANE * hull.size
        if is_near.any():
            in_plane = solid.faces[is_near[solid.faces].all(axis=1)]
            lowest = min(lowest, float(heights[in_plane].min(initial=np.inf)) - _JUST_BELOW * hull.size)
    return lowest


def _wet_section_area(solid: Solid, x: float, up: Array, water_height: float) -> float:
    """The area under water of the section at `x`: its outline's depth, integrated along the waterline."""
    segments = section(solid, np.array([1.0, 0, 0]), x)
    slant = float(np.hypot(up[1], up[2]))
    depths = (water_height - segments @ up) / slant
    widths = (segments[:, 1] - segments[:, 0]) @ np.array([0, up[2], -up[1]]) / slant
    deep = depths.max(axis=1)
    shallow = depths.min(axis=1)
    crossing = (shallow < 0) & (deep > 0)
    # Of a segment that crosses the water, only a triangle is wet.
    mean_if_crossing = deep**2 / (2 * np.where(crossing, deep - shallow, 1))
    mean_depths = np.where(crossing, mean_if_crossing, np.maximum(depths.mean(axis=1), 0))
    return float(widths @ mean_depths)
