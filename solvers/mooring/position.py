"""Where a moored vessel comes to rest, in six degrees of freedom, for many cases at once.

A position is the reference point's place in earth axes, then heel, trim and yaw. Loads and stiffness matrices are about
that point, in level axes that turn with the yaw.
"""

from collections.abc import Sequence

import numpy as np
from attrs import frozen

from solvers.common import GRAVITY, Array, Indices, Mask, Point, SolverError
from solvers.hydrostatics.at_level import level_waterline
from solvers.hydrostatics.floating import Body
from solvers.hydrostatics.immersion import earth_axes
from solvers.mooring.balance import Balance, Flotation, VesselLoads
from solvers.mooring.lines import Mooring
from solvers.mooring.spread import about_vertical, spread_of
from solvers.mooring.weather import SteadyLoads, Weather

# A case is at rest when its step is less than this share of half the hull's size, and also less than a share of the
# step allowed, which shows that it is not merely held back.
_TOLERANCE = 1e-8
_ROUGH_TOLERANCE = 1e-3
_UNHINDERED_SHARE = 0.1
# In radians. Over this, buoyancy is linear to within the tolerance.
_NEARBY = 3e-5
_MOST_STEPS = 400

# The longest step: a share of the longest line, a share of the hull's depth, and angles in radians.
_LEVEL_STRIDE = 0.5
_HEAVE_STRIDE = 0.25
_TILT_STRIDE = 0.1
_YAW_STRIDE = 0.5
# Trust is the share of that which is allowed. A case whose trust falls to the least is stuck.
_FIRST_TRUST = 0.5
_LEAST_TRUST = 1e-12

# As shares of the weight over the hull's size: the stiffness that keeps a free motion still, and that which is
# unstable.
_LEAST_STIFFNESS = 1e-10
_UNSTABLE = -1e-7
# A negative stiffness is outweighed by this many times itself, so that the step goes with the load.
_OUTWEIGHING = 1.5
# An unstable case whose step is within this many tolerances is pushed off, by a share of the step allowed.
_STALLED = 100
_PUSH = 0.1

_CAPSIZED = np.radians(80)
# A vessel is adrift beyond this many times the distance at which any line could hold it.
_ADRIFT = 3
# A vessel too heavy to float starts with this share of its hull under water.
_MOST_IMMERSED = 0.999
_NO_REST = "the search finds no steady position; the vessel may swing to and fro on its mooring"


@frozen(eq=False)
class Moored:
    """A floating body on its mooring."""

    body: Body
    reference: Point
    """The point, in vessel axes, that positions and loads refer to."""
    mooring: Mooring

    def to_earth(self, positions: Array, points: Array) -> Array:
        return placed(positions, self.reference, points)

    def frame(self, position: Array) -> tuple[Array, Array]:
        """The vessel's origin in one position, and its three axes as the rows of a matrix, all in earth axes."""
        points = self.to_earth(position[None], np.vstack([np.zeros(3), np.eye(3)]))[0]
        return points[0], points[1:] - points[0]


def placed(positions: Array, reference: Point, points: Array) -> Array:
    """The places in earth axes, as (position, point, 3), of points that are given in vessel axes."""
    axes = about_vertical(positions[:, 5]) @ earth_axes(positions[:, 3], positions[:, 4])
    return positions[:, None, :3] + (points - reference) @ axes.swapaxes(1, 2)


@frozen(eq=False, kw_only=True)
class Rest:
    """Where the vessel comes to rest in each case."""

    positions: Array
    balance: Balance
    failures: tuple[str, ...]
    """For each case, why it has no position; empty if it has one."""


def holding_of(mooring: Mooring, lost: Sequence[Sequence[int]]) -> Mask:
    """(case, line): the lines that hold, from the numbers of those that are lost in each case."""
    line_numbers = range(len(mooring.lines))
    return np.array([[number not in lost_in_case for number in line_numbers] for lost_in_case in lost])


def upright_waterline(body: Body) -> float:
    """The height of the water above the centre of the hull, with the body upright and free of its lines."""
    return level_waterline(body.hull, body.flooded, body.volume, _MOST_IMMERSED) - body.buoyant.centre[2]


def calm_position(vessel: Moored) -> Array:
    """The position of rest with every line, and no weather. The vessel starts upright, with the earth's axes."""
    x, y, z = vessel.reference
    height = z - vessel.body.buoyant.centre[2] - upright_waterline(vessel.body)
    start = np.array([[x, y, height, 0, 0, 0]])
    rest = settle(vessel, _no_weather(), holding_of(vessel.mooring, [()]), start)
    if rest.failures[0]:
        raise SolverError(f"in calm water, {rest.failures[0]}")
    return rest.positions[0]


