"""One variant's outcome, in a form that can cross between processes and be cached."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import Any

from attrs import frozen

from spec_engine.checks.verdicts import Judgement, Requirement, Reservation, Verdict, overall
from spec_engine.language.display import show
from spec_engine.language.doubts import Doubt
from spec_engine.language.values import ListValue, Missing, Quantity, Text, TupleValue, Value

_COUNT = re.compile(r"^In \d+ variant\(s\)( of `.*?`)?: ")
_NO_DIGITS = str.maketrans("", "", "0123456789.-")


@frozen
class Cell:
    """A recorded value as plain data."""

    kind: str
    content: Any
    unit: str = ""
    passes_from: float | None = None
    """For the value of a limit: the other end of what passes."""

    @classmethod
    def of(cls, value: Value, passes_from: float | None = None) -> Cell:
        match value:
            case Quantity():
                return cls("quantity", float(value.value), unit=value.shown_unit.text, passes_from=passes_from)
            case Missing():
                return cls("missing", value.cause)
            case bool():
                return cls("truth", value)
            case date():
                return cls("date", value.isoformat())
            case TupleValue():
                return cls("tuple", tuple(map(cls.of, value.items)))
            case ListValue():
                return cls("list", tuple(map(cls.of, value.items)))
            case Text():
                return cls("text", value.value)
        return cls("text", show(value))

    @property
    def value(self) -> Value:
        match self.kind:
            case "quantity":
                return Quantity.of(self.content, self.unit)
            case "missing":
                return Missing(self.content, undecided=True)
            case "date":
                return date.fromisoformat(self.content)
            case "tuple":
                return TupleValue(tuple(cell.value for cell in self.content))
            case "list":
                return ListValue(tuple(cell.value for cell in self.content))
            case "truth":
                return self.content
        return Text(self.content)


@frozen(kw_only=True)
class Reserved:
    """A reservation of one variant."""

    code: str
    subject: str
    message: str
    advice: str
    about: tuple[str, ...]
    is_open: bool

    @classmethod
    def of(cls, one: Reservation) -> Reserved:
        return cls(
            code=one.code,
            subject=one.subject,
            message=one.message,
            advice=one.advice,
            about=one.about,
            is_open=one.is_open,
        )


@frozen(kw_only=True)
class Variant:
    verdict: str
    check: str = ""
    clause: str = ""
    """These two name the requirement that governs."""
    margin: float | None = None
    cause: str = ""
    cells: tuple[tuple[str, Cell], ...] = ()
    unused: tuple[str, ...] = ()
    """The varied names that nothing read."""
    read: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    reservations: tuple[Reserved, ...] = ()

    @property
    def open_codes(self) -> list[str]:
        return list(dict.fromkeys(one.code for one in self.reservations if one.is_open))

    @property
    def passes(self) -> bool:
        return self.verdict == Verdict.PASS


@frozen(kw_only=True)
class Batch:
    """The variants that one node judges."""

    variants: tuple[Variant, ...]
    reached: tuple[str, ...]
    """The author's values that the first of them read."""
    is_cacheable: bool


def governing(judgements: Sequence[Judgement], troubles: Iterable[str]) -> Variant:
    """A variant's verdict and the requirement that decides it. `troubles` are mistakes, which hold back a pass."""
    verdict = overall(one.verdict for one in judgements)
    trouble = next(iter(troubles), "")
    deciding = [check for check in judgements if check.verdict is verdict]
    if not deciding:
        return Variant(verdict=Verdict.INCOMPLETE.value if trouble else verdict.value, cause=trouble)
    check = min(deciding, key=lambda one: _margin(one.governing))
    if trouble and verdict is not Verdict.FAIL:
        verdict = Verdict.INCOMPLETE
    return Variant(
        verdict=verdict.value,
        check=check.name,
        clause=check.governing.clause,
        margin=check.governing.margin if verdict in (Verdict.PASS, Verdict.FAIL) else None,
        cause=trouble or check.governing.cause,
    )


def _margin(requirement: Requirement) -> float:
    return float("inf") if requirement.margin is None else requirement.margin


def notes_on(variants: Sequence[Variant], warned: Sequence[Variant]) -> Iterator[str]:
    """A study's warnings: of its own variants, and those that the `warned` ones gave."""
    for name in sorted(set.intersection(*(set(variant.unused) for variant in variants))):
        yield f"`{name}` reaches none of its checks and records, so varying it changes nothing."
    if troubled := [variant for variant in variants if variant.verdict == "incomplete"]:
        yield f"{len(troubled)} of its {len(variants)} variants are incomplete; in the first, {troubled[0].cause}."
    # Those that differ only in their numbers are one warning.
    alike: dict[str, list[str]] = {}
    for variant in warned:
        for text in dict.fromkeys(variant.warnings):
            alike.setdefault(text.translate(_NO_DIGITS), []).append(text)
    yield from [f"In {len(texts)} variant(s): {_COUNT.sub('', texts[0])}" for texts in alike.values()]


def doubts_of(label: str, variants: Sequence[Variant]) -> Iterator[Doubt]:
    """What a study takes over from these variants. One that fails has no pass to doubt."""
    alike: dict[tuple[str, str, bool], list[Reserved]] = {}
    for variant in variants:
        if variant.verdict == Verdict.FAIL:
            continue
        own = {(one.code, one.subject, one.is_open): one for one in variant.reservations}
        for key, one in own.items():
            alike.setdefault(key, []).append(one)
    for first, *others in alike.values():
        message = f"In {1 + len(others)} variant(s) of `{label}`: {_COUNT.sub('', first.message)}"
        yield Doubt(first.code, message, advice=first.advice, subject=first.subject, about=first.about)


def standard_columns(variants: Sequence[Variant]) -> dict[str, ListValue]:
    """The columns that every study's table has."""
    verdicts = tuple(map(str, Verdict))
    none = Missing("this variant has no margin")
    return {
        "verdict": ListValue(tuple(Text(one.verdict, verdicts) for one in variants), Text("pass", verdicts)),
        "governing": ListValue(tuple(Text(f"{one.check} {one.clause}".strip()) for one in variants), Text("")),
        "margin": ListValue(
            tuple(none if one.margin is None else Quantity.of(one.margin, "%") for one in variants), Quantity.of(0, "%")
        ),
        "cause": ListValue(tuple(Text(one.cause) for one in variants), Text("")),
        "reservations": ListValue(tuple(Text(", ".join(one.open_codes)) for one in variants), Text("")),
    }
