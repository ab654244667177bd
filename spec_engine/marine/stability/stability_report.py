"""The report's account of GZ curves."""

import math
from collections.abc import Sequence

import numpy as np

from spec_engine.analyses.exhibits import Axis, Grid, Plot, Series, grid_of
from spec_engine.language.kinds import ANGLE, LENGTH, NUMBER, TEXT
from spec_engine.language.values import Missing
from spec_engine.marine.stability.stability_results import SideResults


def gz_plot(side: SideResults) -> Plot:
    end = min(max(side.vanishing_angle + math.radians(5), math.radians(60)), side.gz.domain[1])
    heels = np.union1d(np.linspace(0, end, 181), side.gz.monotone_knots(0, end))
    tangent = np.array([0, min(end, math.radians(15), side.max_gz / side.gm if side.gm > 0 else end)])
    series = [
        Series("GZ", np.column_stack([heels, side.gz(heels)]), curve=side.gz),
        Series("Slope given by GM", np.column_stack([tangent, side.gz(0.0) + side.gm * tangent]), "thin"),
    ]
    for label, angle in (("Deck edge immerses", side.deck_edge_angle), ("Flooding angle", side.flooding_angle)):
        if not isinstance(angle, Missing) and angle < end:
            series.append(Series(label, np.array([[angle, 0]]), "upright"))
    return Plot(f"GZ curve, heeling to {side.label}", Axis("Heel", "deg"), Axis("GZ", "m"), series)


def by_axis(sides: Sequence[SideResults], reserves: Sequence[float]) -> Grid:
    least = min(reserves)
    return grid_of(
        "About each axis",
        {"Axis": ANGLE, "Side": TEXT, "GM": LENGTH, "Largest GZ": LENGTH, "Flooding angle": ANGLE}
        | {"Vanishing angle": ANGLE, "Reserve": NUMBER},
        [
            (
                s.axis,
                s.name,
                s.gm,
                s.max_gz,
                s.flooding_angle,
                s.vanishing_angle,
                reserve / least if least > 0 else None,
            )
            for s, reserve in zip(sides, reserves, strict=True)
        ],
        "The reserve is the area under GZ over that under a wind's heeling curve, as a multiple of the least.",
    )
