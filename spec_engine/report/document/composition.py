"""Composing the report's seven parts from an outcome."""

from collections import defaultdict
from collections.abc import Iterator

from spec_engine.analyses.block import AnalysisBlock
from spec_engine.analyses.exhibits import Exhibit, Figures, Plot
from spec_engine.checks.verdicts import Judgement, NoticeKind, Requirement, Reservation, Verdict
from spec_engine.evaluation.outcome import Outcome
from spec_engine.language import names
from spec_engine.language.values import Missing
from spec_engine.language.workings import Role, Working
from spec_engine.report import cases, notices
from spec_engine.report.document import conditions, content, plots
from spec_engine.report.document.inputs import field_rows, field_tables, inner_tables, input_sections, place_of
from spec_engine.report.document.requirement_rows import about, governing_rows, other_cases, overview, requirement_row
from spec_engine.report.document.tables import AuthorsUnits, figures_table, grid_table
from spec_engine.report.document.workings import Workings, authors_own
from spec_engine.report.provenance import versions
from spec_engine.report.reservation_words import reach_of
from spec_engine.report.verdict_words import shown, verdict_of
from spec_engine.report.wording import counted, remarks_on

_LEAST_MARGINS = 5


def compose(outcome: Outcome, all_cases: bool = False) -> content.Document:
    return _Composer(outcome, all_cases).whole()


