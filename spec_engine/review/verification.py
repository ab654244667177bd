"""Holding a submitted result against the same spec, computed afresh."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from attrs import frozen

from spec_engine.language.diagnostics import printable
from spec_engine.review.stored import Data, is_number, is_quantity, requirement_name, told_apart, words

_NOISE = 1e-9
"""The share of the largest figure of its unit below which a number is a zero, and its digits mean nothing."""
_MOST_NAMED = 40
# Another release may word these otherwise, and none of them is a number or a verdict.
_WORDING = {"title", "formula", "cause", "location", "source", "edition", "basis", "shown_in", "uses"}
_RELEASES_OWN = {"warnings", "assumptions", "rule_packs"}
_EARLIER_RELEASES = ("0.1.0", "0.2.0")
_ADDED_SINCE = {"graph", "uses", "shown_in", "overrides", "strict", "reservations"}
_ABSENT: Any = object()


@frozen
class Verification:
    faults: list[str]
    notes: list[str]
    numbers: int
    tolerance: float
    verdict: str

    def __str__(self) -> str:
        within = f"{self.numbers} numbers were compared, to a relative tolerance of {self.tolerance:g}."
        verdict = self.verdict.upper().replace("_", " ")
        lines = [
            *self.faults[:_MOST_NAMED],
            *[f"and {len(self.faults) - _MOST_NAMED} more"] * (len(self.faults) > _MOST_NAMED),
        ]
        lines += [f"note: {note}" for note in self.notes]
        if self.faults:
            last = f"NOT CONFIRMED: {len(self.faults)} difference(s) from the recomputed result, which is {verdict}."
        else:
            last = f"CONFIRMED: the result follows from these inputs, and its verdict is {verdict}."
        return printable("\n".join([*lines, *[""] * bool(lines), within, last]))


def verify(submitted: Data, fresh: Data, tolerance: float, remarks: list[str]) -> Verification:
    """`remarks` are what a reader of the fresh result must know."""
    theirs, ours = submitted.get("versions") or {}, fresh["versions"]
    comparison = _Comparison(tolerance, is_same_release=theirs.get("mspec") not in _EARLIER_RELEASES)
    notes = [remark.replace("`", "") for remark in remarks]
    if others := [
        f"{name} {theirs[name]} (here {ours[name]})" for name in ours if theirs.get(name, ours[name]) != ours[name]
    ]:
        notes.append(f"It was made with {', '.join(others)}.")
    if submitted["inputs"] and (name := submitted["inputs"][0]["path"]) != (own := fresh["inputs"][0]["path"]):
        notes.append(f'The spec was then named "{name}".')
        fresh = _renamed(fresh, own, name)
    for key in dict.fromkeys(["inputs", "verdict", "checks", *fresh, *submitted]):
        if key != "versions":
            comparison.part(key, submitted.get(key, _ABSENT), fresh.get(key, _ABSENT))
    notes += [f"{line} (this may be a change between the releases)" for line in comparison.excused[:_MOST_NAMED]]
    notes += [f"and {len(comparison.excused) - _MOST_NAMED} more of those"] * (len(comparison.excused) > _MOST_NAMED)
    notes += [f"It lacks {comparison.lacking} result(s) that this release gives."] * bool(comparison.lacking)
    return Verification(comparison.faults, notes, comparison.numbers, tolerance, fresh["verdict"])


def _renamed(value: Any, old: str, new: str) -> Any:
    if isinstance(value, dict):
        return {key: _renamed(item, old, new) for key, item in value.items()}
    if isinstance(value, list):
        return [_renamed(item, old, new) for item in value]
    return re.sub(rf"(?<![\w/]){re.escape(old)}(?=:\d|$)", lambda _: new, value) if isinstance(value, str) else value


class _Comparison:
    def __init__(self, tolerance: float, is_same_release: bool) -> None:
        self._tolerance, self._is_same_release = tolerance, is_same_release
        self.faults: list[str] = []
        self.excused: list[str] = []
        self.numbers = 0
        self.lacking = 0
        self._scales: dict[str, float] = {}

    def _look_at(self, part: Any) -> None:
        """A check or an analysis sets the scale of its own noise, and of no other's."""
        self._scales = defaultdict(float, {"": 1.0, "m": 1.0, "rad": 1.0})
        for quantity in _quantities(part):
            self._scales[quantity["unit"]] = max(self._scales[quantity["unit"]], abs(quantity["value"]))

    def part(self, key: str, theirs: Any, ours: Any) -> None:
        found = self.excused if key in _RELEASES_OWN and not self._is_same_release else self.faults
        self._look_at(None)
        if theirs is _ABSENT and key in _ADDED_SINCE and not self._is_same_release:
            return
        if key in ("inputs", "rule_packs") and isinstance(theirs, list):
            found += _file_faults("input file" if key == "inputs" else "shipped rule pack", theirs, ours)
        elif key in ("warnings", "assumptions") and isinstance(theirs, list):
            found += _text_faults(key.removesuffix("s"), theirs, ours)
        elif key == "checks":
            self._named(theirs, ours)
        elif key in ("analyses", "values", "graph") and isinstance(theirs, dict):
            for name in dict.fromkeys([*ours, *theirs]):
                self._look_at(ours.get(name))
                self._compare(f"{key}, {name}", theirs.get(name, _ABSENT), ours.get(name, _ABSENT), found)
        elif key == "project" and theirs != ours:
            self.faults.append(_differs("the title block", None if theirs is _ABSENT else theirs, ours))
        else:
            self._compare(key, theirs, ours, found)

    def _named(self, theirs: list[Data], ours: list[Data]) -> None:
        self.faults += [
            f"the check {name} is given twice"
            for name, count in Counter(one["name"] for one in theirs).items()
            if count > 1
        ]
        submitted, fresh = ({check["name"]: check for check in checks} for checks in (theirs, ours))
        self.faults += [f"the check {name} is left out of the result" for name in fresh if name not in submitted]
        self.faults += [f"the check {name} is not in the spec" for name in submitted if name not in fresh]
        for name in (name for name in fresh if name in submitted):
            one, other = dict(submitted[name]), dict(fresh[name])
            stated, found = one.pop("requirements"), other.pop("requirements")
            self._look_at(other)
            self._compare(f"check {name}", one, other, self.faults)
            if len(stated) != len(found):
                self.faults.append(
                    f"check {name} has {len(stated)} requirements in the result, but {len(found)} when recomputed"
                )
                continue
            for pair in zip(stated, found, strict=True):
                self._requirement(requirement_name(other, pair[1]), *map(dict, pair))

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
                if key not in theirs and not self._is_same_release and (is_result or key in _ADDED_SINCE):
                    self.lacking += is_result
                else:
                    own = self.excused if key in _WORDING and not self._is_same_release else found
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


def _text_faults(noun: str, theirs: list[Any], ours: list[str]) -> Iterator[str]:
    stated, found = Counter(map(str, theirs)), Counter(ours)
    yield from (f"the result leaves out the {noun} {words(text)}" for text in found - stated)
    yield from (f"the result adds the {noun} {words(text)}" for text in stated - found)
