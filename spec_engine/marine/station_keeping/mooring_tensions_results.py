"""The results of `mooring_tensions`: for one load case, and the worst of many."""

from collections.abc import Callable, Sequence

import numpy as np
from attrs import asdict, frozen

from solvers.common import Array
from solvers.station_keeping.extremes import Extremes
from spec_engine.analyses.base import ResultsOf, result
from spec_engine.analyses.result_functions import FunctionOf
from spec_engine.language.kinds import ANGLE, LENGTH, NUMBER, TEXT, ListOf, Measure
from spec_engine.language.table_kinds import TableOf
from spec_engine.language.values import Missing
from spec_engine.marine.station_keeping.line_results import (
    FORCE,
    LINE,
    MooringFields,
    first_greatest,
    line_among,
    segment_names,
    strength_of,
    within_half_a_turn,
)

SHARE = Measure("%")
SECONDS = Measure("s")
# The places of the rms motions along the last axis of `Extremes.fairlead_motions`.
_SLOW_RMS = 0
_WAVE_RMS = 3


@frozen(kw_only=True)
class StormCase:
    """One load case: the storm turned through an angle, with all lines intact or with one broken."""

    name: str
    rotation: float
    lost: tuple[int, ...]
    """The number of the broken line, if there is one."""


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
    breaking_load: float | Missing = result(FORCE, "Breaking load, after corrosion")
    utilisation: float | Missing = result(SHARE, "Greatest tension over that")
    governing_case: str = result(TEXT, "The case of the greatest tension")
    cases: list[dict[str, str | float]] = result(
        TableOf({"case": TEXT, "mean_tension": FORCE, "max_tension": FORCE}), "Its tensions in each case"
    )


_LINE = ResultsOf(LineTensions, "line")


@frozen(kw_only=True)
class Tensions(SegmentTensions):
    mean_offset: float = result(LENGTH, "Mean offset")
    max_offset: float = result(LENGTH, "Greatest offset")
    utilisation: float | Missing = result(SHARE, "Greatest tension over breaking load")
    governing_line: str = result(TEXT, "Governing line")
    governing_segment: int = result(NUMBER, "Governing segment, from the anchor")
    line: Callable[[object], LineTensions | Missing] = result(
        FunctionOf((LINE,), lambda: _LINE), "The results of one line"
    )
    lines: tuple[LineTensions, ...] = result(ListOf(_LINE), "Those of every line that holds")


