"""Composing the report's seven parts from an outcome."""

import math
from collections.abc import Iterator

from spec_engine.analyses.block import AnalysisBlock
from spec_engine.analyses.exhibits import Exhibit, Figures, Plot
from spec_engine.checks.verdicts import Judgement, NoticeKind, Requirement, Reservation
from spec_engine.evaluation.outcome import Outcome
from spec_engine.language import names
from spec_engine.language.source import Source
from spec_engine.language.values import Missing
from spec_engine.language.workings import Role, Working
from spec_engine.report import cases, notices
from spec_engine.report.document import conditions, content, plots
from spec_engine.report.document.inputs import (
    field_rows,
    field_tables,
    inner_tables,
    input_sections,
    line_anchor,
    place_of,
)
from spec_engine.report.document.requirement_rows import (
    about,
    flags,
    governing_rows,
    other_cases,
    overview,
    requirement_row,
)
from spec_engine.report.document.tables import AuthorsUnits, figures_table, grid_table
from spec_engine.report.document.working_choice import authors_own
from spec_engine.report.document.workings import Workings
from spec_engine.report.provenance import versions
from spec_engine.report.reservation_words import reach_of
from spec_engine.report.verdict_words import shown, verdict_of
from spec_engine.report.wording import counted, remarks_on

_LEAST_MARGINS = 5


def compose(outcome: Outcome, all_cases: bool = False) -> content.Document:
    """The report of an outcome. With `all_cases`, each of many load cases is shown in full."""
    return _Composer(outcome, all_cases).whole()


