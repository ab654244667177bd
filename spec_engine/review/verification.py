"""Holding a submitted result against the same spec, computed afresh."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from attrs import frozen

from spec_engine.language.diagnostics import as_lines, joined
from spec_engine.report.formats.json_records import ResultRecord
from spec_engine.report.reservation_words import some
from spec_engine.report.verdict_words import in_capitals
from spec_engine.review.comparison import Comparison
from spec_engine.review.corrections import Correction
from spec_engine.review.explaining import Explainer
from spec_engine.review.releases import Release, claimed_release, foreign_packs_in, later_keys_in, order_of
from spec_engine.review.stored import Data, StoredResult

_MOST_NAMED = 40
_MOST_SIGNS = 3


@frozen(kw_only=True)
class Verification:
    """What `mspec verify` found. The result is confirmed if there are no `faults`."""

    faults: list[str]
    corrected: dict[Correction, list[str]]
    """Each correction since the result's release that may explain a fault, with the names of what it reaches."""
    unexplained: list[str]
    """The checks, analyses and values that differ for no such reason."""
    notes: list[str]
    numbers: int
    """How many were compared."""
    tolerance: float
    verdict: str
    made_with: list[str]
    """What sets the run apart from one of the spec as it stands."""

    def __str__(self) -> str:
        lines = _first(self.faults, "and {} more")
        for correction, names in self.corrected.items():
            lines.append(f"corrected in {correction.release}: {correction.reason} This reaches {some(names)}.")
        if self.corrected and self.unexplained:
            lines.append(f"No correction reaches {some(self.unexplained)}.")
        lines += [f"note: {note}" for note in self.notes]
        if lines:
            lines.append("")
        lines.append(f"{self.numbers} numbers were compared, to a relative tolerance of {self.tolerance:g}.")
        if self.faults:
            last = (
                f"NOT CONFIRMED: {len(self.faults)} difference(s) from the recomputed result, which is {self.verdict}."
            )
        else:
            last = f"CONFIRMED: the result follows from these inputs, and its verdict is {self.verdict}."
        if self.made_with:
            last += f" It was made with {joined(self.made_with, 'and')}."
        return as_lines([*lines, last])


def verify(submitted: Data, fresh: Data, tolerance: float, remarks: list[str]) -> Verification:
    """Hold a submitted result against a fresh one. `remarks` are what a reader of the fresh one must know."""
    theirs = StoredResult.of(submitted)
    ours = StoredResult.of(fresh)
    notes = [remark.replace("`", "") for remark in remarks]
    if others := _other_versions(theirs.record, ours.record):
        notes.append(f"It was made with {', '.join(others)}.")
    if theirs.record.inputs:
        name_then = theirs.record.inputs[0].path
        name_now = ours.record.inputs[0].path
        if name_then != name_now:
            notes.append(f'The spec was then named "{name_then}".')
            ours = StoredResult.of(_renamed(fresh, name_now, name_then))

    release = claimed_release(theirs.record)
    false_claims = list(_false_claims(theirs, ours.record, release))
    if false_claims:
        release = None
    comparison = Comparison(theirs, ours, tolerance, release)
    excused = [f"{line} (this may be a change between the releases)" for line in comparison.excused]
    notes += _first(excused, "and {} more of those")
    if comparison.lacking:
        notes.append(f"It lacks {comparison.lacking} result(s) or requirement(s) that this release gives.")

    corrected = _corrected(comparison.owners, Explainer(release, ours.record)) if release else {}
    explained = {name for names in corrected.values() for name in names}
    return Verification(
        faults=[*false_claims, *comparison.faults],
        corrected=corrected,
        unexplained=[name for name in comparison.owners if name not in explained],
        notes=notes,
        numbers=comparison.numbers,
        tolerance=tolerance,
        verdict=in_capitals(ours.record.verdict, len(ours.record.open_reservations)),
        made_with=list(_options(ours.record, release)),
    )


def _other_versions(submitted: ResultRecord, fresh: ResultRecord) -> list[str]:
    others = []
    for name, here in fresh.versions.items():
        then = submitted.versions.get(name, here)
        if then != here:
            others.append(f"{name} {then} (here {here})")
    return others


def _false_claims(submitted: StoredResult, fresh: ResultRecord, claimed: Release | None) -> Iterator[str]:
    """An earlier release is allowed to differ, so a result must not pass for one that it is not of."""
    version = submitted.record.versions["mspec"]
    if claimed:
        signs = [*later_keys_in(submitted.data, claimed), *foreign_packs_in(submitted.record, claimed)]
        if signs:
            yield f"the result claims to be of mspec {version}, but {joined(signs[:_MOST_SIGNS], 'and')}"
    elif _is_earlier(version, fresh.versions["mspec"]):
        yield f"the result claims to be of mspec {version}, but there was no such release"


def _corrected(owners: Iterable[str], explainer: Explainer) -> dict[Correction, list[str]]:
    corrected = defaultdict(list)
    for owner in owners:
        for correction in explainer.corrections(owner):
            corrected[correction].append(owner)
    return corrected


def _is_earlier(version: str, other: str) -> bool:
    are_plain = all(re.fullmatch(r"[0-9]{1,9}(\.[0-9]{1,9})*", one) for one in (version, other))
    return are_plain and order_of(version) < order_of(other)


def _options(fresh: ResultRecord, release: Release | None) -> Iterator[str]:
    for name, value in fresh.settings.items():
        yield f"--set '{name}={value}'"
    if fresh.only:
        yield f"--only {', '.join(fresh.only)}, which is a part of the spec"
    if fresh.strict:
        yield "--strict"
    if release:
        yield f"mspec {release.version}"


def _first(lines: Sequence[str], more: str) -> list[str]:
    if len(lines) <= _MOST_NAMED:
        return list(lines)
    return [*lines[:_MOST_NAMED], more.format(len(lines) - _MOST_NAMED)]


def _renamed(value: Any, old: str, new: str) -> Any:
    """The data with the spec's file under another name, wherever that ends a text or stands before a line's number."""
    if isinstance(value, dict):
        return {key: _renamed(item, old, new) for key, item in value.items()}
    if isinstance(value, list):
        return [_renamed(item, old, new) for item in value]
    if isinstance(value, str):
        return re.sub(rf"(?<![\w/]){re.escape(old)}(?=:\d|$)", lambda _: new, value)
    return value
