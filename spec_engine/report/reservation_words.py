"""Reservations in words, the same in every output."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from spec_engine.checks.verdicts import Acceptance, Reservation
from spec_engine.language import names

_MOST_NAMED = 6


def some(labels: Sequence[str]) -> str:
    """The first few labels, each in backticks, and how many more there are."""
    named = ", ".join(f"`{label}`" for label in labels[:_MOST_NAMED])
    return named if len(labels) <= _MOST_NAMED else f"{named} and {len(labels) - _MOST_NAMED} more"


def by_code(reservations: Sequence[Reservation]) -> str:
    """Each code with its subjects: "`no_openings` on `barge`; `over_load_line` on `laden`, `arrival`"."""
    subjects: dict[str, dict[str, None]] = defaultdict(dict)
    for reservation in reservations:
        subjects[reservation.code][names.label(reservation.subject)] = None
    return "; ".join(f"`{code}` on {some(list(labels))}" for code, labels in subjects.items())


def open_line(reservations: Sequence[Reservation]) -> str:
    heading = "Open reservations" if len(reservations) > 1 else "Open reservation"
    return f"{heading}: {by_code(reservations)}."


def reservation_remarks(reservations: Sequence[Reservation]) -> Iterator[str]:
    """The lines for a cover: what is open, and what was accepted, by whom and why."""
    if still_open := [reservation for reservation in reservations if reservation.is_open]:
        yield open_line(still_open)
    accepted: dict[Acceptance, list[Reservation]] = defaultdict(list)
    for reservation in reservations:
        if reservation.acceptance:
            accepted[reservation.acceptance].append(reservation)
    for acceptance, closed in accepted.items():
        yield f"Accepted by {acceptance.by}: {by_code(closed)}. Reason: {acceptance.reason}"


def reach_of(reservation: Reservation) -> str:
    """A sentence that names the checks which a reservation reaches."""
    if not reservation.checks:
        return "It reaches no check."
    return f"It reaches {some([names.label(check) for check in reservation.checks])}."
