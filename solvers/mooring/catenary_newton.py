"""Newton's method for plain heavy lines that rise from the seabed. It is quick, but may not converge."""

from typing import NamedTuple

import numpy as np

from solvers.common import Array, Indices
from solvers.mooring.arcs import arcs, lost_to_friction, shortening
from solvers.mooring.catenary_problems import SLACK, CatenaryProblems

_MOST_STEPS = 12
# The last step is applied, so what remains is of the order of this squared.
_LAST_STEP = 1e-6
# One step may change a tension by a factor of five at most, so that it stays positive.
_MOST_GROWTH = 4
_LEAST_FACTOR = 0.2
# The first vertical tension is at least this share of the line's load.
_LEAST_VERTICAL = 1e-6


class _Step(NamedTuple):
    """A step of Newton's method, and two of the slopes that gave it. Every array is (problem,)."""

    horizontal: Array
    vertical: Array
    """As shares of the fairlead's two tensions."""
    give: Array
    flattening: Array
    """As in `Arcs`, for the whole line."""


def try_newton(problems: CatenaryProblems) -> Indices:
    """Solve what problems it can, for both of the fairlead's tensions together. Returns those that are left."""
    properties = problems.properties
    everything = np.arange(len(problems.span))
    if properties.turns > 1 or properties.is_crest[0]:
        return everything

    rising_arcs = problems.arc_figures[:, len(properties.length) :]
    spare_length = problems.length - problems.span
    rises_from_seabed = problems.starts_touching & ~problems.ends_touching
    # A line that can hang straight down and still have length to spare is slack.
    hopeless = ~rises_from_seabed | (spare_length >= problems.height)

    horizontal = problems.horizontal
    vertical = np.maximum(problems.weight - problems.support[1], _LEAST_VERTICAL * problems.load)
    with np.errstate(all="ignore"):
        for _ in range(_MOST_STEPS):
            step = _step(problems, rising_arcs, spare_length, horizontal, vertical)
            horizontal = _stepped(horizontal, step.horizontal)
            vertical = _stepped(vertical, step.vertical)
            converged = np.maximum(np.abs(step.horizontal), np.abs(step.vertical)) < _LAST_STEP
            if (hopeless | converged).all():
                break
        solved = rises_from_seabed & converged & (horizontal > SLACK * problems.load)
        problems.horizontal = np.where(solved, horizontal, problems.horizontal)
        problems.support[0, solved] = 0
        problems.support[1, solved] = (problems.weight - vertical)[solved]
        problems.support_by_tension[1, solved] = -(step.flattening / step.give)[solved]
        problems.support_by_height[1, solved] = -1 / step.give[solved]
    return everything[~solved]


def _step(problems: CatenaryProblems, figures: Array, spare_length: Array, horizontal: Array, vertical: Array) -> _Step:
    """The changes δH and δV that would bring the line's end to the fairlead, if it moved in proportion to them.

    They solve these two equations:

        span_by_tension δH − span_by_support δV = −span_error
             −flattening δH +            give δV = −height_error
    """
    support = problems.weight - vertical
    hanging = arcs(figures, np.ones(1), support, horizontal)
    shortfall, easing = shortening(hanging, figures, horizontal)
    give = hanging.give.sum(axis=0)
    flattening = hanging.flattening.sum(axis=0)

    height_error = hanging.rise.sum(axis=0) - problems.height
    span_error = spare_length + horizontal * problems.compliance - shortfall
    span_by_tension = problems.compliance + easing
    span_by_support = flattening
    if problems.has_friction:
        lost = lost_to_friction(figures, hanging.length, support, horizontal, problems.friction)
        span_error = span_error - lost.length
        span_by_tension = span_by_tension - lost.by_tension
        span_by_support = span_by_support - lost.by_support

    determinant = span_by_tension * give - span_by_support * flattening
    return _Step(
        horizontal=-(span_error * give + height_error * span_by_support) / (determinant * horizontal),
        vertical=-(height_error * span_by_tension + span_error * flattening) / (determinant * vertical),
        give=give,
        flattening=flattening,
    )


def _stepped(tension: Array, share: Array) -> Array:
    return tension * np.maximum(1 + np.minimum(share, _MOST_GROWTH), _LEAST_FACTOR)
