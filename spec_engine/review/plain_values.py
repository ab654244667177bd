"""The values in a stored result: what they are, whether two differ, and how they read."""

import json
from collections.abc import Iterator

from attrs import frozen

from spec_engine.language import dimensions, display
from spec_engine.language.diagnostics import InputError
from spec_engine.language.units import parse_unit
from spec_engine.language.values import Quantity
from spec_engine.report.formats.json_records import PlainValue

_SAME = 1e-9
"""The share by which two numbers may differ for rounding alone, as when a value is restated in another unit."""
_TYPED_DIGITS = 6
_ALL_DIGITS = 16
_MOST_ITEMS = 6
_MOST_MEMBERS = 4
_LONGEST_TEXT = 200


def is_number(value: PlainValue) -> bool:
    """Whether it is a bare number. A truth is none."""
    return type(value) in (int, float)


def is_quantity(value: PlainValue) -> bool:
    return isinstance(value, dict) and is_number(value.get("value")) and isinstance(value.get("unit"), str)


@frozen(kw_only=True)
class ChangedPart:
    path: str
    """The keys and the numbers of the items that lead to it, each after a space."""
    old: PlainValue
    new: PlainValue


def changed_parts(old: PlainValue, new: PlainValue, path: str = "") -> Iterator[ChangedPart]:
    """The innermost parts in which two values differ by more than rounding."""
    if is_quantity(old) and is_quantity(new) and old["unit"] == new["unit"]:
        has_changed = _numbers_differ(old["value"], new["value"])
    elif is_number(old) and is_number(new):
        has_changed = _numbers_differ(old, new)
    elif isinstance(old, dict) and isinstance(new, dict) and old.keys() == new.keys() and not is_quantity(old):
        for key in old:
            # A cause names a line, which moves when the text above it grows.
            if key != "cause":
                yield from changed_parts(old[key], new[key], f"{path} {key}")
        return
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for number, (old_item, new_item) in enumerate(zip(old, new, strict=True), 1):
            yield from changed_parts(old_item, new_item, f"{path} {number}")
        return
    else:
        has_changed = old != new
    if has_changed:
        yield ChangedPart(path=path, old=old, new=new)


def differ(old: PlainValue, new: PlainValue) -> bool:
    return next(changed_parts(old, new), None) is not None


def _numbers_differ(old: float, new: float) -> bool:
    return abs(old - new) > _SAME * max(abs(old), abs(new))


def words(value: PlainValue, shown_in: str | None = None, digits: int = display.DIGITS) -> str:
    """A value as a short text, with its quantities in the unit `shown_in` where that fits them."""
    if is_quantity(value):
        return _quantity_words(value["value"], value["unit"], shown_in, digits)
    if is_number(value):
        return display.number(value, digits, _TYPED_DIGITS)
    if isinstance(value, list):
        items = [words(item, shown_in, digits) for item in value[:_MOST_ITEMS]]
        if len(value) > _MOST_ITEMS:
            items.append("…")
        return f"[{', '.join(items)}]"
    if isinstance(value, dict):
        if "cause" in value:
            return "missing"
        members = [f"{key} {words(value[key], None, digits)}" for key in list(value)[:_MOST_MEMBERS]]
        return ", ".join(members)[:_LONGEST_TEXT]
    return json.dumps(value, ensure_ascii=False)


def _quantity_words(number: float, stored_in: str, shown_in: str | None, digits: int) -> str:
    try:
        stored_unit = parse_unit(stored_in)
        shown_unit = parse_unit(shown_in or stored_in)
    except InputError:
        return f"{number} {stored_in}"
    if shown_in is None or shown_unit.dimension != stored_unit.dimension:
        shown_unit = dimensions.usual_unit(stored_unit.dimension)
    quantity = Quantity(stored_unit.to_si(number), stored_unit.dimension)
    return display.quantity(quantity, shown_unit, digits, typed=_TYPED_DIGITS)


def told_apart(one: PlainValue, other: PlainValue, shown_in: str | None = None) -> tuple[str, str]:
    """The words for two values, with as many digits as it takes to show that they differ."""
    for digits in range(display.DIGITS, _ALL_DIGITS + 1):
        first = words(one, shown_in, digits)
        second = words(other, shown_in, digits)
        if first != second:
            return first, second
    return words(one, shown_in), words(other, shown_in)
