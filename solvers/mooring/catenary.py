"""The elastic catenary between a flat seabed and the surface, for many lines and positions at once.

For one horizontal tension the line's heights are a convex problem. Walk it from the anchor under one support, and stop
it at the seabed or the surface wherever it would pass through: its end height then falls steadily with the support, so
a bracketed search finds the support of the last free span. The same search, ended at the last place where the line
touched, gives the span before, and so on. The line's reach grows steadily with the horizontal tension, which a second
bracketed search finds. Both always converge. Plain heavy lines are first tried by Newton's method, which is quicker.
"""

from collections.abc import Sequence

import numpy as np
from attrs import evolve, fields, frozen

from solvers.common import Array, Indices
from solvers.mooring.arcs import LineProperties, arcs, held_by_friction, shortening
from solvers.mooring.lines import Line
from solvers.numerics.roots import bracketed_roots

_TOLERANCE = 1e-9
# A line is slack when its horizontal tension is this share of its weight.
_SLACK = 1e-10
_NEWTON_STEPS = 12
# Newton's last step is applied, so what remains is of the order of this squared.
_LAST_STEP = 1e-6


@frozen(eq=False)
class CatenarySolution:
    """Every array ends in an axis of problems. Vertical tension is positive where the line rises to the fairlead."""

    horizontal: Array
    vertical: Array
    """The parts of the tension, by end (the anchor's first) and by segment."""
    free: Array
    """The lengths of each segment's two arcs. What is left between them lies on the seabed or the surface."""
    lying: Array
    """The length of each segment that is on the seabed."""
    stiffness: Array
    """How the fairlead's horizontal and vertical tensions grow with its span and its height."""
    swing: Array
    """The stiffness across the line's plane."""
    surfaced: Array
    """1 where a buoy or a floating segment is at the surface, and 2 where a buoy is lifted clear of the water."""

    @property
    def grounded(self) -> Array:
        return self.lying.sum(axis=0)


class Catenaries:
    """Lines with one `arcs.pattern`."""

    def __init__(self, lines: Sequence[Line], depth: float, friction: float) -> None:
        self.lines, self.depth, self.friction, self.make_up = lines, depth, friction, LineProperties(lines)

    def solve(self, which: Indices, span: Array, height: Array, near: Array | None = None) -> CatenarySolution:
        """For the lines numbered `which`, with heights above the seabed. `near` guesses the two fairlead tensions."""
        problems = _Problems(self, which, span, np.maximum(height, 0), near)
        unsolved = problems.try_newton()
        if len(unsolved):
            problems.search(unsolved)
        hang = problems.hang()
        self._lift_buoys(hang, problems)
        return hang

    def _lift_buoys(self, hang: CatenarySolution, problems: "_Problems") -> None:
        """The surface can take away no more than all of a buoy's lift. Past that, the line carries it in the air."""
        make_up, settled = self.make_up, np.zeros(len(problems.which), dtype=bool)
        for joint in np.flatnonzero(make_up.is_buoy[make_up.joint_turns])[::-1]:
            turn, lift = make_up.joint_turns[joint], -make_up.joints[joint + 1, problems.which]
            lifted = ~settled & (problems.support[turn] - problems.support[turn + 1] > lift * (1 + 1e-6))
            settled |= lifted
            for number in np.unique(problems.which[lifted]):
                line, chosen = self.lines[number], np.flatnonzero(lifted & (problems.which == number))
                bare = evolve(line, joints=(*line.joints[:joint], 0.0, *line.joints[joint + 1 :]))
                again = Catenaries([bare], self.depth, self.friction).solve(
                    0 * chosen, problems.span[chosen], problems.height[chosen]
                )
                for part in fields(CatenarySolution):
                    getattr(hang, part.name)[..., chosen] = getattr(again, part.name)
                hang.surfaced[chosen] = 2


