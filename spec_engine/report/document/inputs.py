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
_MOST_APART = FEW // 2
"""More blocks than this of one loop share a table."""


def line_anchor(source_number: int, line: int) -> str:
    """The anchor of a line in the report's listing of its sources."""
    return f"s{source_number}-{line}"


def place_of(outcome: Outcome, span: Span) -> content.Place:
    """Where a span lies, with a link if its source is listed."""
    if span.source not in outcome.sources:
        return content.Place(span.location, "")
    return content.Place(span.location, line_anchor(outcome.sources.index(span.source), span.line))


def input_sections(outcome: Outcome) -> Iterator[content.InputSection]:
    """The values that are given outright, and then the vessels, loadings and so on."""
    given = [working for working in outcome.values if not working.sources() or isinstance(working.value, values.Table)]
    if given:
        yield content.InputSection(
            title="Values",
            rows=[_row(outcome, names.title(names.label(working.name)), working) for working in given],
            tables=[
                _whole_table(working.name, working.value)
                for working in given
                if isinstance(working.value, values.Table)
            ],
        )
    for blocks in _alike(outcome.things):
        kind = names.title(blocks[0].kind)
        if len(blocks) > _MOST_APART:
            yield content.InputSection(
                title=f"{kind} `{names.family(blocks[0].label)}` and {len(blocks) - 1} more",
                rows=[],
                tables=[_block_table(blocks, ""), *inner_tables(blocks)],
            )
            continue
        for block in blocks:
            yield content.InputSection(
                title=f"{kind} `{names.label(block.label)}`",
                rows=field_rows(outcome, block),
                tables=list(inner_tables([block])),
            )


def field_rows(outcome: Outcome, block: Block) -> list[content.InputRow]:
    """A row for each field that the author wrote in a block."""
    return [
        _row(outcome, names.title(name), working, field_specs(block.cls)[name].kind)
        for name, working in _written(block).items()
    ]


def field_tables(outcome: Outcome, block: Block) -> Iterator[content.Table]:
    """The short tables in a block's fields. Those that a `let` holds are shown with the values."""
    for name, working in _written(block).items():
        table = working.value
        if not isinstance(table, values.Table) or any(value.value is table for value in outcome.values):
            continue
        if len(table.rows().items) <= MANY:
            yield _whole_table(name, table)


def inner_tables(holders: Sequence[Block]) -> Iterator[content.Table]:
    """A table for each kind of block that lies inside the holders, at any depth."""
    by_kind: dict[type, list[Block]] = defaultdict(list)
    blocks = [inner for holder in holders for inner in holder.blocks_made]
    for inner in blocks:
        blocks += inner.blocks_made
        by_kind[inner.cls].append(inner)
    prefix = f"{holders[0].label}." if len(holders) == 1 else ""
    for members in by_kind.values():
        yield _block_table(members, prefix)


def _alike(blocks: Sequence[Block]) -> list[list[Block]]:
    """The blocks in groups: those that one loop made, or all of a kind that has very many."""
    counts = Counter(block.kind for block in blocks)
    groups: dict[object, list[Block]] = defaultdict(list)
    for block in blocks:
        key = block.cls if counts[block.kind] > MANY else block.heading
        groups[key].append(block)
    return list(groups.values())


def _written(block: Block) -> dict[str, Working]:
    return {
        name: working
        for name, working in block.fields.items()
        if working.role is Role.FIELD and working.value is not None
    }


def _row(outcome: Outcome, name: str, working: Working, field_kind: Kind | None = None) -> content.InputRow:
    place = place_of(outcome, working.formula or working.span)
    return content.InputRow(name=name, value=_value_text(working, field_kind), place=place)


def _value_text(working: Working, field_kind: Kind | None) -> str:
    value = working.value
    if isinstance(value, values.Shape) and value.solid:
        return _solid_text(value.solid, working.formula_text())
    if isinstance(field_kind, Sealed):
        return f"`{working.formula_text()}`"
    if value is None:
        return ""
    # What the author typed keeps more digits than what was worked out.
    text = show(value, pretty=True, typed=5 if working.uses else 8)
    return names.label(text) if isinstance(value, values.ObjectValue | values.ListValue) else text


def _solid_text(solid: Solid, formula: str) -> str:
    volume = quantity(values.Quantity.of(solid.volume, "m^3"), pretty=True, typed=5)
    text = f"{len(solid.faces)} faces enclosing {volume}; {_extent(solid)}"
    return f"`{formula}`: {text}" if len(formula) <= _LONGEST_FORMULA else text


def _whole_table(name: str, table: values.Table) -> content.Table:
    columns = [(names.title(title), column.items) for title, column in table.columns.items()]
    return grid_table(Grid(names.title(name), columns))


def _block_table(blocks: Sequence[Block], prefix: str) -> content.Table:
    """A row for each block, named without the `prefix`, and a column for each field that any of them writes."""
    first = blocks[0]
    kind = " ".join(filter(None, [first.cls.variant, first.kind]))
    labels: list[values.Value] = [values.Text(names.label(block.label.removeprefix(prefix))) for block in blocks]
    columns = [(names.title(kind.replace(" ", "_")), labels)]
    written = {name for block in blocks for name in _written(block)}
    for name in first.fields:
        if name in written:
            columns.append((names.title(name), [_cell(block.fields[name]) for block in blocks]))
    return grid_table(Grid("", columns))


def _cell(working: Working) -> values.Value:
    if isinstance(working.value, values.Shape) and working.value.solid:
        return values.Text(_extent(working.value.solid))
    return values.Missing("") if working.value is None else working.value


def _extent(solid: Solid) -> str:
    bounds = zip("xyz", solid.bounds.T.round(3) + 0.0, strict=True)
    return ", ".join(f"{axis} {low:.6g} to {high:.6g} m" for axis, (low, high) in bounds)