def balance_in_calm(vessel: Moored, position: Array) -> Balance:
    """The balance in one position, with every line and no weather."""
    loads = VesselLoads(
        flotation=Flotation(vessel.body, vessel.reference, position[None]),
        spread=spread_of(vessel.mooring),
        holding=holding_of(vessel.mooring, [()]),
        steady=_no_weather(),
    )
    return loads.balance(np.zeros(1, dtype=np.int64), position[None])


def _no_weather() -> SteadyLoads:
    return SteadyLoads([Weather()], wind=None, current=None)


def settle(vessel: Moored, loads: SteadyLoads, holding: Mask, start: Array, roughly: bool = False) -> Rest:
    """The first stable rest that each case reaches from its start. `start` is (case, 6), and `holding` (case, line).

    This is Newton's method, held back so that the vessel moves with its load, as through treacle. Each step solves

        (K + D) δ = F,

    for the unbalanced load F and its stiffness K. The diagonal drag D is |F| over the step that is allowed, so it
    fades as the balance nears. `roughly` takes buoyancy to be linear about the start, for a quick first guess.
    """
    all_loads = VesselLoads(
        flotation=Flotation(vessel.body, vessel.reference, start, linear_within=np.inf if roughly else _NEARBY),
        spread=spread_of(vessel.mooring),
        holding=holding,
        steady=loads,
    )
    return _Search(vessel, all_loads, start, _ROUGH_TOLERANCE if roughly else _TOLERANCE).run()


