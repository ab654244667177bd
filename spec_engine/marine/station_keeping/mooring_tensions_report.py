"""The report's tables and plots for `mooring_tensions`."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from attrs import evolve

from solvers.mooring.statics import statics
from solvers.station_keeping.extremes import Extremes
from spec_engine.analyses.base import figures, result_specs
from spec_engine.analyses.exhibits import Axis, Exhibit, Figures, Grid, Plot, Series, grid_of
from spec_engine.language.kinds import ANGLE, LENGTH, TEXT
from spec_engine.language.values import Missing
from spec_engine.marine.mooring.legs import Leg
from spec_engine.marine.mooring.mooring_drawings import plan_and_profile
from spec_engine.marine.seakeeping.plans.site import MooredSite
from spec_engine.marine.station_keeping.line_results import FORCE
from spec_engine.marine.station_keeping.mooring_tensions_results import (
    SECONDS,
    SHARE,
    CaseTensions,
    StormCase,
    TensionResults,
    WorstTensions,
)
from spec_engine.marine.station_keeping.station_report import loads_grid, steady_loads

_OFFSETS_AND_TENSIONS = ("mean_offset", "max_offset", "mean_tension", "max_tension")
_GOVERNING = ("utilisation", "governing_line", "governing_segment", "governing_case")
_FEWEST_ROTATIONS_PLOTTED = 3


def summary(results: TensionResults) -> Iterator[Exhibit]:
    """The worst results with all lines intact, and with one broken if that was solved."""
    conditions: dict[str, WorstTensions] = {"All lines intact": results}
    if not isinstance(results.damaged, Missing):
        conditions["One line broken"] = results.damaged
    for title, worst in conditions.items():
        yield Figures(title, figures(worst, *_OFFSETS_AND_TENSIONS, *_GOVERNING))
    for title, worst in conditions.items():
        yield _utilisation_grid(title, worst)
    yield _anchors_grid(conditions)


def _utilisation_grid(condition: str, worst: WorstTensions) -> Grid:
    kinds = {
        "Segment": TEXT,
        "Governing case": TEXT,
        "Pretension": FORCE,
        "Mean": FORCE,
        "Greatest": FORCE,
        "Breaking load": FORCE,
        "Utilisation": SHARE,
    }
    rows = []
    for segment in worst.segments:
        governing = next(case for case in segment.cases if case["case"] == segment.governing_case)
        tensions = (segment.pretension, governing["mean_tension"], segment.max_tension)
        rows.append((segment.name, segment.governing_case, *tensions, segment.breaking_load, segment.utilisation))
    note = "The breaking load is that after corrosion, with no safety factor."
    return grid_of(f"Utilisation, with {condition.lower()}", kinds, rows, note)


def _anchors_grid(conditions: Mapping[str, WorstTensions]) -> Grid:
    kinds = {
        "Line": TEXT,
        "Condition": TEXT,
        "Tension": FORCE,
        "Horizontal": FORCE,
        "Uplift": FORCE,
        "Swing": ANGLE,
        "Least grounded": LENGTH,
    }
    rows = []
    for condition, worst in conditions.items():
        for line in worst.lines:
            loads = (line.anchor_tension, line.anchor_horizontal, line.anchor_uplift)
            rows.append((line.name, condition, *loads, line.anchor_swing, line.grounded_length))
    return grid_of("The greatest loads on the anchors", kinds, rows)


def one_case(
    site: MooredSite, found: Extremes, number: int, case: StormCase, given_damping: float | None
) -> Iterator[Exhibit]:
    """How the tensions of the case with this number come about, and the mooring at its mean position."""
    cog = site.loading.body.cog
    state = statics(site.lines, cog, found.positions[number], found.holding[number], site.reference_point)
    loads = steady_loads(found.steady_loads[number], state, cog, site.weather.turned(case.rotation))
    if loads:
        yield loads_grid(f"Steady loads: {case.name}", loads)
    yield _slow_motion_grid(found, number, case.name, given_damping)
    yield _fairleads_grid(found, number, case.name, site.mooring.legs)
    for plot in plan_and_profile(site.lines, state, site.moored_vessel, "at the mean position"):
        yield evolve(plot, title=f"{plot.title}: {case.name}")


def _slow_motion_grid(found: Extremes, number: int, name: str, given_damping: float | None) -> Grid:
    if given_damping:
        note = "The damping is the author's `low_frequency_damping`."
    else:
        note = (
            "The damping is that of the hull's drag, the wind, radiated waves and `damping` blocks. None is counted "
            "for the lines or for wave drift."
        )
    kinds = {"Motion": TEXT, "Natural period": SECONDS, "Damping, of critical": SHARE}
    rows = zip(("Surge", "Sway", "Yaw"), found.natural_periods[number], found.damping[number], strict=True)
    return grid_of(f"Slow motion: {name}", kinds, rows, note)


def _fairleads_grid(found: Extremes, number: int, name: str, legs: Sequence[Leg]) -> Grid:
    kinds = {
        "Line": TEXT,
        "Slow rms": LENGTH,
        "Slow period": SECONDS,
        "Slow largest": LENGTH,
        "Wave rms": LENGTH,
        "Wave period": SECONDS,
        "Wave largest": LENGTH,
        "Mean tension": FORCE,
        "With slow largest": FORCE,
        "With wave largest": FORCE,
    }
    by_segment = np.column_stack([found.mean_segments[number], found.combinations[number]])
    ends_of_lines = np.cumsum([len(leg.pieces) for leg in legs])
    by_line = np.split(by_segment, ends_of_lines[:-1])
    rows = [
        (leg.name, *found.fairlead_motions[number, line], *by_line[line].max(axis=0))
        for line, leg in enumerate(legs)
        if found.holding[number, line]
    ]
    note = (
        "Motion is along the way that tightens the line. The significant motion is twice the rms, and the largest is "
        "√(2 ln N) times it, for N cycles in the storm. The whole amplitude of any regular wave is added."
    )
    return grid_of(f"Fairlead motion and tension: {name}", kinds, rows, note)


def every_case(results: TensionResults, cases: Sequence[StormCase]) -> Iterator[Exhibit]:
    """A row for each case, which is blank if it failed, and the greatest tension as the weather turns."""
    outcomes = list(results.cases)
    if not isinstance(results.broken_cases, Missing):
        outcomes += results.broken_cases
    yield _cases_grid(cases, outcomes)
    if len(results.cases) >= _FEWEST_ROTATIONS_PLOTTED:
        yield _rotation_plot(outcomes, rotation_count=len(results.cases))


def _cases_grid(cases: Sequence[StormCase], outcomes: Sequence[CaseTensions | Missing]) -> Grid:
    specs = result_specs(CaseTensions)
    titles = {
        "yaw": "Mean yaw",
        **{name: specs[name].title for name in (*_OFFSETS_AND_TENSIONS, "governing_line")},
        "surge_damping": "Surge damping",
        "sway_damping": "Sway damping",
    }
    kinds = {title: specs[name].kind for name, title in titles.items()}
    rows = []
    for case, outcome in zip(cases, outcomes, strict=True):
        cells = [None if isinstance(outcome, Missing) else getattr(outcome, name) for name in titles]
        rows.append((case.name, *cells))
    return grid_of("Every case", {"Case": TEXT, **kinds}, rows)


def _rotation_plot(outcomes: Sequence[CaseTensions | Missing], rotation_count: int) -> Plot:
    points = np.full((len(outcomes), 2), np.nan)
    for row, outcome in enumerate(outcomes):
        if not isinstance(outcome, Missing):
            points[row] = (outcome.rotation, outcome.max_tension)
    by_state = points.reshape(-1, rotation_count, 2)  # the intact mooring, and then each broken line
    in_order = by_state[:, np.argsort(by_state[0, :, 0])]
    intact = in_order[0]
    broken = in_order[1:]
    series = [Series("Intact", intact)]
    if len(broken):
        series.append(Series("One line broken", np.column_stack([intact[:, 0], broken[:, :, 1].max(axis=0)])))
    return Plot("Greatest tension as the weather turns", Axis("Rotation", "deg"), Axis("Tension", "kN"), series)
