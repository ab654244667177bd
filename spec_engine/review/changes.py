"""The inputs that differ between two results, and which of them reach a requirement."""

import re
from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import Any

from attrs import frozen

from spec_engine.review.stored import Data, is_number, is_quantity, told_apart, words

_SAME = 1e-9
_LONGEST_FORMULA = 90


@frozen
class Change:
    name: str
    old: str
    new: str
    place: str = ""

    def __str__(self) -> str:
        what = (
            f"added, {self.new}"
            if not self.old
            else f"removed, was {self.old}"
            if not self.new
            else f"{self.old} → {self.new}"
        )
        return f"{self.name}: {what}" + f" ({self.place})" * bool(self.place)


def differences(old: Any, new: Any, path: str = "") -> Iterator[tuple[str, Any, Any]]:
    if is_quantity(old) and is_quantity(new) and old["unit"] == new["unit"]:
        yield from ((path, old, new) for _ in differences(old["value"], new["value"]))
    elif is_number(old) and is_number(new):
        yield from [(path, old, new)] * (abs(old - new) > _SAME * max(abs(old), abs(new)))
    elif isinstance(old, dict) and isinstance(new, dict) and old.keys() == new.keys() and not is_quantity(old):
        # A cause names a line, which moves when the text above it grows.
        yield from (
            found for key in old if key != "cause" for found in differences(old[key], new[key], f"{path} {key}")
        )
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        yield from (
            found for n, pair in enumerate(zip(old, new, strict=True), 1) for found in differences(*pair, f"{path} {n}")
        )
    elif old != new:
        yield path, old, new


def differ(old: Any, new: Any) -> bool:
    return next(differences(old, new), None) is not None


class Changes:
    """An input has changed if its formula has, or a file that it names, or its value for no cause upstream."""

    def __init__(self, old: Data, new: Data) -> None:
        self.is_traced = all(isinstance(side.get("graph"), dict) for side in (old, new))
        self._graphs = [side["graph"] if self.is_traced else _bare_graph(side) for side in (old, new)]
        self.files = list(_changed_files(old, new))
        self.inputs: dict[str, Change] = {}
        before, after = self._graphs
        valued = (name for name in before.keys() & after.keys() if "value" in before[name] and "value" in after[name])
        moved = {name for name in valued if differ(before[name]["value"], after[name]["value"])}
        for name in dict.fromkeys([*after, *before]):
            if not name.startswith("project.") and (change := self._stated_change(name, name in moved)):
                self.inputs[name] = change
        self._reach: list[dict[str, frozenset[str]]] = [{}, {}]
        # As for a row of a table that a loop runs over.
        unexplained = [
            name
            for name in after
            if name in moved and not name.startswith("project.") and not self._reached(1, name) | self._reached(0, name)
        ]
        self.inputs |= {name: _value_change(name, before[name], after[name]) for name in unexplained}
        self._reach = [{}, {}]

    def reaching(self, old: Data | None, new: Data | None) -> list[Change]:
        sides = [(side, one.get("uses") or ()) for side, one in enumerate((old, new)) if one]
        found = {name for side, uses in sides for used in uses for name in self._reached(side, used)}
        return [change for name, change in self.inputs.items() if name in found]

    def _reached(self, side: int, start: str) -> frozenset[str]:
        graph, known, waiting, entered = self._graphs[side], self._reach[side], [start], set[str]()
        while waiting:
            name = waiting[-1]
            uses = graph.get(name, {}).get("uses", ())
            if name not in known and name not in entered:
                entered.add(name)
                waiting += [used for used in uses if used not in entered]
                continue
            waiting.pop()
            if name not in known:
                known[name] = frozenset([name] * (name in self.inputs)).union(*(known.get(used, ()) for used in uses))
        return known[start]

    def _stated_change(self, name: str, has_moved: bool) -> Change | None:
        old, new = (graph.get(name) for graph in self._graphs)
        if not old or not new:
            node = old or new or {}
            text = _text_of(node)
            return Change(name, text if old else "", text if new else "", node["location"]) if text else None
        if file := next((file for file in self.files if _names_file(new["formula"], file.name)), None):
            cells = _value_change(name, old, new) if has_moved else Change(name, "as it was", "other content")
            return Change(f"{cells.name}, from {file.name}", cells.old, cells.new, new["location"])
        if "".join(old["formula"].split()) == "".join(new["formula"].split()):
            return None
        if (
            has_moved
            and not old["uses"]
            and not new["uses"]
            and ("(" not in new["formula"][1:] or "|" in new["formula"])
        ):
            return _value_change(name, old, new)
        # A shape, and what a file holds, are stored only in outline.
        is_solid = "'faces'" in str(value := new.get("value"))
        is_known = None not in (value, old.get("value")) and not is_solid and not isinstance(value, str)
        is_restated = is_known and not has_moved and old["uses"] == new["uses"] == []
        return None if is_restated else Change(name, *_where_they_part(old["formula"], new["formula"]), new["location"])


def _value_change(name: str, old: Data, new: Data) -> Change:
    before, after, unit = old.get("value"), new.get("value"), new.get("shown_in")
    found = list(differences(before, after))
    if isinstance(after, dict) and not is_quantity(after) and found[0][0]:
        more = f" and {len(found) - 1} more" * (len(found) > 1)
        name, before, after = f"{name}: {re.sub(r' (?=[0-9]+$)', ', row ', found[0][0].strip())}{more}", *found[0][1:]
    if isinstance(before, list) and isinstance(after, list) and len(before) != len(after):
        return Change(name, f"{len(before)} items", f"{len(after)} items", new["location"])
    return Change(name, *told_apart(before, after, unit), new["location"])


def _text_of(node: Data) -> str:
    return _shortened(node["formula"]) or (words(node["value"]) if node.get("value") is not None else "")


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_FORMULA else f"{text[:_LONGEST_FORMULA]}…"


def _where_they_part(old: str, new: str) -> tuple[str, str]:
    first = next(
        (n for n, pair in enumerate(zip(old, new, strict=False)) if pair[0] != pair[1]), min(len(old), len(new))
    )
    start = max(0, first - 20) if first > _LONGEST_FORMULA - 20 else 0
    return _shortened("…" * bool(start) + old[start:]), _shortened("…" * bool(start) + new[start:])


def _names_file(formula: str, path: str) -> bool:
    """By its stem, since a record or a WAMIT run is several files under one name."""
    stem = PurePosixPath(path).stem
    named = (PurePosixPath(text.replace("\\", "/")) for text in re.findall(r'"([^"]+)"', formula))
    return not path.lower().endswith(".mspec") and any(
        one.name in (PurePosixPath(path).name, stem)
        or (one.stem == stem and one.suffix.lower() in (".cfg", ".dat", ".1", ".3", ".hst"))
        for one in named
    )


def _bare_graph(result: Data) -> Data:
    return {
        name: {"formula": "", "value": value, "location": "", "uses": []} for name, value in result["values"].items()
    }


def _changed_files(old: Data, new: Data) -> Iterator[Change]:
    """The two specs themselves are taken for one file, whatever their names."""
    before, after = (
        {one["path"]: one["sha256"][:12] for one in [*side["inputs"][1:], *(side.get("rule_packs") or ())]}
        for side in (old, new)
    )
    for path in dict.fromkeys([*after, *before]):
        if before.get(path) != after.get(path):
            yield Change(path, before.get(path, ""), after.get(path, ""))
