"""Damping, stiffness and added mass that the author adds to what is computed."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from attrs import frozen

from solvers.common import Array
from solvers.motions.rigid_body import MOTIONS
from spec_engine.language.diagnostics import InputError
from spec_engine.language.kinds import Kind, Measure
from spec_engine.language.values import ListValue, Quantity, TupleValue, Value
from spec_engine.model.fields import Fault, Model, model, optional

# By whether the load is a moment, then by whether the motion is a rotation.
Units = tuple[tuple[str, str], tuple[str, str]]
MASS_UNITS = (("t", "t*m"), ("t*m", "t*m^2"))
DAMPING_UNITS = (("kN*s/m", "kN*s/rad"), ("kN*s", "kN*m*s/rad"))
STIFFNESS_UNITS = (("kN/m", "kN/rad"), ("kN", "kN*m/rad"))
_ROTATIONS = MOTIONS[3:]


def unit_of(units: Units, load: str, motion: str) -> str:
    """The unit of one entry of a 6 × 6 matrix, which is the load in one direction due to a motion in another."""
    of_forces, of_moments = units
    per_translation, per_rotation = of_moments if load in _ROTATIONS else of_forces
    return per_rotation if motion in _ROTATIONS else per_translation


@frozen
class _Matrix(Kind):
    units: Units

    @property
    def noun(self) -> str:
        return "a list of six rows in round brackets, each with six values"

    def admit(self, value: Value, subject: str) -> Value:
        rows = []
        if isinstance(value, ListValue | TupleValue):
            rows = [row.items for row in value.items if isinstance(row, TupleValue | ListValue)]
        if len(rows) != len(MOTIONS) or any(len(row) != len(MOTIONS) for row in rows):
            raise InputError(f"{subject} needs {self.noun}", "give each value its unit; a zero needs none")
        return ListValue(tuple(self._row(row, load) for row, load in zip(rows, MOTIONS, strict=True)))

    def _row(self, cells: Sequence[Value], load: str) -> TupleValue:
        return TupleValue(tuple(self._entry(cell, load, motion) for cell, motion in zip(cells, MOTIONS, strict=True)))

    def _entry(self, cell: Value, load: str, motion: str) -> Value:
        unit = unit_of(self.units, load, motion)
        if cell == Quantity(0.0):
            return Quantity.of(0, unit)
        return Measure(unit).conform(cell, f"the {load} load due to {motion}")

    def to_plain(self, value: ListValue) -> Array:
        return np.array([[cell.value for cell in row.items] for row in value.items])  # type: ignore[union-attr]


@model
class _ExtraMatrix(Model):
    named = False

    def faults(self) -> Iterator[Fault]:
        diagonal = [getattr(self, motion) for motion in MOTIONS]
        if any(entry is not None for entry in diagonal) and getattr(self, "matrix", None) is not None:
            message = "give either a value for each motion or the whole `matrix`"
            yield Fault("matrix", message, "a second block adds to the first")


def _diagonal(units: Units, motion: str, least: float | None = None) -> Any:
    """The field for one entry on a matrix's diagonal."""
    return optional(Measure(unit_of(units, motion, motion), least=least), f"In {motion}.")


def _whole(units: Units) -> Any:
    """The field for a whole matrix."""
    return optional(_Matrix(units), "The whole matrix, in place of those.")


@model
class Damping(_ExtraMatrix):
    """Linear damping added to the waves', such as a decay test gives. It is about the vessel's reference point."""

    keyword = "damping"

    surge: float | None = _diagonal(DAMPING_UNITS, "surge", least=0)
    sway: float | None = _diagonal(DAMPING_UNITS, "sway", least=0)
    heave: float | None = _diagonal(DAMPING_UNITS, "heave", least=0)
    roll: float | None = _diagonal(DAMPING_UNITS, "roll", least=0)
    pitch: float | None = _diagonal(DAMPING_UNITS, "pitch", least=0)
    yaw: float | None = _diagonal(DAMPING_UNITS, "yaw", least=0)
    matrix: Array | None = _whole(DAMPING_UNITS)


@model
class Stiffness(_ExtraMatrix):
    """Stiffness added to the water's. It is about the vessel's reference point."""

    keyword = "stiffness"

    surge: float | None = _diagonal(STIFFNESS_UNITS, "surge")
    sway: float | None = _diagonal(STIFFNESS_UNITS, "sway")
    heave: float | None = _diagonal(STIFFNESS_UNITS, "heave")
    roll: float | None = _diagonal(STIFFNESS_UNITS, "roll")
    pitch: float | None = _diagonal(STIFFNESS_UNITS, "pitch")
    yaw: float | None = _diagonal(STIFFNESS_UNITS, "yaw")
    matrix: Array | None = _whole(STIFFNESS_UNITS)


@model
class AddedMass(_ExtraMatrix):
    """Inertia added to the water's. It is about the vessel's reference point."""

    keyword = "added_mass"

    surge: float | None = _diagonal(MASS_UNITS, "surge")
    sway: float | None = _diagonal(MASS_UNITS, "sway")
    heave: float | None = _diagonal(MASS_UNITS, "heave")
    roll: float | None = _diagonal(MASS_UNITS, "roll")
    pitch: float | None = _diagonal(MASS_UNITS, "pitch")
    yaw: float | None = _diagonal(MASS_UNITS, "yaw")
    matrix: Array | None = _whole(MASS_UNITS)


def total(blocks: Sequence[Model]) -> Array:
    """The sum of some blocks of one of these kinds, as a 6 × 6 matrix."""
    matrix = np.zeros((6, 6))
    for block in blocks:
        whole = getattr(block, "matrix", None)
        if whole is None:
            matrix += np.diag([getattr(block, motion) or 0.0 for motion in MOTIONS])
        else:
            matrix += whole
    return matrix
