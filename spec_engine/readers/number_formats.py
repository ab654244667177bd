"""What a workbook's number format makes a cell show: a unit after it, or its thousands alone."""

import operator
import re
from functools import lru_cache

from attrs import frozen

from spec_engine.language.diagnostics import InputError
from spec_engine.language.units import Unit, unit_in_a_header

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^-\]]*)[^\]]*\]|\[[^\]]*\]|[_*].')
_SECTION = re.compile(r'(?:"[^"]*"|[\\_*].|[^;])+')
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?[0-9]+\.?[0-9]*)\]")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_LIKELIEST = {"ton": "t", "tons": "t", "mt": "t", "nm": "nmi", "miles": "nmi"}
"""A header may not have these, but they are clear enough to be compared with one."""


@frozen
class Display:
    """What a format adds to a number as it is shown."""

    unit: Unit | None = None
    divisor: float = 1.0
    """Each comma after a format's last digit divides what is shown by 1000."""

    def agrees_with(self, unit: Unit | None) -> bool:
        """Whether the cell shows the amount that it holds, if it holds it in `unit`."""
        if not self.unit or not unit:
            return self.divisor == 1
        if self.unit.dimension != unit.dimension:
            # A lone capital or sign is more likely a side or an end, as in 4.5 P and 12 A.
            return len(self.unit.text) == 1 and not self.unit.text.islower() and self.divisor == 1
        return abs(self.unit.factor / self.divisor / unit.factor - 1) < 1e-6

    def words(self, value: float) -> str:
        number = f"{value / self.divisor:.15g}"
        return f"{number} {self.unit.text}" if self.unit else number


PLAIN = Display()


def display_of(value: float, number_format: str) -> Display:
    """How a value is shown. A format has sections, of which a condition or else the value's sign chooses one."""
    if not value or number_format == "General" or "%" in number_format:
        return PLAIN
    sections = _SECTION.findall(number_format) or [""]
    if not _CONDITION.search(number_format):
        if value < 0 and len(sections) > 1:
            return _display(sections[1])
        return _display(sections[0])
    for section in sections:
        condition = _CONDITION.search(section)
        if not condition or _COMPARISONS[condition[1]](value, float(condition[2])):
            return _display(section)
    return PLAIN


@lru_cache(maxsize=256)
def _display(section: str) -> Display:
    commas = re.search(r"[0#?](,+)(?![,.]*[0#?])", _LITERAL.sub("", section))
    shown = _LITERAL.sub(lambda found: found[1] or found[2] or found[3] or "", section)
    text = re.sub(r"General|[0#?][0#?,.]*([eE][-+]0+)?", " ", shown).strip(" -+()[].")
    units = (_unit(candidate) for candidate in (text, *text.split()) if candidate)
    divisor = 1000.0 ** len(commas[1]) if commas else 1.0
    return Display(unit=next(filter(None, units), None), divisor=divisor)


def _unit(text: str) -> Unit | None:
    if text == "S":  # starboard, though a header's S is seconds
        return None
    try:
        return unit_in_a_header(text if text == "Nm" else _LIKELIEST.get(text.lower(), text))
    except InputError:
        return None