class _Problems:
    def __init__(self, lines: Catenaries, which: Indices, span: Array, height: Array, near: Array | None) -> None:
        self.make_up = make_up = lines.make_up
        self.which, self.span, self.height = which, span, height
        self.properties, self.carried = make_up.properties.take(which, axis=2), make_up.carried.take(which, axis=2)
        self.length, self.compliance = make_up.length.sum(axis=0)[which], make_up.compliance[which]
        self.load, self.start = make_up.load[which], make_up.anchor_height[which]
        # Weight in air is not known, so a floating rope is let rise as high as an end that is above the water.
        ceiling = np.where(
            make_up.is_buoy[:, None], lines.depth, np.maximum(lines.depth, np.maximum(height, self.start))
        )
        self.bounds = ceiling * (make_up.leg_signs[:-1, None] > 0)
        self.starts_touching = np.abs(self.start - self.bounds[0]) <= _TOLERANCE * self.length
        self.ends_touching = np.abs(height - self.bounds[-1]) <= _TOLERANCE * self.length
        self.has_friction = lines.friction > 0 and len(make_up.from_anchor) > 0
        self.friction = lines.friction * self.starts_touching * self.has_friction
        self.reach = make_up.stiffest[which] * (lines.depth + height + self.start) + 2 * self.load

        horizontal, vertical = self._guess() if near is None else near
        self.horizontal = np.maximum(horizontal, _SLACK * self.load)
        self.support = np.tile(self.carried[1, -1] - vertical, (make_up.turns + 1, 1))
        self.by_tension, self.by_height = np.zeros((2, *self.support.shape))
        """How each leg's support grows with the horizontal tension, and with the fairlead's height."""
        self.slack = np.zeros(len(which), dtype=bool)

    def _guess(self) -> tuple[Array, Array]:
        """That of a uniform line: lying on the seabed, or nearly taut."""
        weight, span, height = self.load / self.length, self.span, np.maximum(self.height, 1e-3 * self.length)
        chord, spare = np.hypot(span, self.height - self.start), np.maximum(self.length - span, 1e-3 * height)
        lying = 2 / 9 * weight * height**3 / spare**2 * np.maximum(1 - (spare / height) ** 1.5, 1e-3)
        sagging = np.cbrt((weight * span) ** 2 * self.length / self.compliance / 24)
        pull = np.maximum(chord - self.length, 0) / self.compliance
        tension = pull + sagging**1.5 / np.sqrt(
            sagging + 2 * np.maximum(self.length - chord, 0) / self.compliance + 1e-300
        )
        horizontal = np.minimum(tension * span / np.maximum(chord, 1e-300), lying + 2 * pull + sagging * (pull > 0))
        hanging = np.sqrt(weight * height * (weight * height + 2 * horizontal))
        taut = tension * self.height / np.maximum(chord, 1e-300) + self.load / 2
        return horizontal, np.where(hanging > self.load, taut, hanging)

    def try_newton(self) -> Indices:
        """On both tensions together. Gives the problems that are left."""
        everything = np.arange(len(self.which))
        if self.make_up.turns > 1 or self.make_up.leg_signs[0] > 0:
            return everything
        rising = self.properties[:, len(self.make_up.length) :]
        total, flat = self.carried[1, -1], self.length - self.span
        horizontal, vertical = self.horizontal, np.maximum(total - self.support[1], 1e-6 * self.load)
        possible = self.starts_touching & ~self.ends_touching
        # A line that can hang straight down and still have length to spare is slack.
        hopeless = ~possible | (flat >= self.height)
        with np.errstate(all="ignore"):
            for _ in range(_NEWTON_STEPS):
                found = arcs(rising, np.ones(1), total - vertical, horizontal)
                short, easing = shortening(found, rising, horizontal)
                give, flattening = found.give.sum(axis=0), found.flattening.sum(axis=0)
                across, along, lean = flat + horizontal * self.compliance - short, self.compliance + easing, flattening
                if self.has_friction:
                    lost = held_by_friction(rising, found.length, total - vertical, horizontal, self.friction)
                    across, along, lean = across - lost[0], along - lost[1], lean - lost[2]
                up, determinant = found.rise.sum(axis=0) - self.height, along * give - lean * flattening
                first = -(across * give + up * lean) / (determinant * horizontal)
                second = -(up * along + across * flattening) / (determinant * vertical)
                size = np.maximum(np.abs(first), np.abs(second))
                horizontal = horizontal * np.maximum(1 + np.minimum(first, 4), 0.2)
                vertical = vertical * np.maximum(1 + np.minimum(second, 4), 0.2)
                if (hopeless | (size < _LAST_STEP)).all():
                    break
            done = possible & (size < _LAST_STEP) & (horizontal > _SLACK * self.load)
            self.horizontal = np.where(done, horizontal, self.horizontal)
            self.support[:, done] = 0
            self.support[1, done] = (total - vertical)[done]
            self.by_tension[1, done], self.by_height[1, done] = -(flattening / give)[done], -1 / give[done]
        return everything[~done]

    def search(self, chosen: Indices) -> None:
        def excess(logarithm: Array, active: Indices) -> tuple[Array, Array]:
            some, horizontal = chosen[active], np.exp(logarithm)
            change = np.clip(horizontal - self.horizontal[some], -horizontal, self.horizontal[some])
            self.support[:, some] += self.by_tension[:, some] * change
            self.horizontal[some] = horizontal
            self._find_supports(some)
            reach, rate, _, _ = self._reach(some)
            return reach - self.span[some], rate * horizontal

        load = self.load[chosen]
        lowest = np.log(_SLACK * load)
        highest = np.log(1.01 * self.span[chosen] / self.compliance[chosen] + (1 + self.friction[chosen]) * load)
        spare = self.length[chosen] - self.span[chosen] >= self.height[chosen] + self.start[chosen]
        start = np.clip(
            np.log(self.horizontal[chosen]), lowest, np.where(spare & (self.make_up.turns == 1), lowest, highest)
        )
        self.slack[chosen] = bracketed_roots(excess, lowest, highest, _TOLERANCE, start, or_lowest=True) <= lowest

    def _find_supports(self, some: Indices) -> None:
        """Span by span, from the fairlead back."""
        turns = self.make_up.turns
        ends = turns - self.ends_touching[some]
        self.support[turns, some[ends < turns]] = self.carried[1, -1, some[ends < turns]]
        for leg in range(turns, -1, -1):
            here = np.flatnonzero(ends == leg)
            if leg == 0:
                touching = some[here[self.starts_touching[some[here]]]]
                self.support[0, touching] = self.by_tension[0, touching] = self.by_height[0, touching] = 0
                here = here[~self.starts_touching[some[here]]]
            if len(here):
                ends[here] = self._find_span(some[here], leg)

    def _find_span(self, some: Indices, last: int) -> Indices:
        """The support under which leg `last` ends where it must. Gives the turn at which that span starts, or -1."""
        make_up, count = self.make_up, np.searchsorted(self.make_up.legs, last, side="right")
        properties, in_leg = self.properties[:, :count].take(some, axis=2), make_up.in_leg[: last + 1, :count]
        horizontal, bounds, start = self.horizontal[some], self.bounds[:, some], self.start[some]
        target = self.height[some] if last == make_up.turns else bounds[last]
        scale, signs = self.load[some] + horizontal, make_up.signs[:count]
        touched, gives, flattenings = np.zeros(len(some), dtype=np.int64), np.ones(len(some)), np.zeros(len(some))

        def excess(lift: Array, active: Indices) -> tuple[Array, Array]:
            found = arcs(properties.take(active, axis=2), signs, -scale[active] * np.sinh(lift), horizontal[active])
            rises, give, flattening = (
                in_leg @ (signs * found.rise),
                in_leg @ found.give,
                in_leg @ (signs * found.flattening),
            )
            level, touch = start[active] + rises[0], np.full(len(active), -1)
            for turn in range(last):
                free = make_up.leg_signs[turn] * (level - bounds[turn, active]) <= 0
                level, touch = (
                    np.where(free, level, bounds[turn, active]) + rises[turn + 1],
                    np.where(free, touch, turn),
                )
                give[turn + 1] += give[turn] * free
                flattening[turn + 1] += flattening[turn] * free
            touched[active], gives[active], flattenings[active] = touch, give[last], flattening[last]
            return level - target[active], give[last] * scale[active] * np.cosh(lift)

        farthest = np.arcsinh(self.reach[some] / scale)
        first = np.clip(np.arcsinh(-self.support[last, some] / scale), -farthest, farthest)
        support = -scale * np.sinh(bracketed_roots(excess, -farthest, farthest, _TOLERANCE / 10, first))
        yielding = np.divide(1, gives, out=np.zeros(len(some)), where=gives > 0)
        for leg in range(last + 1):
            within = touched < leg
            self.support[leg, some[within]] = support[within]
            self.by_tension[leg, some[within]] = -(flattenings * yielding)[within]
            self.by_height[leg, some[within]] = -yielding[within] * (last == make_up.turns)
        return touched

    def _reach(self, some: Indices | slice) -> tuple[Array, Array, Array, Array]:
        """The span, its rates with the horizontal tension and with the fairlead's height, and the arcs' lengths."""
        make_up, horizontal, properties = self.make_up, self.horizontal[some], self.properties[:, :, some]
        found = arcs(properties, make_up.signs, self.support[:, some][make_up.legs], horizontal)
        short, easing = shortening(found, properties, horizontal)
        reach, rate = self.length[some] + horizontal * self.compliance[some] - short, self.compliance[some] + easing
        lean = make_up.in_leg @ (make_up.signs * found.flattening)
        if self.has_friction:
            lying = make_up.from_anchor
            lost = held_by_friction(
                properties[:, lying], found.length[lying], self.support[1, some], horizontal, self.friction[some]
            )
            reach, rate, lean[1] = reach - lost[0], rate - lost[1], lean[1] - lost[2]
        rate = rate + (lean * self.by_tension[:, some]).sum(axis=0)
        return reach, rate, (lean * self.by_height[:, some]).sum(axis=0), found.length

    def hang(self) -> CatenarySolution:
        make_up, horizontal = self.make_up, self.horizontal
        reach, rate, by_height, lengths = self._reach(slice(None))
        swing = horizontal / np.where(reach > 1e-7 * self.length, reach, horizontal * rate)
        # Slack, it is as stiff along its plane as across: not at all, unless it is a taut and upright tether.
        along = np.where(self.slack | (rate <= 0), swing, 1 / np.where(rate > 0, rate, 1))
        lean = -by_height * along * ~self.slack
        stiffness = np.array(
            [
                [along, lean],
                [-self.by_tension[-1] * along * ~self.slack, -self.by_tension[-1] * lean - self.by_height[-1]],
            ]
        )
        first, second = (self.carried - self.support[make_up.legs[arc]] for arc in make_up.segment_arcs)
        signs = make_up.segment_signs
        vertical = signs * (np.minimum(signs * first, 0) + np.maximum(signs * second, 0))
        parts = np.broadcast_to(horizontal * ~self.slack, vertical.shape).copy()
        if self.has_friction:
            lying = len(make_up.from_anchor)
            held = self.friction * np.maximum(self.support[1] - self.carried[:, :lying], 0)
            parts[:, :lying] = np.maximum(parts[:, :lying] - held, 0)
        free = lengths[make_up.segment_arcs]
        lying_flat = make_up.length.take(self.which, axis=1) - free.sum(axis=0)
        grounded = np.where((signs > 0) & (lying_flat > _TOLERANCE * self.length), lying_flat, 0)
        held_down = (make_up.leg_signs[:-1, None] > 0) & (np.diff(self.support, axis=0) < -1e-7 * self.load)
        return CatenarySolution(parts, vertical, free, grounded, stiffness, swing, held_down.any(axis=0).astype(float))
