"""An analysis's figures and grids as tables of text."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence

from spec_engine.analyses.exhibits import Figures, Grid
from spec_engine.language import display
from spec_engine.language.names import label, words
from spec_engine.language.units import NONE, Dimension, Unit
from spec_engine.language.values import ListValue, Missing, ObjectValue, Quantity, Text, TupleValue, Value
from spec_engine.report.document.content import Table

_NO_VALUE = "–"


class AuthorsUnits:
    """A result is shown in the author's unit where the inputs use just one for its dimension."""

    def __init__(self, inputs: Iterable[Value]) -> None:
        used: dict[Dimension, set[Unit]] = defaultdict(set)
        waiting = list(inputs)
        while waiting:
            value = waiting.pop()
            if isinstance(value, TupleValue | ListValue):
                waiting += value.items
            elif isinstance(value, Quantity) and value.unit and value.dimension != NONE:
                used[value.dimension].add(value.unit)
        self._units = {dimension: units.pop() for dimension, units in used.items() if len(units) == 1}

    def instead_of(self, unit: Unit) -> Unit:
        # A unit such as t*m/cm or kN/m^2 is the trade's own, though it has the dimension of a mass or a pressure.
        own = self._units.get(unit.dimension, unit)
        # Nor is a voyage measured in the unit of a hull, or a day in that of a wave.
        is_unlike = unit.text in ("nmi", "km", "h", "day", "year") and own.factor < unit.factor / 10
        # Nor a wave in that of a day, or a stress in that of a modulus.
        is_unlike |= own.text in ("nmi", "km", "h", "day", "year", "GPa") and own.factor > unit.factor * 100
        return unit if is_unlike or unit.text.endswith(("/m", "/cm", "/m^2")) else own


def figures_table(figures: Figures, units: AuthorsUnits, links: Sequence[str] = ()) -> Table:
    rows = []
    for title, value in figures.lines:
        if isinstance(value, Quantity):
            unit = units.instead_of(value.shown_unit)
            rows.append([title, _figure(unit.from_si(value.value), unit), display.typeset(unit.text)])
        else:
            rows.append([title, _cell(value), ""])
    return Table(figures.title, [], rows, [False, True, False], links=list(links))


def grid_table(grid: Grid, units: AuthorsUnits | None = None) -> Table:
    """Without `units`, the values are the author's own, and keep their units and digits."""
    headings, columns, numeric = [], [], []
    for title, values in grid.columns:
        quantities = [value for value in values if isinstance(value, Quantity)]
        numeric.append(bool(quantities))
        if not quantities or len({value.dimension for value in quantities}) > 1:
            headings.append(title)
            columns.append([_cell(value, bool(units)) for value in values])
            continue
        unit = units.instead_of(quantities[0].shown_unit) if units else quantities[0].shown_unit
        numbers = [unit.from_si(value.value) for value in quantities]
        texts = iter(_aligned(numbers, unit) if units else (display.set_number(display.number(one)) for one in numbers))
        headings.append(f"{title} [{display.typeset(unit.text)}]" if unit.text else title)
        columns.append([next(texts) if isinstance(value, Quantity) else _cell(value) for value in values])
    return Table(label(grid.title), headings, [list(row) for row in zip(*columns, strict=True)], numeric, grid.note)


def _cell(value: Value, is_result: bool = True) -> str:
    if isinstance(value, Missing):
        return _NO_VALUE
    if isinstance(value, Text) and value.choices:
        return words(value.value)
    text = display.show(value, pretty=True)
    if isinstance(value, ListValue) and isinstance(value.example, ObjectValue | Text):
        return label(text[1:-1])
    return label(text) if isinstance(value, ObjectValue) or is_result else text


def _decimals(largest: float, unit: Unit) -> int:
    figures = max(0, 3 - math.floor(math.log10(largest))) if largest > 1e-7 else 3
    if unit.text == "%":
        return 2 if largest < 25 else 1
    if unit.text == "deg":
        return 2
    # Millimetres are the trade's last digit, except on a model.
    return (3 if 0.01 <= largest < 1e4 or largest < 1e-5 else figures) if unit.text == "m" else figures


def _fixed(number: float, decimals: int) -> str:
    return display.set_number(f"{round(number, decimals) + 0.0:.{decimals}f}")


def _figure(number: float, unit: Unit) -> str:
    if not unit.text and (number.is_integer() or abs(number) < 1e-4):
        return display.set_number(f"{number:.0f}" if number.is_integer() else f"{number:.1e}")
    return _fixed(number, _decimals(abs(number), unit))


def _aligned(numbers: Sequence[float], unit: Unit) -> list[str]:
    """The same decimals all down a column."""
    if unit.text != "m" and any(numbers) and all(abs(number - round(number)) < 1e-9 for number in numbers):
        return [_fixed(number, 0) for number in numbers]
    sizes = sorted(map(abs, numbers))
    decimals = max(
        _decimals(sizes[-1], unit), min(_decimals(sizes[len(sizes) // 2], unit), _decimals(sizes[-1], unit) + 1)
    )
    return [_fixed(number, decimals) for number in numbers]
