"""Slender parts, whose loads come from Morison's equation."""

from collections.abc import Iterator

from solvers.common import Point
from solvers.motions.morison import Slender
from spec_engine.language.kinds import POINT, POSITIVE_LENGTH, Measure
from spec_engine.model.fields import Fault, Model, defaulted, model, required

_COEFFICIENT = Measure("", least=0)


@model
class _Tube(Model):
    start: Point = required(POINT, "One end of its axis, in vessel axes; in a structure, in earth axes.")
    end: Point = required(POINT, "The other end.")
    diameter: float = required(POSITIVE_LENGTH, "Its diameter.")
    cd: float = required(_COEFFICIENT, "The drag coefficient across its axis.")

    def faults(self) -> Iterator[Fault]:
        if self.start == self.end:
            yield Fault("end", "its start and its end are the same point")


@model
class Member(_Tube):
    """A slender part outside `hull`. It gives buoyancy, inertia and drag, and is not panelled."""

    keyword = "member"

    ca: float = required(_COEFFICIENT, "The added mass coefficient across its axis.")

    @property
    def slender(self) -> Slender:
        return Slender(start=self.start, end=self.end, diameter=self.diameter, cd=self.cd, ca=self.ca)


@model
class Drag(_Tube):
    """Viscous drag on a part of `hull`."""

    keyword = "drag"

    end_cd: float = defaulted(_COEFFICIENT, "The drag coefficient along its axis, on the area of one end.", 0.0)

    @property
    def slender(self) -> Slender:
        return Slender(start=self.start, end=self.end, diameter=self.diameter, cd=self.cd, end_cd=self.end_cd)
