"""Where names are looked up."""

from __future__ import annotations

from collections.abc import Iterator

from attrs import define, field

from spec_engine.language.values import Missing
from spec_engine.language.workings import Working


@define(eq=False)
class Scope:
    """The names of one file, block, call or round of a loop. It sees those of its parent too."""

    parent: Scope | None = None
    prefix: str = ""
    """What goes before a name declared here, to name it from the top of the spec: `barge.`."""
    keys: tuple[str, ...] = ()
    """The rounds of the loops round it, within its block."""
    owner: str = ""
    """The top-level name that it lies in."""
    untaken: bool = False
    """It is only being checked, as a branch that is not taken or a clause that does not apply."""
    unknown: Missing | None = None
    """It lies in a loop whose rounds are not known, for this cause."""
    spare: bool = False
    """It lies in a loop with no rounds, whose statements are checked all the same."""
    names: dict[str, Working] = field(factory=dict)
    hidden: dict[str, str] = field(factory=dict)
    """Fields and inner blocks, which a bare name does not reach, with advice for one who tries."""
    broken_text: str = ""
    """What syntax errors cut out of it. A name found there is not reported as unknown too."""

    def inner(self, **changes: object) -> Scope:
        """A scope within this one, with no names yet, and otherwise the same but for `changes`."""
        scope = Scope(
            parent=self,
            prefix=self.prefix,
            keys=self.keys,
            owner=self.owner,
            untaken=self.untaken,
            unknown=self.unknown,
            spare=self.spare,
        )
        for name, value in changes.items():
            setattr(scope, name, value)
        return scope

    def inside(self, label: str) -> Scope:
        """The scope of a block that is declared here."""
        return self.inner(prefix=f"{label}.", keys=(), owner=self.owner or label)

    def label(self, name: str) -> str:
        """The full name of something declared here: `barge.leg[2]`."""
        if self.keys:
            return f"{self.prefix}{name}[{', '.join(self.keys)}]"
        return f"{self.prefix}{name}"

    def chain(self) -> Iterator[Scope]:
        """This scope, and then each one round it."""
        scope: Scope | None = self
        while scope is not None:
            yield scope
            scope = scope.parent

    def find(self, name: str) -> Working | None:
        scope: Scope | None = self
        while scope is not None and name not in scope.names:
            scope = scope.parent
        return None if scope is None else scope.names[name]
