"""The report's tables for `mooring_tensions`."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from solvers.station_keeping.extremes import Extremes
from spec_engine.analyses.base import figures, result_specs
from spec_engine.analyses.exhibits import Axis, Exhibit, Figures, Plot, Series, grid_of
from spec_engine.language.kinds import ANGLE, LENGTH, TEXT
from spec_engine.language.values import Missing
from spec_engine.marine.mooring.legs import Leg
from spec_engine.marine.station_keeping.mooring_tensions_results import (
    SECONDS,
    SHARE,
    CaseTensions,
    JudgedSegment,
    TensionResults,
    WorstTensions,
)
from spec_engine.marine.station_keeping.station_plan import FORCE

_HEADLINES = ("mean_offset", "max_offset", "mean_tension", "max_tension", "utilisation")


def summary(results: TensionResults) -> Iterator[Exhibit]:
    conditions: dict[str, WorstTensions] = {"All lines intact": results}
    if not isinstance(results.damaged, Missing):
        conditions["One line broken"] = results.damaged
    for title, worst in conditions.items():
        yield Figures(title, figures(worst, *_HEADLINES, "governing_line", "governing_segment", "governing_case"))
    forces = dict.fromkeys(("Pretension", "Mean", "Greatest", "Breaking load"), FORCE)
    for title, worst in conditions.items():
        yield grid_of(
            f"Utilisation, with {title.lower()}",
            {"Segment": TEXT, "Governing case": TEXT, **forces, "Utilisation": SHARE},
            [
                (s.name, s.governing_case, s.pretension, _mean_then(s), s.max_tension, s.breaking_load, s.utilisation)
                for s in worst.segments
            ],
            "The breaking load is that after corrosion, with no safety factor.",
        )
    yield grid_of(
        "The greatest loads on the anchors",
        {
            "Line": TEXT,
            "Condition": TEXT,
            "Tension": FORCE,
            "Horizontal": FORCE,
            "Uplift": FORCE,
            "Swing": ANGLE,
            "Least grounded": LENGTH,
        },
        [
            (
                line.name,
                title,
                line.anchor_tension,
                line.anchor_horizontal,
                line.anchor_uplift,
                line.anchor_swing,
                line.grounded_length,
            )
            for title, worst in conditions.items()
            for line in worst.lines
        ],
    )


def _mean_then(segment: JudgedSegment) -> float:
    return next(case["mean_tension"] for case in segment.cases if case["case"] == segment.governing_case)


def workings(found: Extremes, number: int, name: str, legs: Sequence[Leg], damping: str) -> Iterator[Exhibit]:
    """How one case's tensions come about."""
    yield grid_of(
        f"Slow motion: {name}",
        {"Motion": TEXT, "Natural period": SECONDS, "Damping, of critical": SHARE},
        zip(("Surge", "Sway", "Yaw"), found.natural_periods[number], found.damping[number], strict=True),
        damping,
    )
    bands = {
        f"{band} {figure}": kind
        for band in ("Slow", "Wave")
        for figure, kind in (("rms", LENGTH), ("period", SECONDS), ("largest", LENGTH))
    }
    tensions = np.column_stack([found.mean_segments[number], found.combinations[number]])
    by_line = np.split(tensions, np.cumsum([len(leg.pieces) for leg in legs])[:-1])
    yield grid_of(
        f"Fairlead motion and tension: {name}",
        {"Line": TEXT, **bands, "Mean tension": FORCE, "With slow largest": FORCE, "With wave largest": FORCE},
        [
            (leg.name, *found.fairlead_motions[number, index], *by_line[index].max(axis=0))
            for index, leg in enumerate(legs)
            if found.holding[number, index]
        ],
        "Motion is along the way that tightens the line. The significant motion is twice the rms, and the largest is "
        "√(2 ln N) times it, for N cycles in the storm. The whole amplitude of any regular wave is added.",
    )


def cases(results: TensionResults, names: Sequence[str]) -> Iterator[Exhibit]:
    every = [*results.cases, *(() if isinstance(results.broken_cases, Missing) else results.broken_cases)]
    specs, shown = result_specs(CaseTensions), (*_HEADLINES[:4], "governing_line", "surge_damping", "sway_damping")
    titles = [specs[name].title for name in shown[:5]] + ["Surge damping", "Sway damping"]
    kinds: dict[str, Any] = {title: specs[name].kind for title, name in zip(titles, shown, strict=True)}
    yield grid_of(
        "Every case",
        {"Case": TEXT, "Mean yaw": ANGLE, **kinds},
        [
            (name, *(getattr(case, part, None) for part in ("yaw", *shown)))
            for name, case in zip(names, every, strict=True)
        ],
    )
    if (count := len(results.cases)) > 2:
        points = np.array([[getattr(case, part, np.nan) for part in ("rotation", "max_tension")] for case in every])
        points = points.reshape(-1, count, 2)[:, np.argsort(points[:count, 0])]
        series = [Series("Intact", points[0])]
        if len(points) > 1:
            series.append(Series("One line broken", np.column_stack([points[0, :, 0], points[1:, :, 1].max(axis=0)])))
        yield Plot("Greatest tension as the weather turns", Axis("Rotation", "deg"), Axis("Tension", "kN"), series)
