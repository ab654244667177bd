"""What a `sweep` and a `limit` declare, and what they give."""

from collections.abc import Iterator
from typing import Any, ClassVar

from attrs import frozen

from spec_engine.analyses.base import Analysis, result
from spec_engine.analyses.exhibits import Exhibit
from spec_engine.analyses.plans import Solved
from spec_engine.language.diagnostics import BadValueError, InputError
from spec_engine.language.functions.lists import flattened
from spec_engine.language.functions.numbers import QUANTITY
from spec_engine.language.kinds import ANYTHING, NUMBER, TEXT, Kind, ListOf, Measure, TupleOf, Words
from spec_engine.language.table_kinds import TableOf
from spec_engine.language.values import ListValue, Missing, ObjectValue, Table, Value, noun
from spec_engine.model.fields import Fault, Model, defaulted, inner, model, optional, required


class _Checks(Kind):
    """A family counts as all its members."""

    @property
    def noun(self) -> str:
        return "a list of checks and constraints"

    def admit(self, value: Value, subject: str) -> Value:
        items = tuple(flattened([value]))
        for item in items:
            is_check = isinstance(item, ObjectValue) and item.kind in ("check", "constraint")
            if not is_check and not isinstance(item, Missing):
                raise InputError(
                    f"{subject} needs checks and constraints, but this has {noun(item)}",
                    "write their names without quotes",
                )
        if not items:
            raise BadValueError(f"{subject} names no check")
        return ListValue(items)

    def to_plain(self, value: ListValue) -> tuple[Value, ...]:
        return tuple(value.items)


@model
class Vary(Model):
    """A top-level `let` to vary, named as in `vary kg { … }`."""

    keyword = "vary"

    values: Any = optional(ListOf(ANYTHING, 1), "Each value to try.")
    between: Any = optional(TupleOf(QUANTITY, ("from", "to")), "The range in which a limit is looked for.")


@model
class Recording(Model):
    """The values to keep from each variant, under names of your own: `record { heel = pose.heel }`."""

    keyword = "record"
    named = False


@frozen(kw_only=True)
class SweepResults:
    table: Table = result(
        ANYTHING,
        "A row for each variant: what is varied and recorded, `verdict`, `governing`, `margin`, "
        "`cause` and `reservations`",
    )
    passing: Table = result(ANYTHING, "The rows that pass")


@frozen(kw_only=True)
class LimitResults:
    value: Value = result(ANYTHING, "The last value that passes, if the range has an edge")
    governing: str | Missing = result(TEXT, "The clause that does not pass just beyond it")
    governing_check: str | Missing = result(TEXT, "The check of that clause")
    outcome: str = result(Words(("edge", "all_pass", "none_pass")), "What the search found")
    lowest: Value = result(ANYTHING, "The lowest value found to pass, which may be an end of the range")
    highest: Value = result(ANYTHING, "The highest")
    crossings: float = result(NUMBER, "The number of edges found")
    table: Table = result(ANYTHING, "Every value tried, as for a sweep")


@model
class Study(Analysis):
    block: ClassVar[Any]
    """The block that runs it, which knows more than these fields can say."""

    varies: tuple[Vary, ...] = inner(Vary)
    record: Recording | None = inner(Recording, single=True)

    @classmethod
    def noun(cls) -> str:
        return f"a {cls.keyword}"

    def warnings(self, results: Any, solved: Solved) -> Iterator[str]:
        return iter(self.block.notes)

    def exhibits(self, results: Any, solved: Solved) -> Iterator[Exhibit]:
        return self.block.exhibits()


@model
class Limit(Study):
    """The edge of compliance in one varied value."""

    keyword = "limit"
    title = "Limit"
    method = (
        "The range is sampled evenly, and each change between passing and not passing is closed in on. Every value is "
        "a full calculation, and the limit is one that was seen to pass. A window narrower than the spacing of the "
        "samples can be missed."
    )
    results = LimitResults

    checks: tuple[Any, ...] = required(_Checks(), "Those that must all pass.")
    samples: float = defaulted(
        Measure("", least=2, most=1000), "How many values are tried across the range first.", 11.0
    )
    tolerance: Any = optional(QUANTITY, "How near the edge the value must be. By default, a 100,000th of the range.")

    def faults(self) -> Iterator[Fault]:
        if len(self.varies) != 1:
            yield Fault(
                "",
                "a limit needs one `vary` block",
                "write `vary kg { between = (7, 10) m }`; for more, put it in a sweep",
            )


@model
class Sweep(Study):
    """A table of variants: every combination of its `vary` blocks and its `cases`."""

    keyword = "sweep"
    title = "Sweep"
    method = "Each variant is the whole spec with the varied values in place. One that fails does not fail this report."
    results = SweepResults

    checks: tuple[Any, ...] | None = optional(_Checks(), "Those that give each variant its verdict.")
    cases: Any = optional(
        TableOf({}), "A row for each case, and a column for each `let`. A first column may name the rows."
    )
    limits: tuple[Limit, ...] = inner(Limit)
