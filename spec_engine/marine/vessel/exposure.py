"""What a vessel shows to wind and current."""

from collections.abc import Iterator

import numpy as np

from solvers.common import Array, Pair, Point, SolverError
from solvers.geometry.primitives import prism
from solvers.geometry.solid import Solid
from solvers.hydrostatics.windage import Screen
from solvers.mooring.exposure import CoefficientTable
from spec_engine.language.kinds import ANGLE, LENGTH, NUMBER, POINT, POSITIVE_LENGTH, ListOf, Measure, TupleOf
from spec_engine.language.table_kinds import Columns
from spec_engine.model.fields import Fault, Model, defaulted, model, optional, required

COEFFICIENT = Measure("", least=0)
_AREA = Measure("m^2", least=0)
_WIDEST_GAP = np.radians(45.001)
# Headings are rounded to this many decimals of a turn, so that 360° is 0°.
_DECIMALS_OF_A_TURN = 9
# A heading whose sine is smaller than this lies along the vessel.
_END_ON = 1e-6
# As shares of the greatest in a table: the scatter of model tests may push so much against the flow, or sideways
# in a flow along the vessel.
_SLIGHTLY_UPSTREAM = 0.02
_SLIGHTLY_SIDEWAYS = 0.15


@model
class Windage(Model):
    """A part that the wind meets, besides the hull's own side above water."""

    keyword = "windage"

    profile: tuple[Pair, ...] | None = optional(
        ListOf(TupleOf(LENGTH, ("x", "z")), fewest=3), "Its outline from the side, in vessel axes."
    )
    breadth: float | None = optional(POSITIVE_LENGTH, "That of the profile. It is the hull's if this is left out.")
    area: float | None = optional(_AREA, "Seen from the side, in place of a profile.")
    frontal_area: float | None = optional(_AREA, "Seen from ahead. Without it, `area` faces every wind.")
    at: Point | None = optional(POINT, "The centre of the area.")
    shape_coefficient: float = defaulted(COEFFICIENT, "Its drag coefficient.", 1.0)

    def faults(self) -> Iterator[Fault]:
        if self.profile is None and None in (self.area, self.at):
            yield Fault("", f"`{self.label}` has no size or no place", "give `profile`, or `area` and `at`")
        if self.profile:
            goes_only_with = dict.fromkeys(("area", "frontal_area", "at"), "`area`")
        else:
            goes_only_with = {"breadth": "a `profile`"}
        for name, other in goes_only_with.items():
            if getattr(self, name) is not None:
                yield Fault(name, f"`{name}` goes only with {other}", "leave it out")
        try:
            if self.profile:
                prism(self.profile, (0, 1))  # only to see that the outline is sound
        except SolverError as error:
            yield Fault("profile", str(error), error.advice)

    def part(self, centre_plane: float, hull_breadth: float) -> Solid | Screen:
        """The solid that its profile makes across the vessel, or a screen if it has only an area."""
        if self.profile is None:
            return Screen(area=self.area or 0.0, frontal_area=self.frontal_area, at=self.at or (0, 0, 0))
        half_breadth = (self.breadth or hull_breadth) / 2
        # A prism is drawn out along x, so it is given a quarter turn: its (x, y) goes to (y, -x).
        unturned = prism(self.profile, (-centre_plane - half_breadth, -centre_plane + half_breadth))
        return Solid(unturned.vertices[:, [1, 0, 2]] * (1, -1, 1), unturned.faces)


@model
class Coefficients(Model):
    named = False

    table: tuple[tuple[float, ...], ...] = required(
        Columns({"heading": ANGLE, "cx": NUMBER, "cy": NUMBER, "cn": NUMBER}),
        "The forces along x and y, and the yaw moment, by where the flow travels to in vessel axes. Headings from 0° "
        "to 180° are mirrored.",
    )
    frontal_area: float = required(_AREA, "The area that `cx` goes with.")
    lateral_area: float = required(_AREA, "The area that `cy` and `cn` go with.")
    length: float = required(POSITIVE_LENGTH, "The arm that `cn` goes with.")
    at: Point = required(POINT, "Where the forces act, and what the moment is about.")

    def rows(self) -> Array:
        """The rows of (heading, cx, cy, cn), in order round the whole circle. A table for one side is mirrored."""
        rows = np.array(self.table).T
        turns = np.round(rows[:, 0] / (2 * np.pi), _DECIMALS_OF_A_TURN) % 1
        rows[:, 0] = turns * 2 * np.pi
        sines = np.sin(rows[:, 0])
        if sines.min(initial=0) > -_END_ON or sines.max(initial=0) < _END_ON:
            # The heading becomes 360° less itself, and cy and cn change sign.
            images = rows * (-1, 1, -1, -1) + (2 * np.pi, 0, 0, 0)
            rows = np.vstack([rows, images[np.abs(sines) > _END_ON]])
        return np.unique(rows, axis=0)

    def faults(self) -> Iterator[Fault]:
        rows = self.rows()
        headings, cx, cy, _ = rows.T
        gaps = np.diff(np.append(headings, headings[:1] + 2 * np.pi))
        downstream = cx * self.frontal_area * np.cos(headings) + cy * self.lateral_area * np.sin(headings)
        is_mirrored = len(headings) > len(self.table[0])
        if not len(gaps) or gaps.max() > _WIDEST_GAP:
            yield Fault("table", "the headings leave a gap of more than 45°", "cover 0° to 180°, or the whole circle")
        elif gaps.min() == 0:
            yield Fault("table", f"{np.degrees(headings[gaps.argmin()]):.4g}° has two rows that differ", "keep one")
        elif is_mirrored and _pushes_sideways_end_on(rows):
            advice = "make cy and cn zero at 0° and 180°, or cover the whole circle"
            yield Fault("table", "these rows are mirrored, but they push sideways in a flow along the vessel", advice)
        elif downstream.min() < -_SLIGHTLY_UPSTREAM * np.abs(downstream).max():
            heading = np.degrees(headings[downstream.argmin()])
            yield Fault(
                "table",
                f"at {heading:.4g}° these coefficients push the vessel against the flow",
                "a heading is where the flow travels to, so cx is positive at 0° and cy is positive at 90°",
            )

    @property
    def tabulated(self) -> CoefficientTable:
        """The table as the solvers take it, with each coefficient multiplied by its area, and cn by its arm too."""
        rows = self.rows()
        areas = (self.frontal_area, self.lateral_area, self.lateral_area * self.length)
        return CoefficientTable(headings=rows[:, 0], areas=rows[:, 1:] * areas, at=self.at, length=self.length)


def _pushes_sideways_end_on(rows: Array) -> bool:
    sideways = np.abs(rows[:, 2:])  # cy and cn
    is_end_on = np.abs(np.sin(rows[:, 0])) < _END_ON
    return bool((sideways[is_end_on] > _SLIGHTLY_SIDEWAYS * sideways.max(axis=0)).any())


@model
class WindCoefficients(Coefficients):
    """Wind loads by heading, in place of those on the hull and its windage. A loading's replace its vessel's."""

    keyword = "wind_coefficients"


@model
class CurrentCoefficients(Coefficients):
    """Current loads by heading, in place of those on the hull and its parts. A loading's replace its vessel's."""

    keyword = "current_coefficients"
