"""Decimal marks and thousands marks. In 1,025 and 52.400 the mark may be either, and the column has to tell."""

import re
from collections.abc import Sequence
from enum import Enum, auto

from attrs import frozen

NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|[0-9]*[.,][0-9]+)([eE][-+]?[0-9]+)?")
EITHER = re.compile(r"[-+]?[1-9][0-9]{0,2}[,.][0-9]{3}")
_GROUPED = re.compile(
    r"[-+]?[1-9][0-9]{0,2}(?P<mark>[\s'’,.])[0-9]{3}(?P<more>(?P=mark)[0-9]{3})*(?P<part>(?!(?P=mark))[,.][0-9]+)?"
)
_WHOLE = re.compile(r"(?m)^[0-9]+$")
_OTHER = {",": ".", ".": ","}
_NO_ITEM_NUMBER = r"(0\.([5-9]|[0-9]{2,})|[0-9]{4,}\.[0-9]{3}|[0-9]+\.[0-9]{4,})"
"""Decimals that are not written like the items 1.1 and 2.10, or like a date."""


class Reading(Enum):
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
    """Without the minus sign of typesetting, a per cent sign, and thousands marks that can be nothing else."""
    text = text.replace("−", "-").replace("–", "-").removesuffix("%").rstrip()
    found = _GROUPED.fullmatch(text)
    if found and (found["mark"] not in ",." or found["part"] or (found["more"] and is_measured)):
        return text.replace(found["mark"], "")
    return text


def is_number(text: str) -> bool:
    return bool(NUMBER.fullmatch(plain_number(text, is_measured=True)))


@frozen(kw_only=True)
class _Shown:
    """What the cells of one column show of their marks."""

    decimals: set[str]
    thousands: set[str]
    looks_grouped: set[str]
    may_be_grouped: set[str]
    """Less so: it counts only if no other column shows that the mark is a decimal mark."""
    has_fractions: bool
    """It has points that cannot be those of item numbers."""
    may_be_lists: bool


def _shown(texts: Sequence[str], is_measured: bool, ceiling: float) -> _Shown:
    lines = re.sub(r"[-+−–%]|[^\S\n]+(?=%)", "", "\n".join(texts))

    def has(pattern: str) -> bool:
        return bool(re.search(f"(?m)^{pattern}$", lines))

    decimals, thousands, looks_grouped, may_be_grouped = set(), set(), set(), set()
    for mark in (one for one in ",." if one in lines):
        own, other = re.escape(mark), re.escape(_OTHER[mark])
        either = rf"[1-9][0-9]{{0,2}}{own}[0-9]{{3}}"
        if has(rf"(?!{either}$)[0-9]*((?:[^\S\n]|['’{other}])[0-9]{{3}})*{own}[0-9]+([eE][0-9]+)?"):
            decimals.add(mark)
        groups = rf"({own}[0-9]{{3}})"
        if has(rf"{either}{groups}*{other}[0-9]+") or (is_measured and has(f"{either}{groups}+")):
            thousands.add(mark)
        grouped = [int(text.replace(mark, "")) for text in texts if text[-4:-3] == mark and EITHER.fullmatch(text)]
        # A negative number has no floor: a z far below zero may be that of an anchor.
        is_too_large = max(grouped, default=0) > ceiling
        if is_too_large and mark not in thousands and not any(float(one) > ceiling for one in _WHOLE.findall(lines)):
            decimals.add(mark)
        if mark in decimals or not grouped or has("[0-9]{4,}"):
            continue
        # Three decimals would be written for every number, or else with no zeros at their end.
        has_zeros = has(f"{either}(?<=0)") and has("[1-9][0-9]{0,2}")
        # Nor is a small item often given to five figures, beside a large one that is given to three.
        is_lopsided = has("[1-9][0-9]{2}") and has(rf"[1-9][0-9]?{own}[0-9]{{3}}")
        if has_zeros or is_lopsided:
            looks_grouped.add(mark)
        if has("[1-9][0-9]{1,2}"):
            may_be_grouped.add(mark)
    commas = [text for text in texts if "," in text] if "," in decimals and not is_measured else []
    may_be_lists = bool(commas) and all(_may_be_a_list(text) or not is_number(text) for text in commas)
    return _Shown(
        decimals=decimals,
        thousands=thousands,
        looks_grouped=looks_grouped,
        may_be_grouped=may_be_grouped,
        has_fractions=has(_NO_ITEM_NUMBER),
        may_be_lists=may_be_lists,
    )


def _may_be_a_list(text: str) -> bool:
    """Of two neighbours."""
    found = re.fullmatch(r"([1-9][0-9]{0,3}),([1-9][0-9]{0,3})", text)
    return bool(found and int(found[1]) < int(found[2]) <= 1.5 * int(found[1]) + 1)


def settle(
    columns: Sequence[Sequence[str]], measured: Sequence[bool], ceilings: Sequence[float], has_commas: bool
) -> tuple[list[Marks], bool]:
    """For each column, and whether the table has a decimal comma. `has_commas` says that commas part its cells.

    A column that is `measured` has a unit, so that it can hold nothing but numbers. None is above its ceiling.
    """
    shown = [_shown(*column) for column in zip(columns, measured, ceilings, strict=True)]
    has_fractions = any(one.has_fractions for one in shown)
    sure: set[str] = set()
    likely: set[str] = set()
    for one, is_measured in zip(shown, measured, strict=True):
        marks = one.decimals | {_OTHER[mark] for mark in one.thousands}
        (sure if is_measured else likely).update(() if one.may_be_lists else marks)

    def reading(own: _Shown, mark: str) -> Reading:
        other = _OTHER[mark]
        if mark in own.decimals and not own.may_be_lists:
            return Reading.DOUBTED if other in own.decimals else Reading.DECIMAL
        if mark in own.thousands:
            return Reading.THOUSANDS
        if other in own.thousands:
            return Reading.DECIMAL
        if other in own.decimals or (other in sure and (mark == "." or mark not in sure)):
            return Reading.REFUSED
        if mark == "," and mark not in sure | likely:
            return Reading.REFUSED
        # Where commas part the cells, the decimal mark is a point. Elsewhere a point may well part the thousands.
        is_a_point = mark == "." and (has_commas or (has_fractions and other not in likely))
        is_settled = other not in sure and (mark in sure or (is_a_point and mark not in own.may_be_grouped))
        return Reading.DECIMAL if is_settled and mark not in own.looks_grouped else Reading.DOUBTED

    settled = [
        Marks(
            readings={mark: reading(one, mark) for mark in ",."},
            is_measured=is_measured,
            may_be_lists=one.may_be_lists and "," not in sure | likely,
        )
        for one, is_measured in zip(shown, measured, strict=True)
    ]
    return settled, "," in sure | likely
