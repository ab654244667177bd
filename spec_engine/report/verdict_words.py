"""A verdict as every output gives it, so that none shows a bare pass over an open reservation."""

from collections.abc import Iterable

from spec_engine.checks.verdicts import Judgement, Reservation, Verdict, overall

TROUBLED = (Verdict.FAIL, Verdict.INCOMPLETE)
"""The verdicts that a reader must attend to, the worse first."""


class ReservedPass(str):
    """A pass with open reservations. It equals the text "pass", so a template that knows of none still works."""

    reservations: int

    def __new__(cls, reservations: int) -> "ReservedPass":
        verdict = super().__new__(cls, Verdict.PASS.value)
        verdict.reservations = reservations
        return verdict


ShownVerdict = Verdict | ReservedPass


class _Words(dict[Verdict, str]):
    """The words for each verdict. Those for a reserved pass count its reservations."""

    def __getitem__(self, verdict: ShownVerdict) -> str:
        if isinstance(verdict, ReservedPass):
            return self[Verdict.PASS] + with_reservations(verdict.reservations)
        return super().__getitem__(verdict)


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
    """The verdict to show where so many reservations are open."""
    return ReservedPass(reservations) if verdict is Verdict.PASS and reservations else verdict


def open_on(checks: Iterable[Judgement]) -> list[Reservation]:
    """The open reservations that reach any of the checks, each once."""
    return list(dict.fromkeys(reservation for check in checks for reservation in check.reservations))


def verdict_of(*checks: Judgement) -> ShownVerdict:
    """The verdict to show for these checks together."""
    return shown(overall(check.verdict for check in checks), len(open_on(checks)))


def in_capitals(verdict: str, reservations: int = 0) -> str:
    """A verdict as a terminal shows it: "PASS, with 2 reservations"."""
    count = verdict.reservations if isinstance(verdict, ReservedPass) else reservations
    return VERDICTS[Verdict(verdict)].upper() + with_reservations(count)
