"""A verdict as every output gives it, so that none shows a bare pass over an open reservation."""

from collections.abc import Iterable
from typing import Any

from spec_engine.checks.verdicts import Judgement, Reservation, Verdict, overall


class ReservedPass(str):
    """To a template it is the text "pass", so one that was written before there were reservations still works."""

    reservations: int

    def __new__(cls, reservations: int) -> "ReservedPass":
        verdict = super().__new__(cls, Verdict.PASS.value)
        verdict.reservations = reservations
        return verdict


ShownVerdict = Verdict | ReservedPass


class _Words(dict[Any, str]):
    def __getitem__(self, verdict: ShownVerdict) -> str:
        words = super().__getitem__(verdict)
        return words + with_reservations(verdict.reservations) if isinstance(verdict, ReservedPass) else words


VERDICTS = _Words(
    {
        Verdict.PASS: "Pass",
        Verdict.FAIL: "Fail",
        Verdict.INCOMPLETE: "Incomplete",
        Verdict.NOT_APPLICABLE: "Not applicable",
    }
)


def with_reservations(count: int) -> str:
    if count == 0:
        return ""
    return ", with 1 reservation" if count == 1 else f", with {count} reservations"


def shown(verdict: Verdict, reservations: int) -> ShownVerdict:
    return ReservedPass(reservations) if verdict is Verdict.PASS and reservations else verdict


def open_on(checks: Iterable[Judgement]) -> list[Reservation]:
    return list(dict.fromkeys(reservation for check in checks for reservation in check.reservations))


def verdict_of(*checks: Judgement) -> ShownVerdict:
    return shown(overall(check.verdict for check in checks), len(open_on(checks)))


def in_capitals(verdict: str, reservations: int = 0) -> str:
    """As a terminal shows it: "PASS, with 2 reservations"."""
    count = verdict.reservations if isinstance(verdict, ReservedPass) else reservations
    return VERDICTS[Verdict(verdict)].upper() + with_reservations(count)
