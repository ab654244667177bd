"""`sweep`: a table of variants."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any

from spec_engine.analyses.exhibits import Exhibit, Figures
from spec_engine.language import limits, syntax
from spec_engine.language.names import title, words
from spec_engine.language.scopes import Scope
from spec_engine.language.values import ListValue, Missing, Table, Text, Value
from spec_engine.language.workings import Working
from spec_engine.model.fields import UnavailableError
from spec_engine.studies import pictures
from spec_engine.studies.block import StudyBlock, is_study
from spec_engine.studies.fields import Limit, Sweep, SweepResults
from spec_engine.studies.host import Choice, Host
from spec_engine.studies.limit import LimitBlock
from spec_engine.studies.variants import Cell, Variant, doubts_of, notes_on


class SweepBlock(StudyBlock):
    def __init__(self, *arguments: Any, **more: Any) -> None:
        super().__init__(*arguments, **more)
        self._variants: list[Variant] = []
        # A limit inside is there to be recorded, so its bare name reaches it.
        for statement in filter(is_study, self.body.statements):
            if isinstance(statement, syntax.Block) and statement.name and statement.name.text in self.body.declared:
                self.body.scope.names[statement.name.text] = self.body.declared[statement.name.text]

    def _inner_block(self, statement: syntax.Block, scope: Scope) -> Value:
        if statement.kind.text == "limit":
            return LimitBlock.declared(self.evaluator, Limit, statement, scope, host=self.host, outer=self)
        return super()._inner_block(statement, scope)

    @property
    def _limits(self) -> dict[str, LimitBlock]:
        found = (
            block for block, scope in self.body.blocks("limit") if isinstance(block, LimitBlock) and not scope.spare
        )
        return {block.label.removeprefix(f"{self.label}."): block for block in found}

    def _cases(self) -> dict[str, ListValue]:
        cases = self.member("cases") if "cases" in self.body.fields else None
        cases = cases.like if isinstance(cases, Missing) else cases
        return dict(cases.columns) if isinstance(cases, Table) else {}

    def _label_column(self) -> str:
        """The name of the first column of `cases`, if it only names the rows."""
        cases = self._cases()
        if len(cases) < 2:
            return ""
        name, column = next(iter(cases.items()))
        if name in self.host.body.declared or column.example is None:
            return ""
        return name if isinstance(column.example, Text) or name in ("case", "name", "number") else ""

    def _varied_names(self) -> list[str]:
        return [*self._cases(), *super()._varied_names()]

    def _check_inputs(self) -> None:
        if not self.varies and "cases" not in self.body.fields and not self.body.scope.broken_text:
            self.refuse(self.heading, "this sweep varies nothing", "add `vary kg { values = … }`, or `cases = …`")
        for name, column in self._cases().items():
            if name != self._label_column():
                self.check_values(name, column.items, self._place("cases"), self._place("cases"))
        sizes = [len(column.items) for column in list(self._cases().values())[:1]]
        for vary in self.varies:
            if "between" in vary.body.fields or "values" not in vary.body.fields:
                self.refuse(vary.heading, "a sweep needs `values`", "write `values = 7 m .. 10 m step 0.5 m`")
                continue
            if vary.name in self._cases():
                self.refuse(vary.heading, f"`{vary.name}` is a column of `cases` too", "vary it in one place")
            values = vary.member("values")
            items = values.items if isinstance(values, ListValue) else ()
            self.check_values(vary.name, items, vary.heading, vary.fields["values"].formula or vary.heading)
            sizes.append(len(items))
        for limit in self._limits.values():
            for vary in (vary for vary in limit.varies if vary.name in self._varied_names()):
                self.refuse(vary.heading, f"the sweep varies `{vary.name}` already", "vary it in one place")
        if math.prod(sizes) > limits.VARIANTS:
            self.refuse(
                self.heading,
                f"this sweep has {math.prod(sizes):,} variants, and {limits.VARIANTS:,} is the most",
                "take longer steps",
            )

    @cached_property
    def _axes(self) -> list[list[dict[str, Value]]]:
        """For the `cases` and for each `vary`, the settings that it goes through. The last changes fastest."""
        lists = [(vary.name, vary.member("values")) for vary in self.varies]
        table = self.member("cases") if "cases" in self.body.fields else None
        for value in (table, *(values for _, values in lists)):
            if isinstance(value, Missing):
                raise UnavailableError(value)
        axes = []
        if cases := self._cases():
            rows = zip(*(column.items for column in cases.values()), strict=True)
            axes.append([dict(zip(cases, row, strict=True)) for row in rows])
        for name, values in lists:
            axes.append([{name: value} for value in getattr(values, "items", ())])
        return axes

    def _row(self, number: int) -> dict[str, Value]:
        row: dict[str, Value] = {}
        for axis in reversed(self._axes):
            number, place = divmod(number, len(axis))
            row = axis[place] | row
        return row

    def settings(self, choice: Choice) -> dict[str, Value]:
        label = self._label_column()
        return {name: value for name, value in self._row(int(choice)).items() if name != label}

    def kept(self) -> list[Working]:
        return [*super().kept(), *(limit.solution for limit in self._limits.values())]

    def cells(self) -> Iterator[tuple[str, Cell]]:
        yield from super().cells()
        for name, limit in self._limits.items():
            value = limit.member("value") or Missing("")
            if name not in self.recorded():
                yield name, Cell.of(value, limit.passes_from)
            yield f"{name}_governing", Cell.of(limit.member("governing") or Missing(""))

    def _conclude(self) -> SweepResults:
        count = math.prod(map(len, self._axes))
        if not 0 < count <= limits.VARIANTS:
            raise UnavailableError(Missing(f"`{self.label}` has {count:,} variants"))
        self._variants = self.run(range(count))
        rows = [self._row(number) for number in range(count)]
        self.notes += notes_on(self._variants, self._variants)
        self.passed_on += doubts_of(self.label, self._variants)
        table = self.table({name: [row[name] for row in rows] for name in rows[0]}, self._variants)
        kept = [number for number, variant in enumerate(self._variants) if variant.passes]
        passing = {
            name: ListValue(tuple(column.items[n] for n in kept), column.example)
            for name, column in table.columns.items()
        }
        return SweepResults(table=table, passing=Table(passing, f"{self.label}.passing"))

    def _example(self, name: str) -> Value | None:
        columns = {name: column.example for name, column in self._cases().items()}
        for vary in self.varies:
            values = vary.member("values")
            columns[vary.name] = getattr(values.like if isinstance(values, Missing) else values, "example", None)
        for own, limit in self._limits.items():
            columns |= {own: limit.member("value"), f"{own}_governing": Text("")}
        # The columns of a table that a solver gives are not known yet.
        is_open = "cases" in self.body.fields and not self._cases()
        return None if is_open else self.example_table(columns)

    def exhibits(self) -> Iterator[Exhibit]:
        varied = [name for name in self._varied_names() if name != self._label_column()]
        for name, limit in self._limits.items():
            terms = [
                (title(field), limit.fields[field])
                for field in ("checks", "samples", "tolerance")
                if limit.is_written(field)
            ]
            terms += [(title(vary.name), working) for vary in limit.varies for working in vary.written_fields()]
            yield Figures(f"The search for {words(name)}", [(label, Text(one.formula_text())) for label, one in terms])
        yield from pictures.sweep_exhibits(self.results.table, varied, self._variants)


def declared_study(host: Host, statement: syntax.Block, scope: Scope) -> Value:
    if statement.kind.text == "sweep":
        return SweepBlock.declared(host.evaluator, Sweep, statement, scope, host=host)
    return LimitBlock.declared(host.evaluator, Limit, statement, scope, host=host)
