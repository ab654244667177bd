"""What mooring lines are made of."""

import math
from collections.abc import Iterator
from typing import ClassVar

from solvers.common import GRAVITY
from solvers.mooring import chain
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import Measure, Words
from spec_engine.model.fields import Fault, Model, defaulted, model, optional, required

CONSTRUCTION = Words(("studless_chain", "stud_link_chain", "six_strand_wire", "spiral_strand", "polyester"))
POSITIVE_FORCE = Measure("kN", above=0)
_DIAMETER = Measure("mm", above=0)
_MASS = Measure("kg/m", least=0)
_STIFFNESS = Measure("MN", above=0)
_TOO_WORN = "this takes away half of the diameter or more"
# A maker's figure may be this many times that of the grade.
_STRONGEST = 1.2


def _corroded(strength: "Strength") -> float:
    """The breaking load with the whole allowance off the diameter: by the formula for chain, and else by area."""
    if not strength.corrosion_allowance:
        return strength.breaking_load
    as_new = strength.nominal_diameter
    corroded = max(as_new - strength.corrosion_allowance, 0)
    if strength.construction.endswith("chain"):
        return strength.breaking_load * chain.size_factor(corroded) / chain.size_factor(as_new)
    return strength.breaking_load * (corroded / as_new) ** 2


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
        if self.is_written("nominal_diameter"):
            if self.corrosion_allowance >= self.nominal_diameter / 2:
                yield Fault("corrosion_allowance", _TOO_WORN, "check its unit")
            is_chain = self.is_written("construction") and self.construction.endswith("chain")
            if is_chain and self.nominal_diameter > chain.LARGEST:
                message = f"no chain has a bar of more than {1000 * chain.LARGEST:.0f} mm"
                yield Fault("nominal_diameter", message, "check it")
        if self.is_written("corroded_breaking_load") and self.corroded_breaking_load > self.breaking_load:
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
        """The weight and the volume of each metre. A weight that is already wet comes with no volume."""
        if self.wet_weight is not None:
            return self.wet_weight, 0.0
        return GRAVITY * (self.mass or 0), math.pi / 4 * self.bulk_diameter**2

    @property
    def bulk_diameter(self) -> float:
        """The diameter of a rod of the same volume."""
        return self.diameter or 0

    def faults(self) -> Iterator[Fault]:
        yield from self.weight_faults()
        yield from super().faults()

    def weight_faults(self) -> Iterator[Fault]:
        """The faults of a weight that is missing, or that is given in both ways."""
        if self.wet_weight is None and None in (self.mass, self.diameter):
            yield Fault("wet_weight", f"`{self.label}` has no weight", "give `mass` and `diameter`, or `wet_weight`")
        elif self.wet_weight is not None and (self.mass, self.diameter) != (None, None):
            advice = "leave out `mass` and `diameter`, or `wet_weight`; a rope's or a bar's size is `nominal_diameter`"
            yield Fault("wet_weight", f"`{self.label}` has its weight twice", advice)


def _mass_of_chain(line_type: "_Chain") -> float:
    return line_type.links.mass * line_type.diameter**2


def _stiffness_of_chain(line_type: "_Chain") -> float:
    return line_type.links.stiffness * line_type.diameter**2


def _breaking_load_of_grade(line_type: "_Chain") -> float:
    return chain.breaking_load(line_type.grade, line_type.diameter)


@model
class _Chain(LineType):
    links: ClassVar[chain.Links]

    grade: str = required(Words(tuple(chain.GRADES)), "The grade of its steel.")
    diameter: float = required(Measure("mm", above=0, most=chain.LARGEST), "That of its bar, as new.")
    mass: float = defaulted(_MASS, "In air, for each metre.", _mass_of_chain, "from its diameter")
    wet_weight: float | None = optional(Measure("N/m", above=0), "In water, in place of that.")
    stiffness: float = defaulted(_STIFFNESS, "Axial stiffness, EA.", _stiffness_of_chain, "from its diameter")
    breaking_load: float = defaulted(
        POSITIVE_FORCE, "Minimum breaking load, as new.", _breaking_load_of_grade, "from its grade and diameter"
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
        of_its_grade = _breaking_load_of_grade(self)
        if self.breaking_load > _STRONGEST * of_its_grade:
            message = (
                f"Its `breaking_load` is {self.breaking_load / 1e3:.5g} kN, where {self.grade} chain of its size has "
                f"{of_its_grade / 1e3:.5g} kN."
            )
            yield Doubt("implausible_input", message, span=self.place_of("breaking_load"))

    def faults(self) -> Iterator[Fault]:
        for name in ("construction", "nominal_diameter"):
            if self.is_written(name):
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
