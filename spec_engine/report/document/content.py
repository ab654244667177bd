"""The report as plain text and figures, ready for any format's templates. A link is an anchor's name, or empty."""

from __future__ import annotations

from typing import Literal

from attrs import field, frozen

from spec_engine.checks.verdicts import Verdict
from spec_engine.model.company import Letterhead
from spec_engine.report.verdict_words import ShownVerdict


@frozen
class Place:
    """A line of a spec or of a rule pack."""

    text: str
    anchor: str


@frozen
class Piece:
    """Part of a typeset formula. A fraction has two `parts`; a root and a raised exponent have one."""

    kind: Literal["text", "name", "value", "fraction", "root", "raised"]
    text: str = ""
    index: str = ""
    """The subscript of a name, which says whose it is."""
    link: str = field(default="", eq=False)
    parts: tuple[Formula, ...] = ()


Formula = tuple[Piece, ...]


@frozen(kw_only=True)
class Table:
    """A table of texts. With no `headings`, it is a list of names, figures and units."""

    title: str
    headings: list[str]
    rows: list[list[str]]
    numeric: list[bool]
    """Whether each column holds figures, which are set to the right."""
    note: str = ""
    links: list[str] = field(factory=list)
    """The link from each row's first cell. Empty if no row has one."""
    verdicts: list[ShownVerdict | None] = field(factory=list)
    """The verdict of each row, for a last column. Empty if no row has one."""


def text_table(headings: list[str], rows: list[list[str]]) -> Table:
    """A table with no title, and no column of figures."""
    return Table(title="", headings=headings, rows=rows, numeric=[False] * len(headings))


@frozen(kw_only=True)
class Picture:
    title: str
    svg: str
    small: bool
    """It is one of a set that is shown three abreast."""


@frozen(kw_only=True)
class WorkingRow:
    """How one value was worked out: its formula, then with numbers, then its result."""

    anchor: str
    name: Formula
    steps: list[Formula]
    since: list[Formula]
    """The conditions that chose this formula."""
    verdicts: list[Verdict]
    place: Place


@frozen(kw_only=True)
class RequirementRow:
    check: str
    clause: str
    title: Formula
    case: str
    formula: Formula
    """Empty unless the title alone does not tell the row from its neighbours."""
    required: str
    attained: str
    margin: str
    verdict: Verdict
    cause: str
    note: str
    """Its source, where that is not the rule's, and a flag if its figures are not confirmed."""
    link: str
    attained_link: str = ""
    required_link: str = ""
    workings: list[WorkingRow] = field(factory=list)
    """The requirement's own working, and the nearest that it rests on."""


@frozen(kw_only=True)
class CheckSection:
    anchor: str
    name: str
    title: str
    verdict: ShownVerdict
    about: list[str]
    flags: list[str]
    """What sets it apart from a shipped rule as it stands."""
    rows: list[RequirementRow]
    parts: list[Table | Picture]


@frozen(kw_only=True)
class NoticeRow:
    subject: str
    message: str
    place: Place | None


@frozen(kw_only=True)
class ReservationRow:
    code: str
    subject: str
    message: str
    reach: str
    """The checks that it reaches."""
    closing: str
    """How to close it, or who accepted it and why."""
    is_open: bool
    place: Place


@frozen(kw_only=True)
class InputRow:
    name: str
    value: str
    place: Place


@frozen(kw_only=True)
class InputSection:
    title: str
    rows: list[InputRow]
    tables: list[Table]


@frozen(kw_only=True)
class AnalysisSection:
    anchor: str
    name: str
    title: str
    method: str
    causes: list[str]
    inputs: list[InputRow]
    parts: list[Table | Picture]
    verdict: ShownVerdict | None
    """None unless the analysis is of a loading condition, which has a page of its own."""
    criteria: list[RequirementRow]


@frozen(kw_only=True)
class Listing:
    """The text of a spec or of a rule pack."""

    name: str
    lines: list[tuple[str, str]]
    """Each line's anchor and text."""
    shipped: bool


@frozen(kw_only=True)
class Front:
    """What every kind of document opens and closes with."""

    kind: str
    title: str
    project: dict[str, str] = field(factory=dict)
    letterhead: Letterhead | None = None
    verdict: ShownVerdict
    open_reservations: int = 0
    counts: dict[Verdict, int]
    remarks: list[str]
    """What a reader must know beside the verdict."""
    files: Table
    versions: dict[str, str]

    @property
    def title_block(self) -> list[tuple[str, str]]:
        names = ("number", "revision", "client", "date", "prepared_by", "checked_by", "approved_by")
        return [(name.replace("_", " ").capitalize(), self.project[name]) for name in names if name in self.project]


@frozen(kw_only=True)
class Document(Front):
    """The report of one spec."""

    reservations: list[ReservationRow]
    overview: Table
    """The checks, and where their rules come from."""
    least_margins: list[RequirementRow]
    governing: list[RequirementRow]
    """For each clause that is judged in many cases, the worst of them."""
    conditions: Table
    checks: list[CheckSection]
    other_cases: list[Table]
    """The requirements that are not shown in full."""
    notices: dict[str, list[NoticeRow]]
    inputs: list[InputSection]
    drawings: dict[str, list[Picture]]
    analyses: list[AnalysisSection]
    analyses_left_out: int
    workings: dict[str, list[WorkingRow]]
    listings: list[Listing]


@frozen(kw_only=True)
class CaseSet:
    """The requirements of one check, or of a family of checks, in a collection."""

    title: str
    sources: list[str]
    table: Table


@frozen(kw_only=True)
class SpecSection:
    anchor: str
    file: str
    title: str
    verdict: ShownVerdict
    remarks: list[str]
    sets: list[CaseSet]


@frozen(kw_only=True)
class Collection(Front):
    """The results of a folder of specs."""

    overview: Table
    specs: list[SpecSection]
