"""A structure that is fixed to the seabed."""

from collections.abc import Iterator

from spec_engine.marine.vessel.slender import Member
from spec_engine.model.fields import Fault, Model, inner, model


@model
class Structure(Model):
    """A fixed structure of members, such as a monopile or a tripod. z = 0 is still water."""

    keyword = "structure"

    members: tuple[Member, ...] = inner(Member)

    def faults(self) -> Iterator[Fault]:
        if not self.members:
            yield Fault("", "this structure has no `member`", "add `member pile { start = …, end = …, … }`")
