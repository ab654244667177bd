"""The report's account of the inputs as understood."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from solvers.geometry.solid import Solid
from spec_engine.analyses.exhibits import Grid
from spec_engine.evaluation.outcome import Outcome
from spec_engine.language import names, values
from spec_engine.language.display import quantity, show
from spec_engine.language.kinds import Kind
from spec_engine.language.source import Span
from spec_engine.language.workings import Role, Working
from spec_engine.model.blocks import Block
from spec_engine.model.fields import field_specs
from spec_engine.readers.file_kinds import Sealed
from spec_engine.report.cases import FEW, MANY
from spec_engine.report.document import content
from spec_engine.report.document.tables import grid_table

_LONGEST_FORMULA = 80


def place_of(outcome: Outcome, span: Span) -> content.Place:
    sources = outcome.sources
    return content.Place(span.location, f"s{sources.index(span.source)}-{span.line}" if span.source in sources else "")


def input_sections(outcome: Outcome) -> Iterator[content.InputSection]:
    given = [working for working in outcome.values if not working.sources() or isinstance(working.value, values.Table)]
    grids = [_whole_table(one.name, one.value) for one in given if isinstance(one.value, values.Table)]
    if given:
        yield content.InputSection(
            "Values", [_row(outcome, names.title(names.label(working.name)), working) for working in given], grids
        )
    kin: dict[object, list[Block]] = defaultdict(list)
    counts = Counter(thing.kind for thing in outcome.things)
    for thing in outcome.things:
        kin[thing.cls if counts[thing.kind] > MANY else thing.heading].append(thing)
    for things in kin.values():
        kind = names.title(things[0].kind)
        if len(things) > FEW // 2:
            title = f"{kind} `{names.family(things[0].label)}` and {len(things) - 1} more"
            yield content.InputSection(title, [], [_table(things, ""), *inner_tables(things)])
            continue
        for thing in things:
            title = f"{kind} `{names.label(thing.label)}`"
            yield content.InputSection(title, field_rows(outcome, thing), list(inner_tables([thing])))


def field_rows(outcome: Outcome, block: Block) -> list[content.InputRow]:
    return [
        _row(outcome, names.title(name), working, field_specs(block.cls)[name].kind)
        for name, working in _written(block).items()
    ]


def field_tables(outcome: Outcome, block: Block) -> Iterator[content.Table]:
    """The short tables in a block's fields. Those that a `let` holds are shown with the values."""
    for name, working in _written(block).items():
        table = working.value
        is_own = isinstance(table, values.Table) and not any(one.value is table for one in outcome.values)
        if isinstance(table, values.Table) and is_own and len(table.rows().items) <= MANY:
            yield _whole_table(name, table)


def _whole_table(name: str, table: values.Table) -> content.Table:
    columns = [(names.title(title), column.items) for title, column in table.columns.items()]
    return grid_table(Grid(names.title(name), columns))


def _row(outcome: Outcome, name: str, working: Working, field_kind: Kind | None = None) -> content.InputRow:
    text = "" if working.value is None else show(working.value, pretty=True, typed=5 if working.uses else 8)
    text = names.label(text) if isinstance(working.value, values.ObjectValue | values.ListValue) else text
    if isinstance(working.value, values.Shape) and (solid := working.value.solid):
        volume = quantity(values.Quantity.of(solid.volume, "m^3"), pretty=True, typed=5)
        formula = f"`{working.formula_text()}`: " * (len(working.formula_text()) <= _LONGEST_FORMULA)
        text = f"{formula}{len(solid.faces)} faces enclosing {volume}; {_extent(solid)}"
    elif isinstance(field_kind, Sealed):
        text = f"`{working.formula_text()}`"
    return content.InputRow(name, text, place_of(outcome, working.formula or working.span))


def _written(block: Block) -> dict[str, Working]:
    return {
        name: working
        for name, working in block.fields.items()
        if working.role is Role.FIELD and working.value is not None
    }


def inner_tables(holders: Sequence[Block]) -> Iterator[content.Table]:
    by_kind: dict[type, list[Block]] = defaultdict(list)
    blocks = [inner for holder in holders for inner in holder.blocks_made]
    for inner in blocks:
        blocks += inner.blocks_made
        by_kind[inner.cls].append(inner)
    for members in by_kind.values():
        yield _table(members, f"{holders[0].label}." if len(holders) == 1 else "")


def _table(members: Sequence[Block], prefix: str) -> content.Table:
    written = [_written(member) for member in members]
    fields = [name for name in members[0].fields if any(name in own for own in written)]
    columns = [(names.title(name), [_cell(member.fields[name]) for member in members]) for name in fields]
    labels: list[values.Value] = [values.Text(names.label(member.label.removeprefix(prefix))) for member in members]
    kind = " ".join(filter(None, [members[0].cls.variant, members[0].kind]))
    return grid_table(Grid("", [(names.title(kind.replace(" ", "_")), labels), *columns]))


def _cell(working: Working) -> values.Value:
    if isinstance(working.value, values.Shape) and working.value.solid:
        return values.Text(_extent(working.value.solid))
    return values.Missing("") if working.value is None else working.value


def _extent(solid: Solid) -> str:
    bounds = zip("xyz", solid.bounds.T.round(3) + 0.0, strict=True)
    return ", ".join(f"{axis} {low:.6g} to {high:.6g} m" for axis, (low, high) in bounds)
