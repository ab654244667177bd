"""What a run gives to Python."""

import html
import math
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

from spec_engine.evaluation.evaluation import Evaluation
from spec_engine.evaluation.outcome import Outcome
from spec_engine.language.diagnostics import Diagnostic, InputError, SpecError
from spec_engine.language.operators import same_kind
from spec_engine.language.units import Unit, parse_unit
from spec_engine.language.values import (
    ListValue,
    Missing,
    ObjectValue,
    Quantity,
    Record,
    Table,
    Text,
    TupleValue,
    Value,
    noun,
)
from spec_engine.readers.named_files import inputs_of
from spec_engine.report.formats.publishing import Publication
from spec_engine.report.formats.summary import summary

if TYPE_CHECKING:
    import pandas

    from spec_engine.report.document.content import Front


class MissingValueError(LookupError):
    """The value asked for is missing. The message gives the cause."""


class Result(Publication):
    _template = "report"

    def __init__(self, evaluation: Evaluation, outcome: Outcome) -> None:
        self._evaluation = evaluation
        self._outcome = outcome
        self._documents: dict[bool, Front] = {}

    @property
    def verdict(self) -> str:
        """One of "pass", "fail", "incomplete" and "not_applicable"."""
        return self._outcome.verdict.value

    @property
    def verdicts(self) -> dict[str, str]:
        """The verdict of each check and constraint."""
        return {check.name: check.verdict.value for check in self._outcome.checks}

    @property
    def reservations(self) -> list[dict[str, Any]]:
        """Each doubt that could turn a pass, open or accepted, as the JSON result has it."""
        from spec_engine.report.formats.json_result import reservation_data

        return [reservation_data(one) for one in self._outcome.reservations]

    def value(self, expression: str, unit: str | None = None) -> Any:
        """Any expression of the language, with quantities as floats in `unit`, or else in SI."""
        value = self._evaluation.value_of(expression).value
        try:
            return _to_python(value, None if unit is None else parse_unit(unit), expression)
        except InputError as error:
            raise SpecError([Diagnostic(error.message, None, error.advice)]) from None

    def to_pandas(self, expression: str) -> "pandas.DataFrame":
        """A table, such as `intact.table`. Each column is in the unit that its name gives; a missing value is NaN."""
        import pandas

        table = self._evaluation.value_of(expression).value
        if isinstance(table, Missing):
            raise MissingValueError(f"`{expression}` is missing: {table.cause}")
        if not isinstance(table, Table):
            raise SpecError([Diagnostic(f"`{expression}` is not a table", None, "use `value` for anything else")])
        columns = {}
        for name, column in table.columns.items():
            example = column.example
            if isinstance(example, Quantity) and all(
                isinstance(cell, Missing) or same_kind(cell, example) for cell in column.items
            ):
                unit = example.shown_unit
                numbers = [
                    unit.from_si(cell.value) if isinstance(cell, Quantity) else math.nan for cell in column.items
                ]
                columns[f"{name} [{unit.text}]" if unit.text else name] = numbers
            else:
                columns[name] = _or_none(column)
        return pandas.DataFrame(columns)

    def to_dict(self) -> dict[str, Any]:
        """The JSON result as Python data."""
        from spec_engine.report.formats.json_result import as_data

        with self._evaluation.deep_stack():
            return as_data(self._outcome)

    def to_json(self) -> str:
        from spec_engine.report.formats.json_result import as_json

        with self._evaluation.deep_stack():
            return as_json(self._outcome)

    def to_junit(self) -> str:
        from spec_engine.report.formats.junit import as_junit

        return as_junit([("", self._outcome)], self._outcome.title)

    def exports(self) -> dict[str, str]:
        """The text of each file that `mspec export` writes, by its name."""
        from spec_engine.report.formats.csv_tables import exported

        with self._evaluation.deep_stack():
            return exported(self._outcome)

    def _inputs(self) -> set[Path]:
        return inputs_of(self._evaluation.store.files, self._evaluation.program.sources)

    def _document(self, all_cases: bool) -> "Front":
        from spec_engine.report.document.composition import compose

        if all_cases not in self._documents:
            with self._evaluation.deep_stack():
                self._documents[all_cases] = compose(self._outcome, all_cases)
        return self._documents[all_cases]

    def __str__(self) -> str:
        return summary(self._outcome)

    def __repr__(self) -> str:
        """The summary, so that a notebook or a prompt shows it."""
        return str(self)

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(str(self))}</pre>"


def _to_python(value: Value | None, unit: Unit | None, expression: str) -> Any:
    match value:
        case Missing():
            raise MissingValueError(f"`{expression}` is missing: {value.cause}")
        case TupleValue() | ListValue():
            items = [_to_python(item, unit, expression) for item in value.items]
            return tuple(items) if isinstance(value, TupleValue) else items
        case Quantity() if unit is None or unit.dimension == value.dimension:
            return unit.from_si(value.value) if unit else value.value
        case _ if unit and value is not None:
            raise InputError(f"`{expression}` is {noun(value)}, and cannot be given in {unit.text or 'no unit'}")
        case Record():
            return {name: _or_none(member) for name, member in value.members.items()}
        case Text():
            return value.value
        case ObjectValue():
            return value.label
        case bool() | date():
            return value
    raise InputError(
        f"`{expression}` has no plain value in Python", "ask for a figure of it, such as `intact.gz(30 deg)`"
    )


def _or_none(value: Value) -> Any:
    """A value, or None where it has none. Inside a table or a set of results, one gap does not withhold the rest."""
    if isinstance(value, ListValue):
        return [_or_none(item) for item in value.items]
    try:
        return _to_python(value, None, "")
    except (MissingValueError, InputError):
        return None