class _Composer:
    def __init__(self, outcome: Outcome, all_cases: bool) -> None:
        self.outcome, self.groups = outcome, cases.clauses(outcome.checks)
        self.detail = cases.detail_of(outcome, self.groups, all_cases)
        self.checks = {one: f"check-{n}" for n, one in enumerate(outcome.checks, 1) if one in self.detail.checks}
        self.analyses = {
            one: f"analysis-{n}" for n, one in enumerate(outcome.analyses, 1) if one in self.detail.analyses
        }
        written = (w for w in outcome.workings if w.role is Role.FIELD and not w.span.source.shipped)
        self.units = AuthorsUnits(working.value for working in written if working.value is not None)
        self.judging = conditions.judging(outcome)
        self.drawings: dict[str, list[content.Picture]] = {}
        self.methods: dict[str, AnalysisBlock] = {}
        self.drawn: set[content.Picture] = set()
        self.areas: dict[object, list[tuple[str, float, float]]] = defaultdict(list)
        self.exhibits = {check: list(check.exhibits()) for check in self.checks}
        # A check that draws its own areas does not also shade them on the analysis's curve.
        for check, exhibits in self.exhibits.items():
            for requirement in () if any(isinstance(one, Plot) for one in exhibits) else self._shown(check):
                self._collect_areas(check, requirement)
        roots = [*authors_own(outcome, float("inf") if all_cases else cases.MANY), *self._roots()]
        requirements = [requirement for check in self.checks for requirement in self._shown(check)]
        self.workings = Workings(
            outcome,
            roots,
            requirements,
            {one.solution: anchor for one, anchor in self.analyses.items()},
            float("inf") if all_cases else cases.FEW,
        )

    def _shown(self, check: Judgement) -> list[Requirement]:
        return [requirement for requirement in check.requirements if requirement in self.detail.requirements]

    def _roots(self) -> Iterator[Working]:
        for check, exhibits in self.exhibits.items():
            for requirement in self._shown(check):
                if (working := requirement.working) and (working.role is Role.REQUIREMENT or not check.shipped):
                    yield working
            for origin in (origin for one in exhibits if isinstance(one, Figures) for origin in one.origins):
                yield from (used for used in origin.uses if not isinstance(origin.value, Missing))

    def whole(self) -> content.Document:
        outcome = self.outcome
        worst = [min(group, key=cases.severity) for group in self.groups]
        analyses = [self._analysis(analysis) for analysis in self.analyses]
        files = [[name, digest] for name, digest in (outcome.inputs | outcome.rule_packs).items()]
        found: dict[NoticeKind, list[content.NoticeRow]] = {kind: [] for kind in notices.TITLES}
        for group in notices.repeats(outcome.notices):
            place = place_of(outcome, group[0].span) if group[0].span else None
            found[group[0].kind].append(content.NoticeRow(notices.subjects(group), group[0].message, place))
        return content.Document(
            kind="Calculation report",
            title=outcome.title,
            project=outcome.project,
            letterhead=outcome.letterhead,
            verdict=shown(outcome.verdict, len(outcome.open_reservations)),
            open_reservations=len(outcome.open_reservations),
            reservations=[self._reservation(one) for one in outcome.reservations],
            counts=counted(requirement for check in outcome.checks for requirement in check.requirements),
            remarks=remarks_on(outcome),
            overview=overview(outcome.checks, self.checks),
            least_margins=[
                requirement_row(*pair, self.workings, is_alone=True)
                for pair in conditions.ranked(worst)[:_LEAST_MARGINS]
            ],
            governing=governing_rows(self.groups, self.workings),
            conditions=conditions.conditions_table(self.judging, self.analyses, self.units),
            checks=[self._check(check) for check in self.checks],
            other_cases=other_cases(self.groups, self.detail.requirements),
            notices={notices.TITLES[kind]: rows for kind, rows in found.items() if rows},
            inputs=list(input_sections(outcome)),
            drawings=self.drawings,
            analyses=analyses,
            analyses_left_out=len(outcome.analyses) - len(analyses),
            workings=self.workings.by_owner(),
            listings=[
                content.Listing(
                    source.name,
                    [(f"s{number}-{line}", text) for line, text in enumerate(source.text.rstrip("\n").split("\n"), 1)],
                    source.shipped,
                )
                for number, source in enumerate(outcome.sources)
            ],
            files=content.Table("", ["File", "SHA-256"], files, [False, False]),
            versions=versions(),
        )

    def _reservation(self, one: Reservation) -> content.ReservationRow:
        given = one.acceptance
        return content.ReservationRow(
            code=one.code,
            subject=names.label(one.subject),
            message=one.message,
            reach=reach_of(one),
            closing=f"Accepted by {given.by}: {given.reason}" if given else one.advice,
            is_open=one.is_open,
            place=place_of(self.outcome, one.span),
        )

    def _check(self, check: Judgement) -> content.CheckSection:
        lines, flags = about(check)
        return content.CheckSection(
            anchor=self.checks[check],
            name=names.label(check.name),
            title=check.title,
            verdict=verdict_of(check),
            about=lines,
            flags=flags,
            rows=[requirement_row(check, requirement, self.workings) for requirement in self._shown(check)],
            parts=[self._part(exhibit) for exhibit in self.exhibits[check]],
        )

    def _analysis(self, analysis: AnalysisBlock) -> content.AnalysisSection:
        parts: list[content.Table | content.Picture] = [
            *field_tables(self.outcome, analysis),
            *inner_tables([analysis]),
        ]
        drawings: list[content.Picture] = []
        for exhibit in (
            analysis.model.exhibits(analysis.results, analysis.solved) if analysis.results is not None else ()
        ):
            if not isinstance(exhibit, Plot):
                parts.append(self._part(exhibit))
            elif exhibit.to_scale and not exhibit.is_result:
                drawings.append(self._picture(exhibit))
            elif (picture := self._picture(exhibit)) not in self.drawn:
                # Analyses that share a solve would each show its mesh.
                self.drawn |= {picture} if exhibit.series[0].style == "panels" else set()
                parts.append(picture)
        if drawings := [picture for picture in drawings if picture not in self.drawn]:
            self.drawings[names.label(analysis.label)] = drawings
            self.drawn.update(drawings)
        judged, first = self.judging.get(analysis), self.methods.setdefault(analysis.model.method, analysis)
        return content.AnalysisSection(
            anchor=self.analyses[analysis],
            name=names.label(analysis.label),
            title=analysis.model.title,
            method=analysis.model.method if first is analysis else f"The method is that of `{first.label}`.",
            causes=analysis.causes,
            inputs=field_rows(self.outcome, analysis),
            parts=parts,
            verdict=None if judged is None else conditions.verdict_of(analysis, judged),
            criteria=[requirement_row(*pair, self.workings, is_alone=True) for pair in judged or ()],
        )

    def _part(self, exhibit: Exhibit) -> content.Table | content.Picture:
        if isinstance(exhibit, Plot):
            return self._picture(exhibit)
        if isinstance(exhibit, Figures):
            return figures_table(exhibit, self.units, [self.workings.link_to(origin) for origin in exhibit.origins])
        return grid_table(exhibit, self.units)

    def _picture(self, plot: Plot) -> content.Picture:
        shadings = []
        for series in plot.series:
            labels: dict[tuple[float, float], list[str]] = defaultdict(list)
            for label, start, end in self.areas.get(series.curve, []):
                labels[start, end].append(label)
            shadings += [
                plots.Shading(series, f"Area judged in {', '.join(list(dict.fromkeys(clauses))[:2])}", *stretch)
                for stretch, clauses in labels.items()
            ]
        return content.Picture(
            names.label(plot.title), plots.draw(plot, shadings, self.units, self.outcome.scheduler), plot.small
        )

    def _collect_areas(self, check: Judgement, requirement: Requirement) -> None:
        if requirement.working and requirement.verdict in (Verdict.PASS, Verdict.FAIL):
            for working in (requirement.working, *requirement.working.upstream(lambda w: w.role is not Role.RESULT)):
                for mark in working.marks:
                    if mark.function == "area" and mark.end > mark.start:
                        self.areas[mark.curve.curve].append((requirement.clause or check.name, mark.start, mark.end))
