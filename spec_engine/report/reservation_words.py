"""Reservations in words, the same in every output."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from spec_engine.checks.verdicts import Acceptance, Reservation
from spec_engine.language import names

_MOST_NAMED = 6


def some(labels: Sequence[str]) -> str:
    named = ", ".join(f"`{label}`" for label in labels[:_MOST_NAMED])
    return named if len(labels) <= _MOST_NAMED else f"{named} and {len(labels) - _MOST_NAMED} more"


def by_code(reservations: Sequence[Reservation]) -> str:
    """As in "`no_openings` on `barge`; `over_load_line` on `laden`, `arrival`"."""
    subjects: dict[str, dict[str, None]] = defaultdict(dict)
    for one in reservations:
        subjects[one.code][names.label(one.subject)] = None
    return "; ".join(f"`{code}` on {some(list(own))}" for code, own in subjects.items())


def open_line(reservations: Sequence[Reservation]) -> str:
    return f"Open reservation{'s' if len(reservations) > 1 else ''}: {by_code(reservations)}."


def reservation_remarks(reservations: Sequence[Reservation]) -> Iterator[str]:
    """For the cover: what is open, and what was accepted, by whom and why."""
    if still_open := [one for one in reservations if one.is_open]:
        yield open_line(still_open)
    accepted: dict[Acceptance, list[Reservation]] = defaultdict(list)
    for one in reservations:
        if one.acceptance:
            accepted[one.acceptance].append(one)
    for acceptance, closed in accepted.items():
        yield f"Accepted by {acceptance.by}: {by_code(closed)}. Reason: {acceptance.reason}"


def reach_of(reservation: Reservation) -> str:
    if not reservation.checks:
        return "It reaches no check."
    return f"It reaches {some([names.label(check) for check in reservation.checks])}."
