"""Decimal marks and thousands marks. In 1,025 and 52.400 the mark may be either, and the column has to tell."""

import re
from collections.abc import Sequence
from enum import Enum, auto

from attrs import frozen

NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|[0-9]*[.,][0-9]+)([eE][-+]?[0-9]+)?")
EITHER = re.compile(r"[-+]?[1-9][0-9]{0,2}[,.][0-9]{3}")
"""A number whose mark may be a decimal mark or a thousands mark."""
_GROUPED = re.compile(
    r"[-+]?[1-9][0-9]{0,2}(?P<mark>[\s'’,.])[0-9]{3}(?P<more>(?P=mark)[0-9]{3})*(?P<part>(?!(?P=mark))[,.][0-9]+)?"
)
_WHOLE = re.compile(r"(?m)^[0-9]+$")
_SIGNS = re.compile(r"[-+−–%]|[^\S\n]+(?=%)")
_OTHER = {",": ".", ".": ","}
_NO_ITEM_NUMBER = r"(0\.([5-9]|[0-9]{2,})|[0-9]{4,}\.[0-9]{3}|[0-9]+\.[0-9]{4,})"
"""Decimals that are not written like the items 1.1 and 2.10, or like a date."""


class Reading(Enum):
    """How a mark is read, where it may be either."""

    DECIMAL = auto()
    THOUSANDS = auto()
    DOUBTED = auto()
    """As a decimal mark, with a reservation."""
    REFUSED = auto()


@frozen(kw_only=True)
class Marks:
    """How one column is read."""

    readings: dict[str, Reading]
    """By mark, for a cell where it may be either."""
    is_measured: bool = False
    may_be_lists: bool = False
    """Its commas may part whole numbers, as in frames 10,11."""


def plain_number(text: str, is_measured: bool = False) -> str:
    """The text without the minus sign of typesetting, a per cent sign, and thousands marks that can be nothing else."""
    text = text.replace("−", "-").replace("–", "-").removesuffix("%").rstrip()
    found = _GROUPED.fullmatch(text)
    if not found:
        return text
    is_space_or_apostrophe = found["mark"] not in ",."
    if is_space_or_apostrophe or found["part"] or (found["more"] and is_measured):
        return text.replace(found["mark"], "")
    return text


def is_number(text: str) -> bool:
    return bool(NUMBER.fullmatch(plain_number(text, is_measured=True)))


@frozen(kw_only=True)
class _Evidence:
    """What the cells of one column show of their marks."""

    decimals: set[str]
    thousands: set[str]
    looks_grouped: set[str]
    may_be_grouped: set[str]
    """Less so: it counts only if no other column shows that the mark is a decimal mark."""
    has_fractions: bool
    """It has points that cannot be those of item numbers."""
    may_be_lists: bool


def _evidence(texts: Sequence[str], is_measured: bool, ceiling: float) -> _Evidence:
    # One search of the whole column is much quicker than one of each cell.
    lines = _SIGNS.sub("", "\n".join(texts))
    decimals: set[str] = set()
    thousands: set[str] = set()
    looks_grouped: set[str] = set()
    may_be_grouped: set[str] = set()
    for mark in ",.":
        if mark not in lines:
            continue
        if _shows_decimals(lines, mark):
            decimals.add(mark)
        if _shows_thousands(lines, mark, is_measured):
            thousands.add(mark)
        if_grouped = [int(text.replace(mark, "")) for text in texts if text[-4:-3] == mark and EITHER.fullmatch(text)]
        # A negative number has no floor: a z far below zero may be that of an anchor.
        is_too_large = max(if_grouped, default=0) > ceiling
        if is_too_large and mark not in thousands and not _has_whole_number_above(lines, ceiling):
            decimals.add(mark)
        if mark in decimals or not if_grouped or _has_cell(lines, "[0-9]{4,}"):
            continue
        if _looks_grouped(lines, mark):
            looks_grouped.add(mark)
        if _has_cell(lines, "[1-9][0-9]{1,2}"):
            may_be_grouped.add(mark)
    return _Evidence(
        decimals=decimals,
        thousands=thousands,
        looks_grouped=looks_grouped,
        may_be_grouped=may_be_grouped,
        has_fractions=_has_cell(lines, _NO_ITEM_NUMBER),
        may_be_lists="," in decimals and not is_measured and _may_be_lists(texts),
    )


def _has_cell(lines: str, pattern: str) -> bool:
    return bool(re.search(f"(?m)^{pattern}$", lines))


def _has_whole_number_above(lines: str, ceiling: float) -> bool:
    return any(float(whole) > ceiling for whole in _WHOLE.findall(lines))


def _either(mark: str) -> str:
    """The pattern of a number in which this mark may be either."""
    return rf"[1-9][0-9]{{0,2}}{re.escape(mark)}[0-9]{{3}}"


