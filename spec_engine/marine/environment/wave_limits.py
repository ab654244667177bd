"""Where a regular wave is too steep to exist, or for linear theory."""

import math
from collections.abc import Iterator, Sequence

from solvers.waves import design
from solvers.waves.spectra import Regular
from spec_engine.language.doubts import Doubt

_MOST_URSELL = 26
_STEEP = 0.5


def too_steep(wave: Regular, depth: float) -> Iterator[str]:
    if 2 * wave.amplitude > (limit := design.breaking_height(wave.frequency, depth)):
        yield (
            f"A wave of {2 * wave.amplitude:.3g} m and {2 * math.pi / wave.frequency:.3g} s is too steep to exist: "
            f"it breaks at {limit:.3g} m."
        )


def breaking_doubts(waves: Sequence[Regular], depth: float, through: tuple[str, ...] = ()) -> Iterator[Doubt]:
    if message := next((text for wave in waves for text in too_steep(wave, depth)), None):
        advice = "Check its height and period. A breaking wave slams, and needs another method."
        yield Doubt("outside_range", message, advice, through=through)


def airy_doubts(waves: Sequence[Regular], depth: float, through: tuple[str, ...]) -> Iterator[Doubt]:
    if breaking := list(breaking_doubts(waves, depth, through)):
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
