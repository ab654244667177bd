"""Damping, stiffness and added mass that the author adds to what is computed."""

from collections.abc import Iterator, Sequence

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


def unit_of(units: Units, load: str, motion: str) -> str:
    return units[MOTIONS.index(load) >= 3][MOTIONS.index(motion) >= 3]


@frozen
class _Matrix(Kind):
    units: Units

    @property
    def noun(self) -> str:
        return "a list of six rows in round brackets, each with six values"

    def admit(self, value: Value, subject: str) -> Value:
        rows = (
            [row.items for row in value.items if isinstance(row, TupleValue | ListValue)]
            if isinstance(value, ListValue | TupleValue)
            else []
        )
        if [len(row) for row in rows] != [6] * 6:
            raise InputError(f"{subject} needs {self.noun}", "give each value its unit; a zero needs none")
        return ListValue(
            tuple(
                TupleValue(tuple(self._entry(cell, load, motion) for cell, motion in zip(row, MOTIONS, strict=True)))
                for row, load in zip(rows, MOTIONS, strict=True)
            )
        )

    def _entry(self, cell: Value, load: str, motion: str) -> Value:
        unit = unit_of(self.units, load, motion)
        return (
            Quantity.of(0, unit)
            if cell == Quantity(0.0)
            else Measure(unit).conform(cell, f"the {load} load due to {motion}")
        )

    def to_plain(self, value: ListValue) -> Array:
        return np.array([[cell.value for cell in row.items] for row in value.items])  # type: ignore[union-attr]


@model
class _Extra(Model):
    named = False

    def given(self) -> dict[str, float]:
        return {motion: value for motion in MOTIONS if (value := getattr(self, motion)) is not None}

    def faults(self) -> Iterator[Fault]:
        if self.given() and getattr(self, "matrix", None) is not None:
            yield Fault(
                "matrix",
                "give either a value for each motion or the whole `matrix`",
                "a second block adds to the first",
            )


def _extra(keyword: str, about: str, units: Units, least: float | None) -> type[_Extra]:
    fields = {
        motion: optional(Measure(unit_of(units, motion, motion), least=least), f"In {motion}.") for motion in MOTIONS
    }
    fields["matrix"] = optional(_Matrix(units), "The whole matrix, in place of those.")
    body = {
        "keyword": keyword,
        "__doc__": f"{about} It is about the vessel's reference point.",
        "__annotations__": dict.fromkeys(fields, object),
    }
    return model(type(keyword.title().replace("_", ""), (_Extra,), body | fields))


Damping = _extra("damping", "Linear damping added to the waves', such as a decay test gives.", DAMPING_UNITS, 0)
Stiffness = _extra("stiffness", "Stiffness added to the water's.", STIFFNESS_UNITS, None)
AddedMass = _extra("added_mass", "Inertia added to the water's.", MASS_UNITS, None)


def total(blocks: Sequence[Model]) -> Array:
    matrix = np.zeros((6, 6))
    for block in blocks:
        whole = getattr(block, "matrix", None)
        matrix += np.diag([getattr(block, motion) or 0.0 for motion in MOTIONS]) if whole is None else whole
    return matrix
