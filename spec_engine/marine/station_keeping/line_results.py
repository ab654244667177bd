"""What the mooring analyses share in giving results for lines and their segments."""

from collections.abc import Sequence
from typing import Any, Protocol, TypeVar

import numpy as np
from attrs import frozen

from solvers.common import Array, Mask, SolverError
from solvers.mooring import lines as solver
from solvers.mooring.statics import Statics, load_offset
from solvers.numerics.curves import Curve
from spec_engine.language.functions.built_in import Parameter
from spec_engine.language.kinds import Measure
from spec_engine.language.values import Missing
from spec_engine.marine.mooring.legs import Leg, Piece
from spec_engine.marine.mooring.mooring import Line, Mooring
from spec_engine.marine.mooring.mooring_layout import breaking_load
from spec_engine.model.fields import or_missing, reference

FORCE = Measure("kN")
LINE = Parameter("line", reference(Line))
# Where no breaking load is known, a load-offset curve ends at this strain.
_STRAIN_AT_THE_END = 0.01
# Values that differ by less than this share are alike but for rounding.
_ALIKE = 1e-6


class _Labelled(Protocol):
    @property
    def label(self) -> str: ...


_OfLine = TypeVar("_OfLine", bound=_Labelled)


class MooringFields(Protocol):
    """The fields that the results need. Each is read as a result is called, so that the caller's working lists it."""

    label: str
    mooring: Mooring


def line_among(mooring: Mooring, results: Sequence[_OfLine], line: object) -> _OfLine | Missing:
    """The results of one line, from among those that are labelled with their lines' names."""
    number = mooring.number_of(line)
    if number is None:
        raise SolverError(f"that is not a line of `{mooring.label}`")
    name = mooring.legs[number].name
    for result in results:
        if result.label == name:
            return result
    return Missing(f"`{name}` is lost in this case")


def strength_of(piece: Piece, name: str) -> Any:
    """The named field of a segment's strength, or else why it is missing."""
    if piece.strength is None:
        return Missing(f'a MoorDyn file has no `{name}`: add `strength {{ type = "{piece.type_name}", … }}` beside it')
    return or_missing(lambda: getattr(piece.strength, name))


def segment_names(legs: Sequence[Leg]) -> list[str]:
    """The name of each segment of each line. A line's only segment has the line's own name."""
    names = []
    for leg in legs:
        if len(leg.pieces) == 1:
            names.append(leg.name)
        else:
            names += [f"{leg.name}, segment {number}" for number in range(1, len(leg.pieces) + 1)]
    return names


def first_greatest(values: Array) -> int:
    """The index of the greatest value, such that rounding does not choose between cases that are alike by symmetry."""
    return int(np.argmax(values >= values.max() * (1 - _ALIKE)))


def within_half_a_turn(angle: float) -> float:
    """The same direction, as an angle from -π to π."""
    return float(np.angle(np.exp(1j * angle)))


@frozen(eq=False, kw_only=True)
class LoadOffset:
    """The load-offset curves of a vessel that is moved bodily from `start`, until a line passes its limit."""

    limits: Array
    lines: solver.Mooring
    start: Statics
    holding: Mask

    def curves(self, heading: float) -> tuple[Curve, Curve]:
        """The restoring force and the greatest tension, each against the offset along a heading."""
        return load_offset(self.lines, self.start.fairleads, self.holding, heading, self.limits)


def tension_limits(mooring: Mooring) -> Array:
    """The tension at which each line's weakest segment would break."""
    return np.array([min(map(_greatest_tension, leg.pieces)) for leg in mooring.legs])


def _greatest_tension(piece: Piece) -> float:
    load = breaking_load(piece)
    return load if np.isfinite(load) else _STRAIN_AT_THE_END * piece.stiffness
