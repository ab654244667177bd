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

_ELEMENTS = 12
_ROUNDS = 30
_TINY = 1e-30


def amplification(mooring: Mooring, pull: Pull, amplitude: Array, lengthwise: Array, frequency: Array) -> Array:
    """The range of tension over the static one, about `pull`. Every array is by position and line.

    `amplitude` is along the way that tightens the catenary, and `lengthwise` along the line where it leaves the
    vessel, which is what stretches a line that drag holds in its shape.
    """
    static = np.maximum(static_stiffness(pull), _TINY)
    turned = lengthwise / np.maximum(amplitude, _TINY)
    segment_lines = spread_of(mooring).segment_lines
    ratios = np.ones_like(static)
    for number, line in enumerate(mooring.lines):
        held = np.flatnonzero(pull.tension[:, number] > 0)
        stiffness = static[held, number]
        tension = pull.tension[held, number]
        straightening = np.maximum(1 / stiffness - _stretch(line), 0)
        mass, drag = _resistance(
            line,
            straightening,
            horizontal=pull.horizontal[held, number],
            vertical=-pull.force[held, number, 2],
            lying=pull.lying[held][:, segment_lines == number],
        )
        stretching = sum(part.length / part.stiffness_in_waves(tension) for part in line.segments)
        squared = frequency[held, number] ** 2
        # The share of the fairlead's motion that straightens the line.
        share = np.ones(len(held))
        for _ in range(_ROUNDS):
            resisting = squared * (8j / (3 * np.pi) * drag * share * amplitude[held, number] - mass)
            give = straightening / (1 + straightening * resisting)
            share = (share + np.abs(give / (give + stretching))) / 2
        holding = np.maximum(1 - 1 / np.abs(1 + straightening * resisting), 0)
        motion = 1 + holding * (turned[held, number] - 1)
        ratios[held, number] = motion / np.abs(give + stretching) / np.minimum(stiffness, 1 / _stretch(line))
    return ratios


def static_stiffness(pull: Pull) -> Array:
    """How fast each fairlead's tension grows, along the way that tightens its line."""
    return np.linalg.norm(tightening(pull), axis=2) / np.maximum(pull.tension, _TINY)


def _stretch(line: Line) -> float:
    return sum(part.length / part.stiffness for part in line.segments)


def _resistance(
    line: Line, straightening: Array, horizontal: Array, vertical: Array, lying: Array
) -> tuple[Array, Array]:
    """∫ m φ² ds and ∫ ½ρ Cd d |φ|³ ds, over the span from the fairlead to where the line first meets the seabed."""
    middles = (np.arange(_ELEMENTS) + 0.5) / _ELEMENTS
    is_aloft = np.ones(len(vertical), dtype=bool)
    lengths, verticals = [], []
    for part, joint, grounded in zip(line.segments[::-1], (0.0, *line.joints[::-1]), lying.T[::-1], strict=True):
        vertical = vertical - joint
        hanging = np.clip(vertical / max(part.weight, _TINY), 0, part.length)
        length = np.where(is_aloft, np.where(grounded > 0, hanging, part.length), 0)
        lengths.append(np.outer(length, np.full(_ELEMENTS, 1 / _ELEMENTS)))
        verticals.append(vertical[:, None] - part.weight * np.outer(length, middles))
        vertical = vertical - part.weight * length
        is_aloft &= grounded <= 0
    steps, upward = np.hstack(lengths), np.hstack(verticals)
    slopes = np.arctan2(upward, horizontal[:, None])
    yielding = steps / np.maximum(np.hypot(upward, horizontal[:, None]), _TINY)
    # More tension turns each element towards the mean slope, the more so the slacker it is.
    bends = slopes - np.average(slopes, axis=1, weights=yielding + _TINY, keepdims=True)
    turns = bends * yielding
    # A slack line gives more than this span's bends do, as it is lifted off the seabed, and that moves no water.
    give = np.maximum(np.sum(bends * turns, axis=1), straightening) + _TINY
    shape = np.abs(np.cumsum(turns, axis=1) - turns / 2) / give[:, None]
    inertia, drag = np.repeat([(part.inertia, part.drag) for part in line.segments[::-1]], _ELEMENTS, axis=0).T
    return (steps * shape**2) @ inertia, (steps * shape**3) @ drag
