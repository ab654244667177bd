"""The results of `mooring_tensions`: for one load case, and the worst of many."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from attrs import frozen

from solvers.common import Array
from solvers.station_keeping.extremes import Extremes
from spec_engine.analyses.base import ResultsOf, result
from spec_engine.analyses.result_functions import FunctionOf
from spec_engine.language.kinds import ANGLE, LENGTH, NUMBER, TEXT, ListOf, Measure
from spec_engine.language.table_kinds import TableOf
from spec_engine.language.values import Missing
from spec_engine.marine.station_keeping.station_plan import FORCE, LINE, MooredAnalysis, segment_names, strength_of

SHARE = Measure("%")
SECONDS = Measure("s")


@frozen(kw_only=True)
class SegmentTensions:
    mean_tension: float = result(FORCE, "Mean tension")
    max_tension: float = result(FORCE, "Greatest tension")


@frozen(kw_only=True)
class LineTensions(SegmentTensions):
    label: str
    name: str = result(TEXT, "Its name")
    anchor_tension: float = result(FORCE, "Greatest tension at the anchor")
    anchor_horizontal: float = result(FORCE, "Greatest horizontal load on the anchor")
    anchor_uplift: float = result(FORCE, "Greatest uplift on the anchor")
    anchor_swing: float = result(ANGLE, "Greatest mean turn of the line about its anchor")
    grounded_length: float = result(LENGTH, "Least length on the seabed")
    slow_motion: float = result(LENGTH, "The fairlead's slow motion, rms, along the way that tightens the line")
    wave_motion: float = result(LENGTH, "Its motion at wave frequencies, likewise")
    segments: tuple[SegmentTensions, ...] = result(
        ListOf(ResultsOf(SegmentTensions, "segment of a line")), "Its segments, from the anchor"
    )


@frozen(kw_only=True)
class JudgedSegment(SegmentTensions):
    label: str
    name: str = result(TEXT, "Its line and its number")
    pretension: float = result(FORCE, "Tension in calm water, with every line")
    breaking_load: Any = result(FORCE, "Breaking load, after corrosion")
    utilisation: Any = result(SHARE, "Greatest tension over that")
    governing_case: str = result(TEXT, "The case of the greatest tension")
    cases: list[dict[str, Any]] = result(
        TableOf({"case": TEXT, "mean_tension": FORCE, "max_tension": FORCE}), "Its tensions in each case"
    )


_LINE = ResultsOf(LineTensions, "line")


@frozen(kw_only=True)
class Tensions(SegmentTensions):
    mean_offset: float = result(LENGTH, "Mean offset")
    max_offset: float = result(LENGTH, "Greatest offset")
    utilisation: Any = result(SHARE, "Greatest tension over breaking load")
    governing_line: str = result(TEXT, "Governing line")
    governing_segment: int = result(NUMBER, "Governing segment, from the anchor")
    line: Callable[..., Any] = result(FunctionOf((LINE,), lambda: _LINE), "The results of one line")
    lines: tuple[LineTensions, ...] = result(ListOf(_LINE), "Those of every line that holds")


@frozen(kw_only=True)
class CaseTensions(Tensions):
    label: str
    name: str = result(TEXT, "The case")
    rotation: float = result(ANGLE, "The angle through which the weather is turned")
    yaw: float = result(ANGLE, "The vessel's mean yaw")
    surge_period: float = result(SECONDS, "Natural period of surge")
    sway_period: float = result(SECONDS, "Natural period of sway")
    yaw_period: float = result(SECONDS, "Natural period of yaw")
    surge_damping: float = result(SHARE, "Damping of slow surge, as a share of critical")
    sway_damping: float = result(SHARE, "That of slow sway")
    yaw_damping: float = result(SHARE, "That of slow yaw")


@frozen(kw_only=True)
class WorstTensions(Tensions):
    governing_case: str = result(TEXT, "Governing case")
    segments: tuple[JudgedSegment, ...] = result(
        ListOf(ResultsOf(JudgedSegment, "segment")), "Every segment of every line, with its strength"
    )


_CASES = ListOf(ResultsOf(CaseTensions, "case"))


@frozen(kw_only=True)
class TensionResults(WorstTensions):
    duration: float = result(Measure("h"), "Duration of the storm")
    significant_height: float = result(LENGTH, "Significant height of its irregular waves")
    heading_gap: float = result(ANGLE, "Widest angle between the headings tried, with their images by symmetry")
    damaged: WorstTensions | Missing = result(
        ResultsOf(WorstTensions, "condition"), "The same results for the worst cases with one line broken"
    )
    cases: tuple[CaseTensions | Missing, ...] = result(_CASES, "Each case with all lines intact")
    broken_cases: tuple[CaseTensions | Missing, ...] | Missing = result(_CASES, "Each case with one line broken")


class TensionReader:
    """Reads results out of the solver's arrays. Each method takes the numbers of the cases that it is to cover."""

    def __init__(self, analysis: MooredAnalysis, found: Extremes, names: Sequence[str]) -> None:
        self._analysis, self._found, self._names, self._legs = analysis, found, names, analysis.mooring.legs
        self._lines = np.repeat(np.arange(len(self._legs)), [len(leg.pieces) for leg in self._legs])
        self._greatest = found.combinations.max(axis=2)
        self._strengths = [strength_of(piece, "corroded_breaking_load") for leg in self._legs for piece in leg.pieces]
        self._unknown = next((gap for gap in self._strengths if isinstance(gap, Missing)), None)
        self._severity: Array = self._greatest / (1 if self._unknown else np.array(self._strengths))

    def failure(self, numbers: Sequence[int]) -> Missing | None:
        for number in numbers:
            if cause := self._found.failures[number]:
                return Missing(f"{self._analysis.label}: {self._names[number]}: {cause}", undecided=True)
        return None

    def governing(self, numbers: Sequence[int]) -> tuple[int, int]:
        """The case and the segment: by utilisation, or by tension where a breaking load is not known."""
        row, segment = divmod(first_greatest(self._severity[list(numbers)].ravel()), len(self._lines))
        return numbers[row], segment

    def case(self, number: int, rotation: float) -> CaseTensions | Missing:
        found, name = self._found, self._names[number]
        return self.failure([number]) or CaseTensions(
            **self._tensions([number]),
            label=name,
            name=name,
            rotation=rotation,
            yaw=float(np.angle(np.exp(1j * found.positions[number, 5]))),
            **{
                f"{motion}_{what}": value if np.isfinite(value) else Missing(f"nothing restores {motion}")
                for what, values in (("period", found.natural_periods), ("damping", found.damping))
                for motion, value in zip(("surge", "sway", "yaw"), values[number], strict=True)
            },  # type: ignore[arg-type]
        )

    def worst(self, numbers: Sequence[int]) -> dict[str, Any]:
        segments = (self._segment(index, name, numbers) for index, name in enumerate(segment_names(self._legs)))
        return self._tensions(numbers) | {
            "governing_case": self._names[self.governing(numbers)[0]],
            "segments": tuple(segment for segment in segments if segment),
        }

    def _tensions(self, numbers: Sequence[int]) -> dict[str, Any]:
        found, rows, segment = self._found, list(numbers), self.governing(numbers)[1]
        line = self._lines[segment]
        lines = tuple(
            self._line(index, holding)
            for index in range(len(self._legs))
            if (holding := [row for row in rows if found.holding[row, index]])
        )
        return {
            "mean_tension": found.mean_segments[rows].max(),
            "max_tension": self._greatest[rows].max(),
            "mean_offset": found.mean_offset[rows].max(),
            "max_offset": found.max_offset[rows].max(),
            "utilisation": self._unknown or self._severity[rows].max(),
            "governing_line": self._legs[line].name,
            "governing_segment": segment - int(np.searchsorted(self._lines, line)) + 1,
            "line": lambda wanted: self._analysis.line_among(lines, wanted),
            "lines": lines,
        }

    def _line(self, index: int, rows: list[int]) -> LineTensions:
        found, own, name = self._found, self._lines == index, self._legs[index].name
        means, greatest = (values[rows].max(axis=0)[own].tolist() for values in (found.mean_segments, self._greatest))
        return LineTensions(
            label=name,
            name=name,
            mean_tension=max(means),
            max_tension=max(greatest),
            anchor_tension=found.anchor_tension[rows, index].max(),
            anchor_horizontal=found.anchor_horizontal[rows, index].max(),
            anchor_uplift=max(found.anchor_uplift[rows, index].max(), 0.0),
            anchor_swing=found.swing[rows, index].max(),
            grounded_length=found.grounded[rows, index].min(),
            slow_motion=found.fairlead_motions[rows, index, 0].max(),
            wave_motion=found.fairlead_motions[rows, index, 3].max(),
            segments=tuple(
                SegmentTensions(mean_tension=m, max_tension=g) for m, g in zip(means, greatest, strict=True)
            ),
        )

    def _segment(self, index: int, name: str, numbers: Sequence[int]) -> JudgedSegment | None:
        if not (rows := [row for row in numbers if self._found.holding[row, self._lines[index]]]):
            return None
        means, greatest, strength = (
            self._found.mean_segments[rows, index],
            self._greatest[rows, index],
            self._strengths[index],
        )
        return JudgedSegment(
            label=name,
            name=name,
            mean_tension=means.max(),
            max_tension=greatest.max(),
            pretension=self._found.calm.segments[0, index],
            breaking_load=strength,
            utilisation=strength if isinstance(strength, Missing) else greatest.max() / strength,
            governing_case=self._names[rows[first_greatest(greatest)]],
            cases=[
                {"case": self._names[row], "mean_tension": mean, "max_tension": top}
                for row, mean, top in zip(rows, means.tolist(), greatest.tolist(), strict=True)
            ],
        )


def first_greatest(values: Array) -> int:
    """Rounding does not choose between cases that are alike by symmetry."""
    return int(np.argmax(values >= values.max() * (1 - 1e-6)))
