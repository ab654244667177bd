"""A rough measure of how much a line's own drag and inertia add to its tension. It changes no result.

A sagging line gives way in two ways, one after the other: it stretches, with the stiffness EA/L, and it straightens.
Straightening by u moves it sideways through the water by u φ(s), which drag and inertia resist. So for a harmonic
motion X of the fairlead along the line,

    T = (EA/L) (X − u) = (k − ω² ∫ m φ² ds + i ω² |u| (8/3π) ∫ ½ρ Cd d |φ|³ ds) u,

where k makes up the catenary's static stiffness, and φ is the shape in which a change of tension moves it. As drag
grows, the stiffness climbs from the catenary's to EA/L. A taut line has that already.
"""

import numpy as np

from solvers.common import Array
from solvers.mooring.lines import Line, Mooring
from solvers.mooring.spread import Pull, spread_of, tightening

# The elements that each segment's hanging length is cut into.
_ELEMENTS = 12
# Drag depends on the motion, so that is found by iteration.
_ROUNDS = 30
_TINY = 1e-30


def amplification(mooring: Mooring, pull: Pull, amplitude: Array, lengthwise: Array, frequency: Array) -> Array:
    """The range of tension over the static one, about `pull`. Every array is by position and line.

    `amplitude` is along the way that tightens the catenary, and `lengthwise` along the line where it leaves the
    vessel, which is what stretches a line that drag holds in its shape.
    """
    stiffnesses = np.maximum(static_stiffness(pull), _TINY)
    lengthwise_shares = lengthwise / np.maximum(amplitude, _TINY)
    segment_lines = spread_of(mooring).segment_lines
    ratios = np.ones_like(stiffnesses)
    for number, line in enumerate(mooring.lines):
        # The positions in which this line holds.
        holds = np.flatnonzero(pull.tension[:, number] > 0)
        stiffness = stiffnesses[holds, number]
        tension = pull.tension[holds, number]
        # The two compliances: 1/k, and L/EA at wave frequencies.
        straightening = np.maximum(1 / stiffness - line.compliance, 0)
        stretching = sum(segment.length / segment.stiffness_in_waves(tension) for segment in line.segments)
        mass, drag = _mass_and_drag(
            line,
            straightening,
            horizontal=pull.horizontal[holds, number],
            vertical=-pull.force[holds, number, 2],
            lying=pull.lying[holds][:, segment_lines == number],
        )

        frequency_squared = frequency[holds, number] ** 2
        # The share of the fairlead's motion that straightens the line, |u/X|.
        share = np.ones(len(holds))
        for _ in range(_ROUNDS):
            resistance = frequency_squared * (8j / (3 * np.pi) * drag * share * amplitude[holds, number] - mass)
            stiffening = 1 + straightening * resistance
            compliance = straightening / stiffening
            share = (share + np.abs(compliance / (compliance + stretching))) / 2

        # The more the line is held in its shape, the more it is the lengthwise motion that counts.
        held_in_shape = np.maximum(1 - 1 / np.abs(stiffening), 0)
        motion = 1 + held_in_shape * (lengthwise_shares[holds, number] - 1)
        ratios[holds, number] = motion / np.abs(compliance + stretching) / np.minimum(stiffness, 1 / line.compliance)
    return ratios


def static_stiffness(pull: Pull) -> Array:
    """How fast each fairlead's tension grows, along the way that tightens its line."""
    return np.linalg.norm(tightening(pull), axis=2) / np.maximum(pull.tension, _TINY)


def _mass_and_drag(
    line: Line, straightening: Array, horizontal: Array, vertical: Array, lying: Array
) -> tuple[Array, Array]:
    """∫ m φ² ds and ∫ ½ρ Cd d |φ|³ ds, over the span from the fairlead to where the line first meets the seabed.

    The tensions are those at the fairlead, by position, and `lying` is (position, segment).
    """
    lengths, verticals = _hanging_elements(line, vertical, lying)
    slopes = np.arctan2(verticals, horizontal[:, None])
    slackness = lengths / np.maximum(np.hypot(verticals, horizontal[:, None]), _TINY)
    # More tension turns each element towards the mean slope, the more so the slacker it is.
    bends = slopes - np.average(slopes, axis=1, weights=slackness + _TINY, keepdims=True)
    sideways_steps = bends * slackness
    # A slack line gives more than this span's bends do, as it is lifted off the seabed, and that moves no water.
    compliance = np.maximum(np.sum(bends * sideways_steps, axis=1), straightening) + _TINY
    shape = np.abs(np.cumsum(sideways_steps, axis=1) - sideways_steps / 2) / compliance[:, None]

    by_segment = [(segment.inertia, segment.drag) for segment in reversed(line.segments)]
    inertia, drag = np.repeat(by_segment, _ELEMENTS, axis=0).T
    return (lengths * shape**2) @ inertia, (lengths * shape**3) @ drag


def _hanging_elements(line: Line, vertical: Array, lying: Array) -> tuple[Array, Array]:
    """The length and the vertical tension of each element from the fairlead down, as (position, element).

    Those beyond the first touchdown have no length.
    """
    middles = (np.arange(_ELEMENTS) + 0.5) / _ELEMENTS
    joints_above = (*line.joints, 0.0)
    is_aloft = np.ones(len(vertical), dtype=bool)
    lengths = []
    verticals = []
    for number, segment in reversed(list(enumerate(line.segments))):
        grounded = lying[:, number]
        vertical = vertical - joints_above[number]
        to_touchdown = np.clip(vertical / max(segment.weight, _TINY), 0, segment.length)
        hanging = np.where(grounded > 0, to_touchdown, segment.length)
        hanging[~is_aloft] = 0
        lengths.append(np.outer(hanging, np.full(_ELEMENTS, 1 / _ELEMENTS)))
        verticals.append(vertical[:, None] - segment.weight * np.outer(hanging, middles))
        vertical = vertical - segment.weight * hanging
        is_aloft &= grounded <= 0
    return np.hstack(lengths), np.hstack(verticals)
