"""What an analysis type provides."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any, ClassVar, Generic

import attrs
from attrs import frozen

from spec_engine.analyses.exhibits import Exhibit, Grid
from spec_engine.analyses.plans import PlanType, Solved
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import Kind
from spec_engine.language.values import UNKNOWN, Record, Value
from spec_engine.model.fields import Fault, Model

_KEY = "mspec_result"


@frozen
class ResultSpec:
    kind: Kind
    title: str


def result(kind: Kind, title: str) -> Any:
    """A field of a results class. Its plain value may be None, if it does not exist, or `Missing`."""
    return attrs.field(metadata={_KEY: ResultSpec(kind, title)})


@cache
def result_specs(cls: type) -> dict[str, ResultSpec]:
    return {field.name: field.metadata[_KEY] for field in attrs.fields(cls) if _KEY in field.metadata}


@frozen
class ResultsOf(Kind):
    """A set of results that is itself a result."""

    cls: type
    keyword: str

    @property
    def noun(self) -> str:
        return f"the results of `{self.keyword}`"

    def example(self) -> Value:
        return Record(self.keyword, self.keyword, example_results(self.cls))

    def from_plain(self, plain: Any, label: str) -> Value:
        label = getattr(plain, "label", label)
        specs = result_specs(self.cls)
        members = {name: spec.kind.to_value(getattr(plain, name), f"{label}.{name}") for name, spec in specs.items()}
        return Record(self.keyword, label, members)


def example_results(cls: type) -> dict[str, Value]:
    return {name: UNKNOWN.standing_for(spec.kind.example()) for name, spec in result_specs(cls).items()}


class Analysis(Model, Generic[PlanType]):
    """A type of analysis: its fields, its plan of solver nodes, and what it makes of their outputs.

    Subclass `Analysis[ItsPlan]` with `@model`. A built-in one is listed in `marine/analysis_types.py`, and one from
    another package in the entry point group `mspec.analyses`.
    """

    title: ClassVar[str]
    method: ClassVar[str]
    """Two or three sentences for the report."""
    results: ClassVar[type]
    is_condition: ClassVar[bool] = False
    """It has a page of its own in the report, with the requirements that judge it."""
    reservation_codes: ClassVar[tuple[str, ...]] = ()
    """For an analysis from another package: the codes of its own reservations, so that `accept` knows them."""

    def excess_cases(self) -> Iterator[Fault]:
        """A fault for lists whose combinations are too many to solve. It is asked only of one that has a plan."""
        return iter(())

    def plan(self) -> PlanType:
        """The nodes to solve, as a `Plan` or a dictionary. It is also called to check a spec, so it solves nothing."""
        raise NotImplementedError

    def conclude(self, solved: Solved[PlanType]) -> Any:
        """The results, as an instance of the class `results`."""
        raise NotImplementedError

    def warnings(self, results: Any, solved: Solved[PlanType]) -> Iterator[str]:
        """What is worth saying, but could not turn a pass into a fail."""
        return iter(())

    def reservations(self, results: Any, solved: Solved[PlanType]) -> Iterator[Doubt]:
        """The doubts that could turn a pass into a fail. Each reaches the checks that use this analysis."""
        return iter(())

    def exhibits(self, results: Any, solved: Solved[PlanType]) -> Iterator[Exhibit]:
        """The report's tables and plots."""
        return iter(())

    def headline(self, results: Any) -> list[tuple[str, Value]]:
        """The analysis's row in the report's table of loading conditions, if it has one."""
        return []

    def exports(self, results: Any, solved: Solved[PlanType]) -> dict[str, str]:
        """The text of the files that `mspec export` writes, by their suffixes."""
        return {}

    @classmethod
    def noun(cls) -> str:
        return f"{super().noun()} analysis"

    @classmethod
    def example_members(cls) -> dict[str, Value]:
        return super().example_members() | example_results(cls.results)


def listing(title: str, rows: Sequence[Any], note: str = "") -> Grid:
    """A table of sets of results, one to a row."""
    columns = []
    for cells in zip(*map(figures, rows), strict=True):
        heading, _ = cells[0]
        columns.append((heading, [value for _, value in cells]))
    return Grid(title, columns, note)


def figures(results: Any, *names: str) -> list[tuple[str, Value]]:
    """Titles and values of results that are single figures: the named ones, or all."""
    cls: type = type(results)
    specs = result_specs(cls)
    return [(specs[name].title, specs[name].kind.to_value(getattr(results, name), name)) for name in names or specs]
