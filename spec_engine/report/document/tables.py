"""An analysis's figures and grids as tables of text."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence

from attrs import frozen

from spec_engine.analyses.exhibits import Figures, Grid
from spec_engine.language import display
from spec_engine.language.names import label, words
from spec_engine.language.units import NONE, Dimension, Unit
from spec_engine.language.values import ListValue, Missing, ObjectValue, Quantity, Text, TupleValue, Value
from spec_engine.report.document.content import Table

_NO_VALUE = "–"
_FIGURES = 4
"""The significant figures of a result."""
_NOISE = 1e-7
"""Below this, a result is shown as a zero."""
_LARGE_UNITS = ("nmi", "km", "h", "day", "year")
_TRADE_ENDINGS = ("/m", "/cm", "/m^2")


class AuthorsUnits:
    """The units that the author wrote. A result is shown in one where the inputs use just that for its dimension."""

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
        """The unit in which to show a result whose usual one is `unit`."""
        # A unit such as t*m/cm or kN/m^2 is the trade's own, though it has the dimension of a mass or a pressure.
        if unit.text.endswith(_TRADE_ENDINGS):
            return unit
        own = self._units.get(unit.dimension, unit)
        # A voyage is not measured in the unit of a hull, or a day in that of a wave.
        if unit.text in _LARGE_UNITS and own.factor < unit.factor / 10:
            return unit
        # Nor is a wave in that of a day, or a stress in that of a modulus.
        if own.text in (*_LARGE_UNITS, "GPa") and own.factor > unit.factor * 100:
            return unit
        return own


@frozen(kw_only=True)
class _Column:
    heading: str
    cells: list[str]
    is_numeric: bool


def figures_table(figures: Figures, units: AuthorsUnits, links: Sequence[str] = ()) -> Table:
    """A row of name, figure and unit for each line."""
    rows = []
    for title, value in figures.lines:
        if isinstance(value, Quantity):
            unit = units.instead_of(value.shown_unit)
            rows.append([title, _figure(unit.from_si(value.value), unit), display.typeset(unit.text)])
        else:
            rows.append([title, _cell(value), ""])
    return Table(title=figures.title, headings=[], rows=rows, numeric=[False, True, False], links=list(links))


def grid_table(grid: Grid, units: AuthorsUnits | None = None) -> Table:
    """A grid with its units in its headings. With no `units` it is an input, and keeps its own units and digits."""
    columns = [_column(title, values, units) for title, values in grid.columns]
    return Table(
        title=label(grid.title),
        headings=[column.heading for column in columns],
        rows=[list(row) for row in zip(*(column.cells for column in columns), strict=True)],
        numeric=[column.is_numeric for column in columns],
        note=grid.note,
    )


def _column(title: str, values: Sequence[Value], units: AuthorsUnits | None) -> _Column:
    quantities = [value for value in values if isinstance(value, Quantity)]
    if len({quantity.dimension for quantity in quantities}) != 1:
        cells = [_cell(value, is_result=units is not None) for value in values]
        return _Column(heading=title, cells=cells, is_numeric=bool(quantities))
    unit = units.instead_of(quantities[0].shown_unit) if units else quantities[0].shown_unit
    numbers = [unit.from_si(quantity.value) for quantity in quantities]
    if units:
        texts = iter(_aligned(numbers, unit))
    else:
        texts = (display.set_number(display.number(number)) for number in numbers)
    return _Column(
        heading=f"{title} [{display.typeset(unit.text)}]" if unit.text else title,
        cells=[next(texts) if isinstance(value, Quantity) else _cell(value) for value in values],
        is_numeric=True,
    )


def _cell(value: Value, is_result: bool = True) -> str:
    if isinstance(value, Missing):
        return _NO_VALUE
    if isinstance(value, Text) and value.choices:
        return words(value.value)
    text = display.show(value, pretty=True)
    if isinstance(value, ListValue) and isinstance(value.example, ObjectValue | Text):
        return label(text[1:-1])  # without its brackets
    return label(text) if isinstance(value, ObjectValue) or is_result else text


def _decimals(largest: float, unit: Unit) -> int:
    """How many decimals suit numbers up to this size."""
    if unit.text == "%":
        return 2 if largest < 25 else 1
    if unit.text == "deg":
        return 2
    # Millimetres are the trade's last digit, except on a model.
    if unit.text == "m" and (0.01 <= largest < 1e4 or largest < 1e-5):
        return 3
    if largest > _NOISE:
        return max(0, _FIGURES - 1 - math.floor(math.log10(largest)))
    return _FIGURES - 1


def _fixed(number: float, decimals: int) -> str:
    # Adding zero turns -0.0 into 0.0.
    return display.set_number(f"{round(number, decimals) + 0.0:.{decimals}f}")


def _figure(number: float, unit: Unit) -> str:
    if not unit.text and number.is_integer():
        return display.set_number(f"{number:.0f}")
    if not unit.text and abs(number) < 1e-4:
        return display.set_number(f"{number:.1e}")
    return _fixed(number, _decimals(abs(number), unit))


def _aligned(numbers: Sequence[float], unit: Unit) -> list[str]:
    """The numbers of a column, all with the same decimals: the largest's, or one more if the median calls for it."""
    if unit.text != "m" and any(numbers) and all(abs(number - round(number)) < 1e-9 for number in numbers):
        return [_fixed(number, 0) for number in numbers]
    sizes = sorted(map(abs, numbers))
    decimals = _decimals(sizes[-1], unit)
    if _decimals(sizes[len(sizes) // 2], unit) > decimals:
        decimals += 1
    return [_fixed(number, decimals) for number in numbers]
