"""The report's warnings and assumptions, with those that repeat given once."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from spec_engine.checks.verdicts import Notice, NoticeKind
from spec_engine.language import names
from spec_engine.report.cases import FEW

TITLES = {
    NoticeKind.WARNING: "Warnings",
    NoticeKind.UNCONFIRMED: "Unconfirmed rule figures",
    NoticeKind.ASSUMPTION: "Assumptions",
    NoticeKind.REPAIR: "Repairs made to meshes",
    NoticeKind.DEFAULT: "Defaults used",
}


def repeats(notices: Iterable[Notice]) -> list[list[Notice]]:
    """The notices in groups that say the same. Defaults are the same only if they are of the same field."""
    found = defaultdict(list)
    for notice in notices:
        field = notice.subject.rpartition(".")[2] if notice.kind is NoticeKind.DEFAULT else ""
        found[notice.kind, notice.message, field].append(notice)
    return list(found.values())


def subjects(group: Sequence[Notice], most: int = FEW // 2) -> str:
    """What a group of like notices is about. Defaults are given as their field, and then the blocks that have it."""
    if group[0].kind is not NoticeKind.DEFAULT:
        return _listed([notice.subject for notice in group], most)
    field = group[0].subject.rpartition(".")[2]
    blocks = [notice.subject.rpartition(".")[0] for notice in group]
    return f"{names.title(field)}: {_listed(blocks, most)}"


def _listed(subjects: Sequence[str], most: int) -> str:
    labels = [names.label(subject) for subject in subjects]
    return "; ".join(labels) if len(labels) <= most else f"{labels[0]} and {len(labels) - 1} more"