class _Composer:
    def __init__(self, outcome: Outcome, all_cases: bool) -> None:
        self.outcome = outcome
        self.clauses = cases.clauses(outcome.checks)
        self.detail = cases.detail_of(outcome, self.clauses, all_cases)
        # Only what is shown in full has an anchor.
        self.check_anchors = {
            check: f"check-{number}" for number, check in enumerate(outcome.checks, 1) if check in self.detail.checks
        }
        self.analysis_anchors = {
            analysis: f"analysis-{number}"
            for number, analysis in enumerate(outcome.analyses, 1)
            if analysis in self.detail.analyses
        }
        self.units = _authors_units(outcome)
        self.judging = conditions.judging(outcome)
        self.check_exhibits = {check: list(check.exhibits()) for check in self.check_anchors}
        self.areas = self._judged_areas()
        self.workings = Workings(
            outcome,
            roots=[*authors_own(outcome, math.inf if all_cases else cases.MANY), *self._roots()],
            judged=[requirement for check in self.check_anchors for requirement in self._shown(check)],
            solved={analysis.solution: anchor for analysis, anchor in self.analysis_anchors.items()},
            most_repeats=math.inf if all_cases else cases.FEW,
        )
        # These fill as the analyses are composed, so that nothing is shown twice.
        self.drawings: dict[str, list[content.Picture]] = {}
        self.drawn: set[content.Picture] = set()
        self.first_of_method: dict[str, AnalysisBlock] = {}

    def whole(self) -> content.Document:
        outcome = self.outcome
        analyses = [self._analysis(analysis) for analysis in self.analysis_anchors]
        files = [[name, digest] for name, digest in (outcome.inputs | outcome.rule_packs).items()]
        return content.Document(
            kind="Calculation report",
            title=outcome.title,
            project=outcome.project,
            letterhead=outcome.letterhead,
            verdict=shown(outcome.verdict, len(outcome.open_reservations)),
            open_reservations=len(outcome.open_reservations),
            reservations=[self._reservation(reservation) for reservation in outcome.reservations],
            counts=counted(requirement for check in outcome.checks for requirement in check.requirements),
            remarks=remarks_on(outcome),
            overview=overview(outcome.checks, self.check_anchors),
            least_margins=self._least_margins(),
            governing=governing_rows(self.clauses, self.workings),
            conditions=conditions.conditions_table(self.judging, self.analysis_anchors, self.units),
            checks=[self._check(check) for check in self.check_anchors],
            other_cases=other_cases(self.clauses, self.detail.requirements),
            notices=self._notices(),
            inputs=list(input_sections(outcome)),
            drawings=self.drawings,
            analyses=analyses,
            analyses_left_out=len(outcome.analyses) - len(analyses),
            workings=self.workings.by_owner(),
            listings=[_listing(number, source) for number, source in enumerate(outcome.sources)],
            files=content.text_table(["File", "SHA-256"], files),
            versions=versions(),
        )

    def _shown(self, check: Judgement) -> list[Requirement]:
        return [requirement for requirement in check.requirements if requirement in self.detail.requirements]

    def _judged_areas(self) -> plots.JudgedAreas:
        areas = plots.JudgedAreas()
        for check, exhibits in self.check_exhibits.items():
            # A check that draws its own areas does not also shade them on the analysis's curve.
            if not any(isinstance(exhibit, Plot) for exhibit in exhibits):
                for requirement in self._shown(check):
                    areas.add(check, requirement)
        return areas

    def _roots(self) -> Iterator[Working]:
        """The workings behind what the checks show: their requirements, and their lists of figures."""
        for check, exhibits in self.check_exhibits.items():
            for requirement in self._shown(check):
                working = requirement.working
                if working and (working.role is Role.REQUIREMENT or not check.shipped):
                    yield working
            origins = [origin for exhibit in exhibits if isinstance(exhibit, Figures) for origin in exhibit.origins]
            for origin in origins:
                if not isinstance(origin.value, Missing):
                    yield from origin.uses

    def _least_margins(self) -> list[content.RequirementRow]:
        least = conditions.ranked([cases.worst(group) for group in self.clauses])[:_LEAST_MARGINS]
        return [requirement_row(check, requirement, self.workings, is_alone=True) for check, requirement in least]

    def _notices(self) -> dict[str, list[content.NoticeRow]]:
        rows: dict[NoticeKind, list[content.NoticeRow]] = {kind: [] for kind in notices.TITLES}
        for group in notices.repeats(self.outcome.notices):
            first = group[0]
            place = place_of(self.outcome, first.span) if first.span else None
            rows[first.kind].append(
                content.NoticeRow(subject=notices.subjects(group), message=first.message, place=place)
            )
        return {title: rows[kind] for kind, title in notices.TITLES.items() if rows[kind]}

    def _reservation(self, reservation: Reservation) -> content.ReservationRow:
        acceptance = reservation.acceptance
        return content.ReservationRow(
            code=reservation.code,
            subject=names.label(reservation.subject),
            message=reservation.message,
            reach=reach_of(reservation),
            closing=f"Accepted by {acceptance.by}: {acceptance.reason}" if acceptance else reservation.advice,
            is_open=reservation.is_open,
            place=place_of(self.outcome, reservation.span),
        )

    def _check(self, check: Judgement) -> content.CheckSection:
        return content.CheckSection(
            anchor=self.check_anchors[check],
            name=names.label(check.name),
            title=check.title,
            verdict=verdict_of(check),
            about=about(check),
            flags=flags(check),
            rows=[requirement_row(check, requirement, self.workings) for requirement in self._shown(check)],
            parts=[self._part(exhibit) for exhibit in self.check_exhibits[check]],
        )

    def _analysis(self, analysis: AnalysisBlock) -> content.AnalysisSection:
        parts = [*field_tables(self.outcome, analysis), *inner_tables([analysis]), *self._result_parts(analysis)]
        judged = self.judging.get(analysis)
        return content.AnalysisSection(
            anchor=self.analysis_anchors[analysis],
            name=names.label(analysis.label),
            title=analysis.model.title,
            method=self._method(analysis),
            causes=analysis.causes,
            inputs=field_rows(self.outcome, analysis),
            parts=parts,
            verdict=None if judged is None else conditions.verdict_of(analysis, judged),
            criteria=[
                requirement_row(check, requirement, self.workings, is_alone=True) for check, requirement in judged or ()
            ],
        )

    def _method(self, analysis: AnalysisBlock) -> str:
        first = self.first_of_method.setdefault(analysis.model.method, analysis)
        return analysis.model.method if first is analysis else f"The method is that of `{first.label}`."

    def _result_parts(self, analysis: AnalysisBlock) -> list[content.Table | content.Picture]:
        """An analysis's tables and plots. Its drawings of the inputs go to `drawings` instead."""
        if analysis.results is None:
            return []
        parts = []
        drawings = []
        for exhibit in analysis.model.exhibits(analysis.results, analysis.solved):
            if not isinstance(exhibit, Plot):
                parts.append(self._part(exhibit))
                continue
            picture = self._picture(exhibit)
            if picture in self.drawn:
                continue
            if exhibit.to_scale and not exhibit.is_result:
                drawings.append(picture)
                continue
            parts.append(picture)
            # Analyses that share a solve would each show its mesh.
            if exhibit.series[0].style == "panels":
                self.drawn.add(picture)
        if drawings:
            self.drawings[names.label(analysis.label)] = drawings
            self.drawn.update(drawings)
        return parts

    def _part(self, exhibit: Exhibit) -> content.Table | content.Picture:
        if isinstance(exhibit, Plot):
            return self._picture(exhibit)
        if isinstance(exhibit, Figures):
            return figures_table(exhibit, self.units, [self.workings.link_to(origin) for origin in exhibit.origins])
        return grid_table(exhibit, self.units)

    def _picture(self, plot: Plot) -> content.Picture:
        svg = plots.draw(plot, self.areas, self.units)
        return content.Picture(title=names.label(plot.title), svg=svg, small=plot.small)


def _authors_units(outcome: Outcome) -> AuthorsUnits:
    written = [
        working for working in outcome.workings if working.role is Role.FIELD and not working.span.source.shipped
    ]
    return AuthorsUnits(working.value for working in written if working.value is not None)


def _listing(number: int, source: Source) -> content.Listing:
    texts = source.text.rstrip("\n").split("\n")
    lines = [(line_anchor(number, line), text) for line, text in enumerate(texts, 1)]
    return content.Listing(name=source.name, lines=lines, shipped=source.shipped)
