"""Where a regular wave is too steep to exist, or for linear theory."""

import math
from collections.abc import Iterator, Sequence

from solvers.waves import design
from solvers.waves.spectra import Regular
from spec_engine.language.doubts import Doubt

# Linear theory is trusted up to this Ursell number, and up to this share of the breaking height.
_MOST_URSELL = 26
_STEEP = 0.5


def too_steep(wave: Regular, depth: float) -> Iterator[str]:
    """A warning if the wave is higher than one of its period can be."""
    height = 2 * wave.amplitude
    limit = design.breaking_height(wave.frequency, depth)
    if height > limit:
        period = 2 * math.pi / wave.frequency
        yield f"A wave of {height:.3g} m and {period:.3g} s is too steep to exist: it breaks at {limit:.3g} m."


def breaking_doubts(waves: Sequence[Regular], depth: float, through: tuple[str, ...] = ()) -> Iterator[Doubt]:
    """A doubt for the first of the waves that breaks. `through` names the results that it bears on."""
    for wave in waves:
        for message in too_steep(wave, depth):
            advice = "Check its height and period. A breaking wave slams, and needs another method."
            yield Doubt("outside_range", message, advice, through=through)
            return


def airy_doubts(waves: Sequence[Regular], depth: float, through: tuple[str, ...]) -> Iterator[Doubt]:
    """A doubt if any of the waves breaks, or else if any is beyond linear theory."""
    breaking = list(breaking_doubts(waves, depth, through))
    if breaking:
        yield from breaking
        return
    steepness = max(2 * wave.amplitude / design.breaking_height(wave.frequency, depth) for wave in waves)
    ursell_number = max(design.ursell_number(wave, depth) for wave in waves)
    if steepness > _STEEP or ursell_number > _MOST_URSELL:
        yield Doubt(
            "outside_range",
            f"The wave is steep, or the water shallow: it has {100 * steepness:.0f} % of its breaking height and an "
            f"Ursell number of {ursell_number:.3g}, and linear theory is trusted up to {100 * _STEEP:.0f} % and "
            f"{_MOST_URSELL}. A real crest is higher and faster than a linear one and may slam, so the load may be "
            "understated.",
            "Confirm the load with a wave of higher order.",
            through=through,
        )
