"""Superstructures and trunks, as the load line rules see them."""

from collections.abc import Iterator

from spec_engine.language.kinds import BOOLEAN, LENGTH, POSITIVE_LENGTH, Measure, Words
from spec_engine.model.fields import Fault, Model, defaulted, model, optional, required

_NOT_NEGATIVE = Measure("m", least=0)


@model
class Superstructure(Model):
    """A superstructure or a trunk on the freeboard deck. It counts for the load line, and gives no buoyancy."""

    keyword = "superstructure"
    is_strict = True

    kind: str = required(Words(("forecastle", "bridge", "poop", "raised_quarterdeck", "trunk")), "What it is.")
    length: float = required(POSITIVE_LENGTH, "Its mean length within the load line length.")
    height: float = required(POSITIVE_LENGTH, "Its least height at the side.")
    enclosed: bool = defaulted(BOOLEAN, "Whether it is enclosed; for a trunk, whether it is efficient.", True)
    breadth: float | None = optional(POSITIVE_LENGTH, "At its middle. It is the ship's there if this is left out.")
    ship_breadth: float | None = optional(POSITIVE_LENGTH, "The ship's at that place, if it is less than amidships.")
    aft_end: float | None = optional(
        LENGTH, "Forward of the aft perpendicular. A forecastle, a poop or a quarterdeck starts at its perpendicular."
    )
    end_height: float | None = optional(POSITIVE_LENGTH, "At the perpendicular, if that is more than `height`.")
    bulge: float | None = optional(_NOT_NEGATIVE, "How far a convex end bulkhead reaches beyond its sides.")
    recess_area: float | None = optional(Measure("m^2", least=0), "The plan area of a recess in an end bulkhead.")
    intact_front: bool = defaulted(BOOLEAN, "Whether a raised quarterdeck's front bulkhead has no openings.", True)
    coaming_shortfall: float | None = optional(_NOT_NEGATIVE, "By which a trunk's hatch coamings are too low.")

    def faults(self) -> Iterator[Fault]:
        if self.kind == "trunk" and self.breadth is None:
            yield Fault("", f"the trunk `{self.label}` has no `breadth`", "give its mean breadth")
        if self.end_height and self.end_height < self.height:
            yield Fault("end_height", "this is less than `height`, which is the least height", "swap the two")