def _shows_decimals(lines: str, mark: str) -> bool:
    """Whether some cell has the mark where it can only be a decimal mark, as in 0.125, 12.5 and 1 200.125."""
    whole_part = rf"[0-9]*((?:[^\S\n]|['’{re.escape(_OTHER[mark])}])[0-9]{{3}})*"
    return _has_cell(lines, rf"(?!{_either(mark)}$){whole_part}{re.escape(mark)}[0-9]+([eE][0-9]+)?")


def _shows_thousands(lines: str, mark: str, is_measured: bool) -> bool:
    """Whether some cell has the mark where it can only part thousands, as in 1,200.5 or, under a unit, 1,200,000."""
    group = rf"({re.escape(mark)}[0-9]{{3}})"
    if _has_cell(lines, rf"{_either(mark)}{group}*{re.escape(_OTHER[mark])}[0-9]+"):
        return True
    return is_measured and _has_cell(lines, f"{_either(mark)}{group}+")


def _looks_grouped(lines: str, mark: str) -> bool:
    # Three decimals would be written for every number, or else with no zeros at their end.
    has_zeros = _has_cell(lines, f"{_either(mark)}(?<=0)") and _has_cell(lines, "[1-9][0-9]{0,2}")
    # Nor is a small item often given to five figures, beside a large one that is given to three.
    is_lopsided = _has_cell(lines, "[1-9][0-9]{2}") and _has_cell(lines, rf"[1-9][0-9]?{re.escape(mark)}[0-9]{{3}}")
    return has_zeros or is_lopsided


def _may_be_lists(texts: Sequence[str]) -> bool:
    with_commas = [text for text in texts if "," in text]
    return bool(with_commas) and all(_may_be_a_list(text) or not is_number(text) for text in with_commas)


def _may_be_a_list(text: str) -> bool:
    """Whether the text may list two whole numbers that are near each other, as frames 10,11 are."""
    found = re.fullmatch(r"([1-9][0-9]{0,3}),([1-9][0-9]{0,3})", text)
    return bool(found and int(found[1]) < int(found[2]) <= 1.5 * int(found[1]) + 1)


@frozen(kw_only=True)
class _TableEvidence:
    """What all the columns together show of the decimal mark."""

    sure: set[str]
    """The decimal marks of the columns that have a unit."""
    likely: set[str]
    """The decimal marks of the other columns."""
    has_fractions: bool
    has_commas: bool
    """Commas part the cells."""

    @property
    def has_decimal_comma(self) -> bool:
        return "," in self.sure | self.likely


def settle(
    columns: Sequence[Sequence[str]], measured: Sequence[bool], ceilings: Sequence[float], has_commas: bool
) -> tuple[list[Marks], bool]:
    """How each column is read, and whether the table has a decimal comma. `has_commas` says that commas part its cells.

    A column that is `measured` has a unit, so that it can hold nothing but numbers. None is above its ceiling.
    """
    evidence = [_evidence(*column) for column in zip(columns, measured, ceilings, strict=True)]
    table = _table_evidence(evidence, measured, has_commas)
    settled = [
        Marks(
            readings={mark: _reading(mark, column, table) for mark in ",."},
            is_measured=is_measured,
            may_be_lists=column.may_be_lists and not table.has_decimal_comma,
        )
        for column, is_measured in zip(evidence, measured, strict=True)
    ]
    return settled, table.has_decimal_comma


def _table_evidence(columns: Sequence[_Evidence], measured: Sequence[bool], has_commas: bool) -> _TableEvidence:
    sure: set[str] = set()
    likely: set[str] = set()
    for column, is_measured in zip(columns, measured, strict=True):
        if column.may_be_lists:
            continue
        decimal_marks = column.decimals | {_OTHER[mark] for mark in column.thousands}
        if is_measured:
            sure |= decimal_marks
        else:
            likely |= decimal_marks
    has_fractions = any(column.has_fractions for column in columns)
    return _TableEvidence(sure=sure, likely=likely, has_fractions=has_fractions, has_commas=has_commas)


def _reading(mark: str, column: _Evidence, table: _TableEvidence) -> Reading:
    """How a mark is read in one column: by what that column shows, and failing that by what the others do."""
    other = _OTHER[mark]
    if mark in column.decimals and not column.may_be_lists:
        return Reading.DOUBTED if other in column.decimals else Reading.DECIMAL
    if mark in column.thousands:
        return Reading.THOUSANDS
    if other in column.thousands:
        return Reading.DECIMAL
    if other in column.decimals:
        return Reading.REFUSED
    if other in table.sure and (mark == "." or mark not in table.sure):
        return Reading.REFUSED
    if mark == "," and not table.has_decimal_comma:
        return Reading.REFUSED
    if other in table.sure or mark in column.looks_grouped:
        return Reading.DOUBTED
    # Where commas part the cells, the decimal mark is a point. Elsewhere a point may well part the thousands.
    is_a_point = mark == "." and (table.has_commas or (table.has_fractions and other not in table.likely))
    if mark in table.sure or (is_a_point and mark not in column.may_be_grouped):
        return Reading.DECIMAL
    return Reading.DOUBTED