class _Search:
    """The state of `settle`. In its steps and loads, a rotation is the distance that it moves the hull's end."""

    def __init__(self, vessel: Moored, loads: VesselLoads, start: Array, tolerance: float) -> None:
        self._vessel = vessel
        self._loads = loads
        self._start = start

        hull = vessel.body.buoyant
        lines = vessel.mooring.lines
        longest_line = max(line.length for line in lines)
        farthest_anchor = max(np.hypot(*line.anchor) for line in lines)
        self._adrift = _ADRIFT * (longest_line + hull.size + farthest_anchor)
        self._radius = hull.size / 2
        self._units = np.repeat([1, self._radius], 3)
        self._tolerance = tolerance * self._radius
        self._stiffness_scale = vessel.body.mass * GRAVITY / hull.size
        level = _LEVEL_STRIDE * longest_line
        tilt = _TILT_STRIDE * self._radius
        self._strides = np.array([level, level, _HEAVE_STRIDE * hull.depth, tilt, tilt, _YAW_STRIDE * self._radius])

        self._positions = start.copy()
        self._balance = loads.balance(np.arange(len(start)), self._positions)
        self._trust = np.full(len(start), _FIRST_TRUST)
        self._failures = [_NO_REST] * len(start)

    def run(self) -> Rest:
        active = np.arange(len(self._start))
        for _ in range(_MOST_STEPS):
            active = self._advance(active)
            if not len(active):
                break
        failures = tuple(
            cause or _aground(self._vessel, position)
            for cause, position in zip(self._failures, self._positions, strict=True)
        )
        return Rest(positions=self._positions, balance=self._balance, failures=failures)

    def _advance(self, active: Indices) -> Indices:
        """Try one step in each active case. Returns those that are still moving."""
        force = self._balance.unbalanced[active] / self._units
        stiffness = self._balance.stiffness[active] / self._units / self._units[:, None]
        allowed = self._trust[active, None] * self._strides
        step, unstable = self._newton_step(force, stiffness, allowed)
        share_of_allowed = np.abs(step / allowed).max(axis=1)

        at_rest = (np.abs(step).max(axis=1) <= self._tolerance) & (share_of_allowed < _UNHINDERED_SHARE) & ~unstable
        for case in active[at_rest]:
            self._failures[case] = ""
        going = ~at_rest & (self._trust[active] > _LEAST_TRUST)
        moving = active[going]
        if not len(moving):
            return moving

        self._try_step(moving, force[going], step[going], share_of_allowed[going])
        self._note_losses(moving)
        return np.array([case for case in moving if self._failures[case] == _NO_REST], dtype=np.int64)

    def _newton_step(self, force: Array, stiffness: Array, allowed: Array) -> tuple[Array, Mask]:
        """The step of each case, and whether its position is unstable."""
        softest = np.linalg.eigvals(stiffness).real.min(axis=1)
        unstable = softest < _UNSTABLE * self._stiffness_scale
        drag = np.abs(force) / allowed
        # Surge and sway share one drag, so that the step does not depend on the axes.
        drag[:, :2] = np.hypot(drag[:, 0], drag[:, 1])[:, None]
        drag += (_LEAST_STIFFNESS * self._stiffness_scale + _OUTWEIGHING * np.maximum(-softest, 0))[:, None]
        step = np.linalg.solve(stiffness + drag[:, :, None] * np.eye(6), force[..., None])[..., 0].astype(float)

        # Balanced but unstable, as on an exact line of symmetry: it is pushed off.
        stalled = unstable & (np.abs(step).max(axis=1) <= _STALLED * self._tolerance)
        for case in np.flatnonzero(stalled):
            step[case] = _push_along_softest_mode(stiffness[case], allowed[case])
        return step, unstable

    def _try_step(self, cases: Indices, force: Array, step: Array, share_of_allowed: Array) -> None:
        """Take each step that helps, and trust the next more. Where one does not, trust the next less."""
        step = step / np.maximum(share_of_allowed, 1)[:, None]
        moved = _moved(self._positions[cases], step / self._units)
        trial = self._loads.balance(cases, moved, near=self._balance.line_forces[cases])
        force_after = _turned(trial.unbalanced, step[:, 5] / self._radius) / self._units

        loads_do_work = np.sum((force + force_after) * step, axis=1) >= 0
        less_is_left = self._size_of(force_after) < self._size_of(force)
        helps = loads_do_work | less_is_left

        trust = self._trust[cases]
        self._trust[cases] = np.where(helps, np.minimum(2 * trust, 1), trust * np.minimum(share_of_allowed, 1) / 2)
        self._positions[cases[helps]] = moved[helps]
        self._balance.replace(cases[helps], trial, helps)

    def _size_of(self, force: Array) -> Array:
        return np.linalg.norm(force * self._strides, axis=1)

    def _note_losses(self, cases: Indices) -> None:
        """Give its cause to each case that has gone too far to come to rest. Of two causes, the later counts."""
        positions = self._positions[cases]
        travel = positions - self._start[cases]
        height = positions[:, 2]
        losses = {
            "no line holds the vessel, and it drifts away": np.hypot(travel[:, 0], travel[:, 1]) > self._adrift,
            "the vessel capsizes": np.abs(positions[:, 3:5]).max(axis=1) > _CAPSIZED,
            "the vessel sinks": height < -self._vessel.mooring.depth - self._vessel.body.buoyant.size,
            "the forces lift the vessel out of the water": height > self._adrift,
        }
        for cause, is_lost in losses.items():
            for case in cases[is_lost]:
                self._failures[case] = cause


def _push_along_softest_mode(stiffness: Array, allowed: Array) -> Array:
    values, vectors = np.linalg.eig(stiffness)
    mode = vectors[:, values.real.argmin()].real
    shares = mode / allowed
    return _PUSH * mode / shares[np.abs(shares).argmax()]


def _turned(vectors: Array, angles: Array) -> Array:
    """Loads or motions, (case, 6), turned about the vertical."""
    return (vectors.reshape(-1, 2, 3) @ about_vertical(angles).swapaxes(1, 2)).reshape(-1, 6)


def _moved(positions: Array, step: Array) -> Array:
    """The positions after six small motions, which are in the level axes that turn with the vessel."""
    trim = positions[:, 4]
    heeling = step[:, 3] / np.cos(trim)
    moved = positions.copy()
    moved[:, :3] += _turned(step, positions[:, 5])[:, :3]
    moved[:, 3] += heeling
    moved[:, 4] += step[:, 4]
    moved[:, 5] += step[:, 5] + heeling * np.sin(trim)
    return moved


def _aground(vessel: Moored, position: Array) -> str:
    """Why the seabed rules a position out; empty if it does not."""
    mooring = vessel.mooring
    up = earth_axes(position[3:4], position[4:5])[0, 2]
    origin_above_seabed = position[2] + mooring.depth - up @ vessel.reference
    if origin_above_seabed + (vessel.body.hull.vertices @ up).min() < 0:
        return "the vessel would stand on the seabed"
    for line in mooring.lines:
        if origin_above_seabed + up @ line.fairlead < 0:
            return f"the fairlead of `{line.name}` would lie below the seabed"
    return ""
