"""Every difference between a submitted result and a fresh one.

The records say what is what. It is the data that are compared, key by key, since a record shows neither a key that it
does not know nor one that was added with its default value. Throughout, `theirs` is submitted and `ours` is fresh.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Set
from contextlib import contextmanager
from typing import Any

from attrs import frozen

from spec_engine.checks.verdicts import Verdict
from spec_engine.report.formats.json_records import CheckRecord, RequirementRecord
from spec_engine.review.explaining import Explainer
from spec_engine.review.plain_values import is_number, is_quantity, told_apart, words
from spec_engine.review.releases import Release
from spec_engine.review.stored import Data, StoredResult, requirement_name

_NOISE = 1e-9
"""The share of the largest figure of its unit below which a number is a zero, and its digits mean nothing."""
_LEAST_SCALES = {"": 1.0, "m": 1.0, "rad": 1.0}
"""By unit, what stands for that largest figure where all are small."""
# A later release may put these otherwise anywhere.
_CAUSES = {"cause", "uses"}
# In its own rules it may also reword these, none of which is a number or a verdict.
_WORDING = {"title", "formula", "location", "source", "edition", "basis", "shown_in"}
# There it may also tell ship data from a rule's own figures more finely.
_RULES_OWN = _CAUSES | _WORDING | {"overrides"}
_UNTROUBLED = (Verdict.PASS, Verdict.NOT_APPLICABLE)
_ABSENT: Any = object()


@frozen
class _Requirement:
    record: RequirementRecord
    data: Data

    @property
    def identity(self) -> tuple[object, ...]:
        """What stays the same when a release rewrites its rule."""
        return self.record.clause, self.record.case, self.record.relation, is_quantity(self.record.actual)


@frozen
class _Check:
    record: CheckRecord
    data: Data

    @property
    def requirements(self) -> list[_Requirement]:
        return [_Requirement(*pair) for pair in zip(self.record.requirements, self.data["requirements"], strict=True)]


class Comparison:
    """The differences, found as it is made. `release` is the earlier one that made the submitted result, if any did."""

    def __init__(self, submitted: StoredResult, fresh: StoredResult, tolerance: float, release: Release | None) -> None:
        self.faults: list[str] = []
        self.owners: dict[str, list[str]] = {}
        """The faults of each check, analysis and value."""
        self.excused: list[str] = []
        """The differences that the change of release may account for."""
        self.numbers = 0
        """How many numbers were compared."""
        self.lacking = 0
        """How many results and requirements only this release gives."""

        self._submitted = submitted
        self._fresh = fresh
        self._tolerance = tolerance
        self._release = release
        self._later_keys = release.later_keys if release else ()
        self._scales: dict[str, float] = {}
        self._excusable: Set[str] = set()
        for key in dict.fromkeys(["inputs", "verdict", "checks", *fresh.data, *submitted.data]):
            if key != "versions" and key not in self._later_keys:
                self._compare_part(key)

    def _scale_by(self, part: Any) -> None:
        """Take the scale of the noise from one check or analysis, so that a large figure elsewhere hides nothing."""
        self._scales = defaultdict(float, _LEAST_SCALES)
        for quantity in _quantities(part):
            unit = quantity["unit"]
            self._scales[unit] = max(self._scales[unit], abs(quantity["value"]))

    def _excuse(self, keys: Set[str]) -> None:
        """From here on, let these keys differ in the result of an earlier release."""
        self._excusable = keys if self._release else set()

    @contextmanager
    def _owned_by(self, name: str) -> Iterator[None]:
        first = len(self.faults)
        yield
        if found := self.faults[first:]:
            self.owners.setdefault(name, []).extend(found)

    def _compare_part(self, key: str) -> None:
        theirs = self._submitted.data.get(key, _ABSENT)
        ours = self._fresh.data.get(key, _ABSENT)
        self._scale_by(None)
        self._excuse(_CAUSES)
        of_the_release = self.excused if self._release else self.faults
        if key == "inputs":
            self.faults += _file_faults("input file", theirs, ours)
            self.faults += _added_keys(key, theirs)
        elif key == "rule_packs" and isinstance(theirs, list):
            of_the_release += _file_faults("shipped rule pack", theirs, ours)
            self.faults += _added_keys(key, theirs)
        elif key == "assumptions" and isinstance(theirs, list):
            of_the_release += [line for _, line in _text_faults("assumption", theirs, ours)]
        elif key == "warnings":
            self._compare_warnings(theirs, ours)
        elif key == "checks":
            self._compare_checks()
        elif key in ("analyses", "values", "graph") and isinstance(theirs, dict):
            self._compare_named(key, theirs, ours)
        elif key == "project" and theirs != ours:
            self.faults.append(_differs("the title block", None if theirs is _ABSENT else theirs, ours))
        else:
            self._compare(key, theirs, ours, self.faults)

    def _compare_named(self, key: str, theirs: Data, ours: Data) -> None:
        for name in dict.fromkeys([*ours, *theirs]):
            self._scale_by(ours.get(name))
            if key == "graph" and self._release and (name not in ours or name not in theirs):
                self.excused.append(f"only one of the two results reads {name}")
                continue
            with self._owned_by(name):
                self._compare(f"{key}, {name}", theirs.get(name, _ABSENT), ours.get(name, _ABSENT), self.faults)

    def _compare_warnings(self, theirs: list[str], ours: list[str]) -> None:
        if not self._release:
            self.faults += [line for _, line in _text_faults("warning", theirs, ours)]
            return
        explainer = Explainer(self._release, self._fresh.record)
        reserved = {reservation.warning for reservation in self._fresh.record.reservations or ()}
        for text, line in _text_faults("warning", theirs, ours):
            if text in reserved and text not in theirs:
                continue  # The reservations are told apart.
            # One that this release has dropped hides nothing from the reader of the result.
            if text not in ours or explainer.may_be_reworded(text):
                self.excused.append(line)
            else:
                self.faults.append(line)

    def _compare_checks(self) -> None:
        counts = Counter(check.name for check in self._submitted.record.checks)
        self.faults += [f"the check {name} is given twice" for name, count in counts.items() if count > 1]
        theirs = _checks_by_name(self._submitted)
        ours = _checks_by_name(self._fresh)
        self.faults += [f"the check {name} is left out of the result" for name in ours if name not in theirs]
        self.faults += [f"the check {name} is not in the spec" for name in theirs if name not in ours]
        for name in ours:
            if name in theirs:
                with self._owned_by(name):
                    self._compare_check(theirs[name], ours[name])

    def _compare_check(self, theirs: _Check, ours: _Check) -> None:
        check = ours.record
        may_be_rewritten = bool(self._release and check.shipped)
        self._excuse(_RULES_OWN if may_be_rewritten else _CAUSES)
        their_heading = _without("requirements", theirs.data)
        our_heading = _without("requirements", ours.data)
        self._scale_by(our_heading)
        self._compare(f"check {check.name}", their_heading, our_heading, self.faults)

        stated = theirs.requirements
        found = ours.requirements
        if may_be_rewritten:
            self._compare_rewritten(check, stated, found)
        elif len(stated) != len(found):
            self.faults.append(
                f"check {check.name} has {len(stated)} requirements in the result, but {len(found)} when recomputed"
            )
        else:
            for one, other in zip(stated, found, strict=True):
                self._compare_requirement(check, one, other)

    def _compare_rewritten(self, check: CheckRecord, stated: list[_Requirement], found: list[_Requirement]) -> None:
        """Compare the requirements of a rule to which a later release may have added clauses, or split some."""
        unpaired = list(found)
        for theirs in stated:
            name = requirement_name(check, theirs.record)
            if partner := _partner_of(theirs, unpaired):
                unpaired.remove(partner)
                self._compare_requirement(check, theirs, partner)
            elif theirs.record.verdict in _UNTROUBLED and not is_quantity(theirs.record.actual):
                self.excused.append(f"{name} is now put otherwise")
            else:
                self.faults.append(f"{name} is in the result, but is not recomputed")
        for ours in unpaired:
            if ours.record.verdict in _UNTROUBLED:
                self.lacking += 1
            else:
                name = requirement_name(check, ours.record)
                self.faults.append(f"{name} is left out of the result, and is {ours.record.verdict} when recomputed")

    def _compare_requirement(self, check: CheckRecord, theirs: _Requirement, ours: _Requirement) -> None:
        self._scale_by(ours.data)
        their_data = theirs.data
        our_data = ours.data
        if self._margins_agree(theirs.record, ours.record):
            their_data = _without("margin", their_data)
            our_data = _without("margin", our_data)
        self._compare(requirement_name(check, ours.record), their_data, our_data, self.faults, ours.record.shown_in)

    def _margins_agree(self, theirs: RequirementRecord, ours: RequirementRecord) -> bool:
        if theirs.margin is None or ours.margin is None:
            return False
        self.numbers += 1
        # A margin is a difference, so it is as uncertain as the larger of what it is taken from.
        uncertainty = self._tolerance * abs(ours.actual["value"]) + _NOISE * self._scales[ours.actual["unit"]]
        base = (ours.tolerance or ours.limit)["value"]
        return abs(theirs.margin - ours.margin) <= uncertainty / abs(base)

    def _compare(self, path: str, theirs: Any, ours: Any, found: list[str], unit: str | None = None) -> None:
        """Add to `found` a line for each difference between any two pieces of data. `unit` is the one to show."""
        if theirs is _ABSENT:
            found.append(f"{path} is left out of the result")
        elif ours is _ABSENT:
            found.append(f"{path} is in the result, but is not recomputed")
        elif is_quantity(theirs) and is_quantity(ours) and theirs.keys() == ours.keys():
            scale = self._scales[ours["unit"]]
            if theirs["unit"] != ours["unit"] or not self._agree(theirs["value"], ours["value"], scale):
                found.append(_differs(path, theirs, ours, unit))
        elif isinstance(theirs, dict) and isinstance(ours, dict):
            self._compare_members(path, theirs, ours, found, unit)
        elif isinstance(theirs, list) and isinstance(ours, list) and len(theirs) == len(ours):
            self._compare_items(path, theirs, ours, found, unit)
        elif is_number(theirs) and is_number(ours):
            if not self._agree(theirs, ours, scale=0):
                found.append(_differs(path, theirs, ours))
        elif type(theirs) is not type(ours) or theirs != ours:
            found.append(_differs(path, theirs, ours, unit))

    def _compare_members(self, path: str, theirs: Data, ours: Data, found: list[str], unit: str | None) -> None:
        for key in dict.fromkeys([*ours, *theirs]):
            if self._release and key not in theirs:
                if ", results" in path and key not in ("value", "unit"):
                    self.lacking += 1
                    continue
                if key in self._later_keys:
                    continue
            lines = self.excused if key in self._excusable else found
            self._compare(f"{path}, {key}", theirs.get(key, _ABSENT), ours.get(key, _ABSENT), lines, unit)

    def _compare_items(self, path: str, theirs: list[Any], ours: list[Any], found: list[str], unit: str | None) -> None:
        scale = max((abs(item) for item in ours if is_number(item)), default=0)
        for number, (one, other) in enumerate(zip(theirs, ours, strict=True), 1):
            if not (is_number(one) and is_number(other) and self._agree(one, other, scale)):
                self._compare(f"{path}, item {number}", one, other, found, unit)

    def _agree(self, theirs: float, ours: float, scale: float) -> bool:
        self.numbers += 1
        is_close = abs(theirs - ours) <= self._tolerance * abs(ours)
        is_noise = max(abs(theirs), abs(ours)) <= _NOISE * scale
        return is_close or is_noise


def _checks_by_name(result: StoredResult) -> dict[str, _Check]:
    pairs = zip(result.record.checks, result.data["checks"], strict=True)
    return {record.name: _Check(record, data) for record, data in pairs}


def _partner_of(theirs: _Requirement, unpaired: list[_Requirement]) -> _Requirement | None:
    """The first of like identity, and of the same formula if there is one."""
    alike = [ours for ours in unpaired if ours.identity == theirs.identity]
    return min(alike, key=lambda ours: ours.record.formula != theirs.record.formula, default=None)


def _without(key: str, data: Data) -> Data:
    return {own: value for own, value in data.items() if own != key}


def _differs(path: str, theirs: Any, ours: Any, unit: str | None = None) -> str:
    if isinstance(theirs, list) and isinstance(ours, list):
        return f"{path}: {len(theirs)} items in the result, but {len(ours)} when recomputed"
    stated, recomputed = told_apart(theirs, ours, unit)
    return f"{path}: {stated} in the result, but {recomputed} when recomputed"


def _quantities(value: Any) -> Iterator[Data]:
    if is_quantity(value):
        yield value
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            if isinstance(item, dict | list):
                yield from _quantities(item)


def _file_faults(noun: str, theirs: list[Data], ours: list[Data]) -> Iterator[str]:
    digests = {file["path"]: file["sha256"] for file in ours}
    for file in theirs:
        path = file["path"]
        if path not in digests:
            yield f'the result names the {noun} "{path}", which the spec does not read'
        elif file["sha256"] != digests[path]:
            yield f'the {noun} "{path}" is not the one that the result was made from: its SHA-256 differs'
    named = {file["path"] for file in theirs}
    for path in digests:
        if path not in named:
            yield f'the spec reads the {noun} "{path}", which the result does not name'


def _added_keys(part: str, files: list[Data]) -> Iterator[str]:
    for number, file in enumerate(files, 1):
        for key in file:
            if key not in ("path", "sha256"):
                yield f"{part}, item {number}, {key} is in the result, but is not recomputed"


def _text_faults(noun: str, theirs: list[str], ours: list[str]) -> Iterator[tuple[str, str]]:
    """Each text that only one side has, and what to say of it."""
    stated = Counter(theirs)
    found = Counter(ours)
    for text in found - stated:
        yield text, f"the result leaves out the {noun} {words(text)}"
    for text in stated - found:
        yield text, f"the result adds the {noun} {words(text)}"