@frozen(kw_only=True)
class CaseTensions(Tensions):
    label: str
    name: str = result(TEXT, "The case")
    rotation: float = result(ANGLE, "The angle through which the weather is turned")
    yaw: float = result(ANGLE, "The vessel's mean yaw")
    surge_period: float | Missing = result(SECONDS, "Natural period of surge")
    sway_period: float | Missing = result(SECONDS, "Natural period of sway")
    yaw_period: float | Missing = result(SECONDS, "Natural period of yaw")
    surge_damping: float | Missing = result(SHARE, "Damping of slow surge, as a share of critical")
    sway_damping: float | Missing = result(SHARE, "That of slow sway")
    yaw_damping: float | Missing = result(SHARE, "That of slow yaw")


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
    """Reads results out of the solver's arrays. An argument `numbers` has those of the cases that are to be covered."""

    def __init__(self, fields: MooringFields, found: Extremes, cases: Sequence[StormCase]) -> None:
        self.intact = [number for number, case in enumerate(cases) if not case.lost]
        self.broken = [number for number, case in enumerate(cases) if case.lost]
        self._fields = fields
        self._legs = fields.mooring.legs
        self._found = found
        self._cases = cases
        self._line_of_segment = np.repeat(np.arange(len(self._legs)), [len(leg.pieces) for leg in self._legs])
        self._strengths: list[float | Missing] = [
            strength_of(piece, "corroded_breaking_load") for leg in self._legs for piece in leg.pieces
        ]
        self._unknown_strength = next((one for one in self._strengths if isinstance(one, Missing)), None)
        # These are by case and segment. What governs is the utilisation, or the tension if a strength is not known.
        self._greatest: Array = found.combinations.max(axis=2)
        self._severity = self._greatest
        if self._unknown_strength is None:
            self._severity = self._greatest / np.array(self._strengths)

    def failure(self, numbers: list[int]) -> Missing | None:
        """Why the first case that failed has no results."""
        for number in numbers:
            if cause := self._found.failures[number]:
                return Missing(f"{self._fields.label}: {self._cases[number].name}: {cause}", undecided=True)
        return None

    def governing_case(self, numbers: list[int]) -> int:
        case, _segment = self._governing(numbers)
        return case

    def _governing(self, numbers: list[int]) -> tuple[int, int]:
        """The numbers of the case and of the segment that govern."""
        row, segment = divmod(first_greatest(self._severity[numbers].ravel()), len(self._line_of_segment))
        return numbers[row], segment

    def each(self, numbers: list[int]) -> tuple[CaseTensions | Missing, ...]:
        return tuple(self.failure([number]) or self._case(number) for number in numbers)

    def _case(self, number: int) -> CaseTensions:
        case = self._cases[number]
        surge_period, sway_period, yaw_period = _if_restored(self._found.natural_periods[number])
        surge_damping, sway_damping, yaw_damping = _if_restored(self._found.damping[number])
        return CaseTensions(
            **asdict(self._tensions([number]), recurse=False),
            label=case.name,
            name=case.name,
            rotation=case.rotation,
            yaw=within_half_a_turn(self._found.positions[number, 5]),
            surge_period=surge_period,
            sway_period=sway_period,
            yaw_period=yaw_period,
            surge_damping=surge_damping,
            sway_damping=sway_damping,
            yaw_damping=yaw_damping,
        )

    def worst_if_solved(self, numbers: list[int]) -> WorstTensions | Missing:
        return self.failure(numbers) or self.worst(numbers)

    def worst(self, numbers: list[int]) -> WorstTensions:
        segments = []
        for segment, name in enumerate(segment_names(self._legs)):
            if holding := self._where_it_holds(self._line_of_segment[segment], numbers):
                segments.append(self._segment(segment, name, holding))
        return WorstTensions(
            **asdict(self._tensions(numbers), recurse=False),
            governing_case=self._cases[self.governing_case(numbers)].name,
            segments=tuple(segments),
        )

    def _where_it_holds(self, line: int, numbers: list[int]) -> list[int]:
        return [number for number in numbers if self._found.holding[number, line]]

    def _tensions(self, numbers: list[int]) -> Tensions:
        found = self._found
        lines = []
        for line in range(len(self._legs)):
            if holding := self._where_it_holds(line, numbers):
                lines.append(self._line(line, holding))
        _case, governing_segment = self._governing(numbers)
        governing_line = self._line_of_segment[governing_segment]
        its_first_segment = int(np.searchsorted(self._line_of_segment, governing_line))
        return Tensions(
            mean_tension=found.mean_segments[numbers].max(),
            max_tension=self._greatest[numbers].max(),
            mean_offset=found.mean_offset[numbers].max(),
            max_offset=found.max_offset[numbers].max(),
            utilisation=self._unknown_strength or self._severity[numbers].max(),
            governing_line=self._legs[governing_line].name,
            governing_segment=governing_segment - its_first_segment + 1,
            line=lambda wanted: line_among(self._fields.mooring, lines, wanted),
            lines=tuple(lines),
        )

    def _line(self, line: int, numbers: list[int]) -> LineTensions:
        found = self._found
        name = self._legs[line].name
        own_segments = self._line_of_segment == line
        means = found.mean_segments[numbers].max(axis=0)[own_segments].tolist()
        peaks = self._greatest[numbers].max(axis=0)[own_segments].tolist()
        return LineTensions(
            label=name,
            name=name,
            mean_tension=max(means),
            max_tension=max(peaks),
            anchor_tension=found.anchor_tension[numbers, line].max(),
            anchor_horizontal=found.anchor_horizontal[numbers, line].max(),
            anchor_uplift=max(found.anchor_uplift[numbers, line].max(), 0.0),
            anchor_swing=found.swing[numbers, line].max(),
            grounded_length=found.grounded[numbers, line].min(),
            slow_motion=found.fairlead_motions[numbers, line, _SLOW_RMS].max(),
            wave_motion=found.fairlead_motions[numbers, line, _WAVE_RMS].max(),
            segments=tuple(
                SegmentTensions(mean_tension=mean, max_tension=peak) for mean, peak in zip(means, peaks, strict=True)
            ),
        )

    def _segment(self, segment: int, name: str, numbers: list[int]) -> JudgedSegment:
        means = self._found.mean_segments[numbers, segment]
        peaks = self._greatest[numbers, segment]
        strength = self._strengths[segment]
        case_names = [self._cases[number].name for number in numbers]
        return JudgedSegment(
            label=name,
            name=name,
            mean_tension=means.max(),
            max_tension=peaks.max(),
            pretension=self._found.calm.segments[0, segment],
            breaking_load=strength,
            utilisation=strength if isinstance(strength, Missing) else peaks.max() / strength,
            governing_case=case_names[first_greatest(peaks)],
            cases=[
                {"case": case, "mean_tension": mean, "max_tension": peak}
                for case, mean, peak in zip(case_names, means.tolist(), peaks.tolist(), strict=True)
            ],
        )


def _if_restored(values: Array) -> list[float | Missing]:
    """A figure for each of surge, sway and yaw, which the solver has as NaN for a motion with no stiffness."""
    return [
        value if np.isfinite(value) else Missing(f"nothing restores {motion}")
        for motion, value in zip(("surge", "sway", "yaw"), values, strict=True)
    ]
