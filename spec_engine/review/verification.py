"""Holding a submitted result against the same spec, computed afresh."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from attrs import frozen

from spec_engine.language.diagnostics import as_lines, joined
from spec_engine.report.reservation_words import some
from spec_engine.report.verdict_words import in_capitals
from spec_engine.review.comparison import Comparison
from spec_engine.review.corrections import Correction
from spec_engine.review.explaining import Explainer
from spec_engine.review.releases import Release, claimed_release, order_of, signs_of_another
from spec_engine.review.stored import Data, open_reservations

_MOST_NAMED = 40


@frozen(kw_only=True)
class Verification:
    faults: list[str]
    corrected: dict[Correction, list[str]]
    """Each correction since the result's release that may explain a fault, with the names of what it reaches."""
    unexplained: list[str]
    """The checks, analyses and values that differ for no such reason."""
    notes: list[str]
    numbers: int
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
    """`remarks` are what a reader of the fresh result must know."""
    theirs, ours = submitted["versions"], fresh["versions"]
    notes = [remark.replace("`", "") for remark in remarks]
    if others := [
        f"{name} {theirs[name]} (here {ours[name]})" for name in ours if theirs.get(name, ours[name]) != ours[name]
    ]:
        notes.append(f"It was made with {', '.join(others)}.")
    if submitted["inputs"] and (name := submitted["inputs"][0]["path"]) != (own := fresh["inputs"][0]["path"]):
        notes.append(f'The spec was then named "{name}".')
        fresh = _renamed(fresh, own, name)
    release, false_claims = claimed_release(submitted), []
    if release and (signs := list(signs_of_another(submitted, release))):
        false_claims.append(f"the result claims to be of mspec {release.version}, but {joined(signs[:3], 'and')}")
        release = None
    elif not release and _is_earlier(theirs["mspec"], ours["mspec"]):
        false_claims.append(f"the result claims to be of mspec {theirs['mspec']}, but there was no such release")
    comparison = Comparison(submitted, fresh, tolerance, release)
    excused = [f"{line} (this may be a change between the releases)" for line in comparison.excused]
    notes += _first(excused, "and {} more of those")
    if comparison.lacking:
        notes.append(f"It lacks {comparison.lacking} result(s) or requirement(s) that this release gives.")
    corrected: dict[Correction, list[str]] = defaultdict(list)
    unexplained = list(comparison.owners)
    if release:
        explainer = Explainer(release, fresh)
        for owner in comparison.owners:
            for correction in explainer.corrections(owner):
                corrected[correction].append(owner)
        explained = {name for names in corrected.values() for name in names}
        unexplained = [name for name in unexplained if name not in explained]
    return Verification(
        faults=[*false_claims, *comparison.faults],
        corrected=corrected,
        unexplained=unexplained,
        notes=notes,
        numbers=comparison.numbers,
        tolerance=tolerance,
        verdict=in_capitals(fresh["verdict"], len(open_reservations(fresh))),
        made_with=list(_options(fresh, release)),
    )


def _is_earlier(version: str, other: str) -> bool:
    are_plain = all(re.fullmatch(r"[0-9]{1,9}(\.[0-9]{1,9})*", one) for one in (version, other))
    return are_plain and order_of(version) < order_of(other)


def _options(fresh: Data, release: Release | None) -> Iterator[str]:
    yield from (f"--set '{name}={value}'" for name, value in fresh["settings"].items())
    if fresh["only"]:
        yield f"--only {', '.join(fresh['only'])}, which is a part of the spec"
    if fresh["strict"]:
        yield "--strict"
    if release:
        yield f"mspec {release.version}"


def _first(lines: Sequence[str], more: str) -> list[str]:
    if len(lines) <= _MOST_NAMED:
        return list(lines)
    return [*lines[:_MOST_NAMED], more.format(len(lines) - _MOST_NAMED)]


def _renamed(value: Any, old: str, new: str) -> Any:
    if isinstance(value, dict):
        return {key: _renamed(item, old, new) for key, item in value.items()}
    if isinstance(value, list):
        return [_renamed(item, old, new) for item in value]
    return re.sub(rf"(?<![\w/]){re.escape(old)}(?=:\d|$)", lambda _: new, value) if isinstance(value, str) else value
