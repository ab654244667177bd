"""What mooring lines are made of."""

import math
from collections.abc import Iterator
from typing import Any, ClassVar

from solvers.common import GRAVITY
from solvers.mooring import chain
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import Measure, Words
from spec_engine.model.fields import Fault, Model, defaulted, model, optional, required

CONSTRUCTION = Words(("studless_chain", "stud_link_chain", "six_strand_wire", "spiral_strand", "polyester"))
POSITIVE_FORCE = Measure("kN", above=0)
_DIAMETER = Measure("mm", above=0)
_MASS = Measure("kg/m", least=0)
_TOO_WORN = "this takes away half of the diameter or more"
_STIFFNESS = Measure("MN", above=0)
# A maker's figure may be this many times that of the grade.
_STRONGEST = 1.2


def _corroded(part: "Strength") -> float:
    if not part.corrosion_allowance:
        return part.breaking_load
    new, left = part.nominal_diameter, max(part.nominal_diameter - part.corrosion_allowance, 0)
    if part.construction.endswith("chain"):
        return part.breaking_load * chain.size_factor(left) / chain.size_factor(new)
    return part.breaking_load * (left / new) ** 2


@model
class Strength(Model):
    breaking_load: float = optional(POSITIVE_FORCE, "Minimum breaking load, as new.", needed=True)
    construction: str = optional(CONSTRUCTION, "What it is, for fatigue and corrosion.", needed=True)
    nominal_diameter: float = optional(
        Measure("mm", above=0, most=0.6), "That of a rope, or of a chain's bar, for fatigue and corrosion.", needed=True
    )
    corrosion_allowance: float = defaulted(Measure("mm", least=0), "The diameter that is lost over its life.", 0.0)
    corroded_breaking_load: float = defaulted(
        POSITIVE_FORCE, "The strength that rules judge.", _corroded, "the breaking load after corrosion"
    )

    def faults(self) -> Iterator[Fault]:
        written = self.is_written
        if written("nominal_diameter") and self.corrosion_allowance >= self.nominal_diameter / 2:
            yield Fault("corrosion_allowance", _TOO_WORN, "check its unit")
        known = written("nominal_diameter") and written("construction")
        if known and self.construction.endswith("chain") and self.nominal_diameter > chain.LARGEST:
            yield Fault(
                "nominal_diameter", f"no chain has a bar of more than {1000 * chain.LARGEST:.0f} mm", "check it"
            )
        if written("corroded_breaking_load") and self.corroded_breaking_load > self.breaking_load:
            yield Fault("corroded_breaking_load", "this is more than the breaking load as new", "check both")


@model
class LineType(Strength):
    """What a mooring line is made of. `line_type NAME: TYPE { … }` fills in the figures of a chain."""

    keyword = "line_type"

    mass: float | None = optional(_MASS, "In air, for each metre.")
    diameter: float | None = optional(_DIAMETER, "That of a rod of the same volume, for its buoyancy.")
    wet_weight: float | None = optional(Measure("N/m"), "In water, in place of those two. Negative if it floats.")
    stiffness: float = required(_STIFFNESS, "Axial stiffness, EA.")

    @property
    def weight_and_volume(self) -> tuple[float, float]:
        """Of each metre. A weight that is already wet comes with no volume."""
        if self.wet_weight is not None:
            return self.wet_weight, 0.0
        return GRAVITY * (self.mass or 0), math.pi / 4 * self.bulk_diameter**2

    @property
    def bulk_diameter(self) -> float:
        return self.diameter or 0

    def faults(self) -> Iterator[Fault]:
        yield from self.weight_faults()
        yield from super().faults()

    def weight_faults(self) -> Iterator[Fault]:
        if self.wet_weight is None and None in (self.mass, self.diameter):
            yield Fault("wet_weight", f"`{self.label}` has no weight", "give `mass` and `diameter`, or `wet_weight`")
        elif self.wet_weight is not None and (self.mass, self.diameter) != (None, None):
            advice = "leave out `mass` and `diameter`, or `wet_weight`; a rope's or a bar's size is `nominal_diameter`"
            yield Fault("wet_weight", f"`{self.label}` has its weight twice", advice)


def _by_size(name: str) -> Any:
    return lambda own: getattr(own.links, name) * own.diameter**2


@model
class _Chain(LineType):
    links: ClassVar[chain.Links]

    grade: str = required(Words(tuple(chain.GRADES)), "The grade of its steel.")
    diameter: float = required(Measure("mm", above=0, most=chain.LARGEST), "That of its bar, as new.")
    mass: float = defaulted(_MASS, "In air, for each metre.", _by_size("mass"), "from its diameter")
    wet_weight: float | None = optional(Measure("N/m", above=0), "In water, in place of that.")
    stiffness: float = defaulted(_STIFFNESS, "Axial stiffness, EA.", _by_size("stiffness"), "from its diameter")
    breaking_load: float = defaulted(
        POSITIVE_FORCE,
        "Minimum breaking load, as new.",
        lambda own: chain.breaking_load(own.grade, own.diameter),
        "from its grade and diameter",
    )
    construction: str = defaulted(CONSTRUCTION, "What it is.", lambda own: own.variant, "its type")
    nominal_diameter: float = defaulted(_DIAMETER, "That of its bar.", lambda own: own.diameter, "its diameter")

    @property
    def bulk_diameter(self) -> float:
        return self.links.bulk * self.diameter

    def weight_faults(self) -> Iterator[Fault]:
        if self.is_written("mass") and self.wet_weight is not None:
            yield Fault("wet_weight", f"`{self.label}` has its weight twice", "leave out `mass` or `wet_weight`")

    def doubts(self) -> Iterator[Doubt]:
        of_its_grade = chain.breaking_load(self.grade, self.diameter)
        if self.breaking_load > _STRONGEST * of_its_grade:
            message = (
                f"Its `breaking_load` is {self.breaking_load / 1e3:.5g} kN, where {self.grade} chain of its size has "
                f"{of_its_grade / 1e3:.5g} kN."
            )
            yield Doubt("implausible_input", message, span=self.place_of("breaking_load"))

    def faults(self) -> Iterator[Fault]:
        for name in filter(self.is_written, ("construction", "nominal_diameter")):
            yield Fault(name, f"a chain's type and `diameter` give its `{name}`", "leave it out")
        if self.corrosion_allowance >= self.diameter / 2:
            yield Fault("corrosion_allowance", _TOO_WORN, "check its unit")
        yield from super().faults()


@model
class StudlessChain(_Chain):
    """Studless chain, from its grade and diameter. Give the maker's figures where you have them."""

    variant = "studless_chain"
    links = chain.STUDLESS


@model
class StudLinkChain(_Chain):
    """Stud link chain, from its grade and diameter. Give the maker's figures where you have them."""

    variant = "stud_link_chain"
    links = chain.STUD_LINK


CHAINS = (StudlessChain, StudLinkChain)
