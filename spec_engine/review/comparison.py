"""Every difference between a submitted result and a fresh one."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from spec_engine.review.explaining import Explainer
from spec_engine.review.releases import Release
from spec_engine.review.stored import Data, is_number, is_quantity, requirement_name, told_apart, words

_NOISE = 1e-9
"""The share of the largest figure of its unit below which a number is a zero, and its digits mean nothing."""
# A later release may word these otherwise in its own rules, and none of them is a number or a verdict.
_WORDING = {"title", "formula", "cause", "location", "source", "edition", "basis", "shown_in", "uses"}
# It may also tell ship data from a rule's own figures more finely.
_RULES_OWN = _WORDING | {"overrides"}
_UNTROUBLED = ("pass", "not_applicable")
_ABSENT: Any = object()


class Comparison:
    """`release` is the earlier one that made the submitted result, if any did."""

    def __init__(self, submitted: Data, fresh: Data, tolerance: float, release: Release | None) -> None:
        self._tolerance, self._release = tolerance, release
        self._explainer = Explainer(release, fresh) if release else None
        self._later_keys = release.later_keys if release else ()
        self._reserved = {f"{one['subject']}: {one['message']}" for one in fresh["reservations"]}
        self.faults: list[str] = []
        self.owners: dict[str, list[str]] = {}
        """The faults of each check, analysis and value."""
        self.excused: list[str] = []
        self.numbers = 0
        self.lacking = 0
        """The results and requirements that only this release gives."""
        self._scales: dict[str, float] = {}
        self._excusable: set[str] = set()
        for key in dict.fromkeys(["inputs", "verdict", "checks", *fresh, *submitted]):
            if key != "versions" and key not in self._later_keys:
                self._part(key, submitted.get(key, _ABSENT), fresh.get(key, _ABSENT))

    def _look_at(self, part: Any) -> None:
        """A check or an analysis sets the scale of its own noise, and of no other's."""
        self._scales = defaultdict(float, {"": 1.0, "m": 1.0, "rad": 1.0})
        for quantity in _quantities(part):
            self._scales[quantity["unit"]] = max(self._scales[quantity["unit"]], abs(quantity["value"]))

    def _part(self, key: str, theirs: Any, ours: Any) -> None:
        self._look_at(None)
        self._excusable = {"cause", "uses"} if self._release else set()
        releases_own = self.excused if self._release else self.faults
        if key == "inputs":
            self.faults += _file_faults("input file", theirs, ours)
        elif key == "rule_packs" and isinstance(theirs, list):
            releases_own += _file_faults("shipped rule pack", theirs, ours)
        elif key == "assumptions" and isinstance(theirs, list):
            releases_own += [line for _, line in _text_faults("assumption", theirs, ours)]
        elif key == "warnings":
            self._warnings(theirs, ours)
        elif key == "checks":
            self._checks(theirs, ours)
        elif key in ("analyses", "values", "graph") and isinstance(theirs, dict):
            for name in dict.fromkeys([*ours, *theirs]):
                before = len(self.faults)
                self._look_at(ours.get(name))
                if key == "graph" and self._release and (name not in ours or name not in theirs):
                    self.excused.append(f"only one of the two results reads {name}")
                else:
                    self._compare(f"{key}, {name}", theirs.get(name, _ABSENT), ours.get(name, _ABSENT), self.faults)
                self._own(name, before)
        elif key == "project" and theirs != ours:
            self.faults.append(_differs("the title block", None if theirs is _ABSENT else theirs, ours))
        else:
            self._compare(key, theirs, ours, self.faults)

    def _own(self, name: str, first: int) -> None:
        if self.faults[first:]:
            self.owners.setdefault(name, []).extend(self.faults[first:])

    def _warnings(self, theirs: list[str], ours: list[str]) -> None:
        for text, line in _text_faults("warning", theirs, ours):
            if self._release and text in self._reserved and text not in theirs:
                continue  # The reservations are told apart.
            # One that this release has dropped hides nothing from the reader of the result.
            is_excused = self._explainer and (text not in ours or self._explainer.may_be_reworded(text))
            (self.excused if is_excused else self.faults).append(line)

    def _checks(self, theirs: list[Data], ours: list[Data]) -> None:
        counts = Counter(one["name"] for one in theirs)
        self.faults += [f"the check {name} is given twice" for name, count in counts.items() if count > 1]
        submitted, fresh = ({check["name"]: check for check in checks} for checks in (theirs, ours))
        self.faults += [f"the check {name} is left out of the result" for name in fresh if name not in submitted]
        self.faults += [f"the check {name} is not in the spec" for name in submitted if name not in fresh]
        for name in (name for name in fresh if name in submitted):
            before = len(self.faults)
            self._check(dict(submitted[name]), dict(fresh[name]))
            self._own(name, before)

    def _check(self, theirs: Data, ours: Data) -> None:
        stated, found = theirs.pop("requirements"), ours.pop("requirements")
        is_rewritten = bool(self._release and ours.get("shipped"))
        self._excusable = _RULES_OWN if is_rewritten else {"cause", "uses"} if self._release else set()
        self._look_at(ours)
        self._compare(f"check {ours['name']}", theirs, ours, self.faults)
        if is_rewritten:
            self._rewritten(ours, stated, found)
        elif len(stated) != len(found):
            self.faults.append(
                f"check {ours['name']} has {len(stated)} requirements in the result, but {len(found)} when recomputed"
            )
        else:
            for one, other in zip(stated, found, strict=True):
                self._requirement(requirement_name(ours, other), dict(one), dict(other))

    def _rewritten(self, check: Data, stated: list[Data], found: list[Data]) -> None:
        """A later release may add clauses to its rule, and split those that held only a truth."""
        unpaired = list(found)
        for one in stated:
            alike = [other for other in unpaired if _identity(other) == _identity(one)]
            if partner := min(alike, key=lambda other: other.get("formula") != one.get("formula"), default=None):
                unpaired.remove(partner)
                self._requirement(requirement_name(check, partner), dict(one), dict(partner))
            elif one["verdict"] in _UNTROUBLED and not is_quantity(one.get("actual")):
                self.excused.append(f"{requirement_name(check, one)} is now put otherwise")
            else:
                self.faults.append(f"{requirement_name(check, one)} is in the result, but is not recomputed")
        for other in unpaired:
            if other["verdict"] in _UNTROUBLED:
                self.lacking += 1
            else:
                name = requirement_name(check, other)
                self.faults.append(f"{name} is left out of the result, and is {other['verdict']} when recomputed")

    def _requirement(self, name: str, theirs: Data, ours: Data) -> None:
        self._look_at(ours)
        if is_number(theirs.get("margin")) and is_number(ours["margin"]):
            # A margin is a difference, so it is as uncertain as the larger of what it is taken from.
            actual, base = ours["actual"], (ours.get("tolerance") or ours["limit"])["value"]
            room = (self._tolerance * abs(actual["value"]) + _NOISE * self._scales[actual["unit"]]) / abs(base)
            self.numbers += 1
            if abs(theirs["margin"] - ours["margin"]) <= room:
                del theirs["margin"], ours["margin"]
        self._compare(name, theirs, ours, self.faults, ours.get("shown_in"))

    def _compare(self, path: str, theirs: Any, ours: Any, found: list[str], unit: str | None = None) -> None:
        if theirs is _ABSENT or ours is _ABSENT:
            found.append(
                f"{path} is {'left out of the result' if theirs is _ABSENT else 'in the result, but is not recomputed'}"
            )
        elif is_quantity(theirs) and is_quantity(ours) and theirs.keys() == ours.keys():
            if theirs["unit"] != ours["unit"] or not self._agree(
                theirs["value"], ours["value"], self._scales[ours["unit"]]
            ):
                found.append(_differs(path, theirs, ours, unit))
        elif isinstance(theirs, dict) and isinstance(ours, dict):
            for key in dict.fromkeys([*ours, *theirs]):
                is_result = ", results" in path and key not in ("value", "unit")
                if key not in theirs and self._release and (is_result or key in self._later_keys):
                    self.lacking += is_result
                else:
                    own = self.excused if key in self._excusable else found
                    self._compare(f"{path}, {key}", theirs.get(key, _ABSENT), ours.get(key, _ABSENT), own, unit)
        elif isinstance(theirs, list) and isinstance(ours, list) and len(theirs) == len(ours):
            scale = max((abs(item) for item in ours if is_number(item)), default=0)
            for index, (one, other) in enumerate(zip(theirs, ours, strict=True), 1):
                if not (is_number(one) and is_number(other) and self._agree(one, other, scale)):
                    self._compare(f"{path}, item {index}", one, other, found, unit)
        elif is_number(theirs) and is_number(ours):
            found += [] if self._agree(theirs, ours, 0) else [_differs(path, theirs, ours)]
        elif type(theirs) is not type(ours) or theirs != ours:
            found.append(_differs(path, theirs, ours, unit))

    def _agree(self, theirs: float, ours: float, scale: float) -> bool:
        self.numbers += 1
        return abs(theirs - ours) <= self._tolerance * abs(ours) or max(abs(theirs), abs(ours)) <= _NOISE * scale


