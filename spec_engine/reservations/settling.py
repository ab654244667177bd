"""From doubts to reservations: where each stands, whether it is accepted, and what it does to a strict verdict."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from attrs import evolve, frozen

from spec_engine.checks.verdicts import Judgement, Notice, NoticeKind, Requirement, Reservation, Verdict
from spec_engine.graph.dependencies import DependencyGraph
from spec_engine.graph.scheduler import Scheduler
from spec_engine.language.diagnostics import joined
from spec_engine.language.interpreter.bodies import Body
from spec_engine.language.workings import Working
from spec_engine.reservations.accepting import Accepting, acceptings
from spec_engine.reservations.codes import CODES
from spec_engine.reservations.raising import Raised, Raiser
from spec_engine.reservations.reach import Reach

_MOST_NAMED = 6


@frozen
class Settled:
    judgements: tuple[Judgement, ...]
    """Each with the open reservations that reach it."""
    reservations: tuple[Reservation, ...]
    """The open ones come first."""
    idle: tuple[Notice, ...]
    """A warning for each `accept` that closes nothing."""


@frozen
class StudyView:
    """In a study's variant, a doubt counts only if it reaches one of the study's checks or what it records."""

    label: str
    recorded: Collection[Working]


def settle(
    body: Body,
    graph: DependencyGraph,
    scheduler: Scheduler,
    judgements: Sequence[Judgement],
    is_strict: bool,
    study: StudyView | None = None,
) -> Settled:
    """Raise every doubt, follow it to its checks, and merge those that are alike. `body` is the spec's top level."""
    doubts = Raiser(body, scheduler, judgements).every_doubt()
    accepts = list(acceptings(body))
    reach = Reach(graph, body.evaluator.readers, judgements) if doubts else None
    alike: dict[tuple[str, str, str, Accepting | None], list[tuple[Raised, str]]] = defaultdict(list)
    used: set[Accepting] = set()
    for raised in doubts:
        assert reach
        for check in _checks_reached(raised, reach, study):
            names = [*_names_of(raised), check, study.label if study else ""]
            covering = [accept for accept in accepts if accept.covers(raised.doubt.code, names)]
            used.update(covering)
            # The reason that was written for this subject is the one to show.
            accept = min(covering, key=lambda one: one.on is None, default=None)
            alike[raised.doubt.code, raised.subject, raised.doubt.message, accept].append((raised, check))
    order = {judgement.name: place for place, judgement in enumerate(judgements)}
    reservations = [_reservation(group, key[-1], order) for key, group in alike.items()]
    reservations.sort(key=lambda one: not one.is_open)
    reaching = defaultdict(list)
    for reservation in reservations:
        if reservation.is_open:
            for name in reservation.checks:
                reaching[name].append(reservation)
    return Settled(
        judgements=tuple(_reserved(judgement, reaching[judgement.name], is_strict) for judgement in judgements),
        reservations=tuple(reservations),
        idle=tuple(_idle(accept, reservations) for accept in accepts if accept not in used),
    )


def _checks_reached(raised: Raised, reach: Reach, study: StudyView | None) -> list[str]:
    """The names of the checks that a doubt reaches. An empty name stands for the run as a whole."""
    doubt = raised.doubt
    in_doubt = reach.in_doubt(raised)
    if checks := reach.checks(raised, in_doubt):
        return sorted(checks)
    if study:
        stands = doubt.error is None and not in_doubt.isdisjoint(study.recorded)
    else:
        stands = doubt.error is None and not doubt.through
    return [""] if stands else []


def _names_of(raised: Raised) -> Iterator[str]:
    yield from (raised.subject, raised.raiser, *raised.doubt.about)


def _reservation(group: Sequence[tuple[Raised, str]], accept: Accepting | None, order: dict[str, int]) -> Reservation:
    first, _ = group[0]
    code = first.doubt.code
    checks = sorted({check for _, check in group if check}, key=order.__getitem__)
    return Reservation(
        code=code,
        subject=first.subject,
        span=first.span,
        message=first.doubt.message,
        advice=first.doubt.advice or (CODES[code].advice if code in CODES else ""),
        checks=tuple(checks),
        acceptance=accept.acceptance if accept else None,
        about=tuple(dict.fromkeys([*(name for raised, _ in group for name in _names_of(raised)), *checks])),
    )


def _reserved(judgement: Judgement, reservations: Sequence[Reservation], is_strict: bool) -> Judgement:
    if not reservations:
        return judgement
    requirements = list(judgement.requirements)
    is_held_back = is_strict and judgement.verdict is Verdict.PASS
    if is_held_back:
        for one in reservations:
            title = f"Reservation {one.code} on {one.subject}"
            cause = "it is still open, and the run is strict"
            requirements.append(Requirement(verdict=Verdict.INCOMPLETE, span=one.span, title=title, cause=cause))
    return evolve(
        judgement, reservations=tuple(reservations), requirements=tuple(requirements), is_held_back=is_held_back
    )


def _idle(accept: Accepting, reservations: Sequence[Reservation]) -> Notice:
    subjects = list(dict.fromkeys(f"`{one.subject}`" for one in reservations if one.code == accept.code))
    message = "It matches no reservation, so it closes nothing."
    if subjects:
        message += f" That code is raised on {joined(subjects[:_MOST_NAMED], 'and')}."
    return Notice(NoticeKind.WARNING, f"accept {accept.code}", message, accept.acceptance.span)