def _differs(path: str, theirs: Any, ours: Any, unit: str | None = None) -> str:
    if isinstance(theirs, list) and isinstance(ours, list):
        return f"{path}: {len(theirs)} items in the result, but {len(ours)} when recomputed"
    return "{}: {} in the result, but {} when recomputed".format(path, *told_apart(theirs, ours, unit))


def _quantities(value: Any) -> Iterator[Data]:
    if is_quantity(value):
        yield value
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _quantities(item) if isinstance(item, dict | list) else ()


def _file_faults(noun: str, theirs: list[Data], ours: list[Data]) -> Iterator[str]:
    fresh = {one["path"]: one["sha256"] for one in ours}
    for one in theirs:
        if one["path"] not in fresh:
            yield f'the result names the {noun} "{one["path"]}", which the spec does not read'
        elif one["sha256"] != fresh[one["path"]]:
            yield f'the {noun} "{one["path"]}" is not the one that the result was made from: its SHA-256 differs'
    named = {one["path"] for one in theirs}
    yield from (
        f'the spec reads the {noun} "{path}", which the result does not name' for path in fresh if path not in named
    )


def _text_faults(noun: str, theirs: list[Any], ours: list[str]) -> Iterator[tuple[str, str]]:
    """Each text that only one side has, and what to say of it."""
    stated, found = Counter(map(str, theirs)), Counter(ours)
    yield from ((text, f"the result leaves out the {noun} {words(text)}") for text in found - stated)
    yield from ((text, f"the result adds the {noun} {words(text)}") for text in stated - found)


def _identity(requirement: Data) -> tuple[object, ...]:
    return (
        requirement["clause"],
        requirement.get("case"),
        requirement.get("relation"),
        is_quantity(requirement.get("actual")),
    )
