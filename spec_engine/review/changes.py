"""The inputs that differ between two results, and which of them reach a requirement."""

import re
from collections.abc import Collection, Iterator
from pathlib import PurePosixPath

from attrs import evolve, frozen

from spec_engine.report.formats.json_records import NodeRecord, RequirementRecord, ResultRecord
from spec_engine.review.plain_values import changed_parts, differ, is_quantity, told_apart, words

_LONGEST_FORMULA = 90
_LEAD_IN = 20
"""How many characters of a long formula are shown before the first that has changed."""
_DIGEST_LENGTH = 12
_SETS_OF_FILES = (".cfg", ".dat", ".1", ".3", ".hst")
"""A record or a WAMIT run is several files under one stem, and a spec may name any of them."""

_Graph = dict[str, NodeRecord]


@frozen(kw_only=True)
class Change:
    """One thing as it was and as it is. `old` is empty for what was added, and `new` for what was removed."""

    name: str
    old: str
    new: str
    place: str = ""

    def __str__(self) -> str:
        if not self.old:
            text = f"{self.name}: added, {self.new}"
        elif not self.new:
            text = f"{self.name}: removed, was {self.old}"
        else:
            text = f"{self.name}: {self.old} → {self.new}"
        return f"{text} ({self.place})" if self.place else text


class Changes:
    """The changed `files` and `inputs`.

    An input has changed if its formula has, or a file that it names, or its value for no cause upstream.
    """

    def __init__(self, old: ResultRecord, new: ResultRecord) -> None:
        self.is_traced = old.graph is not None and new.graph is not None
        self._before = self._graph_of(old)
        self._after = self._graph_of(new)
        self.files = list(_changed_files(old, new))
        self.inputs = self._stated_changes()
        self.inputs |= self._unexplained_changes()
        self._reach_before = _Reach(self._before, self.inputs)
        self._reach_after = _Reach(self._after, self.inputs)

    def reaching(self, old: RequirementRecord | None, new: RequirementRecord | None) -> list[Change]:
        """The changed inputs that a requirement rested on, or now rests on."""
        found: set[str] = set()
        for requirement, reach in ((old, self._reach_before), (new, self._reach_after)):
            if requirement:
                for used in requirement.uses or ():
                    found |= reach.upstream_of(used)
        return [change for name, change in self.inputs.items() if name in found]

    def _graph_of(self, result: ResultRecord) -> _Graph:
        """The graph to compare. Where either result has none, the top-level values stand for it."""
        if self.is_traced:
            return result.graph or {}
        return {
            name: NodeRecord(formula="", value=value, location="", uses=[]) for name, value in result.values.items()
        }

    def _has_moved(self, name: str) -> bool:
        if name not in self._before or name not in self._after:
            return False
        old = self._before[name].value
        new = self._after[name].value
        # A graph leaves out the values that are bulky.
        if self.is_traced and (old is None or new is None):
            return False
        return differ(old, new)

    def _stated_changes(self) -> dict[str, Change]:
        changes = {}
        for name in dict.fromkeys([*self._after, *self._before]):
            if not _is_of_title_block(name) and (change := self._stated_change(name)):
                changes[name] = change
        return changes

    def _unexplained_changes(self) -> dict[str, Change]:
        """The values that moved though no stated change reaches them, as a row of a table that a loop runs over."""
        before = _Reach(self._before, self.inputs)
        after = _Reach(self._after, self.inputs)
        changes = {}
        for name in self._after:
            if _is_of_title_block(name) or not self._has_moved(name):
                continue
            if not after.upstream_of(name) and not before.upstream_of(name):
                changes[name] = _value_change(name, self._before[name], self._after[name])
        return changes

    def _stated_change(self, name: str) -> Change | None:
        if name not in self._before:
            added = self._after[name]
            text = _text_of(added)
            return Change(name=name, old="", new=text, place=added.location) if text else None
        if name not in self._after:
            removed = self._before[name]
            text = _text_of(removed)
            return Change(name=name, old=text, new="", place=removed.location) if text else None
        old = self._before[name]
        new = self._after[name]
        has_moved = self._has_moved(name)
        for file in self.files:
            if _names_file(new.formula, file.name):
                change = Change(name=name, old="as it was", new="other content", place=new.location)
                if has_moved:
                    change = _value_change(name, old, new)
                return evolve(change, name=f"{change.name}, from {file.name}")
        return _formula_change(name, old, new, has_moved)


class _Reach:
    """Which of the `changed` names lie upstream of each name in a graph, worked out once for each."""

    def __init__(self, graph: _Graph, changed: Collection[str]) -> None:
        self._graph = graph
        self._changed = changed
        self._known: dict[str, frozenset[str]] = {}

    def upstream_of(self, start: str) -> frozenset[str]:
        # Depth first, and without recursion, since a chain of values may be long.
        waiting = [start]
        entered: set[str] = set()
        while waiting:
            name = waiting[-1]
            uses = self._graph[name].uses if name in self._graph else []
            if name in self._known:
                waiting.pop()
            elif name not in entered:
                entered.add(name)
                waiting += [used for used in uses if used not in entered]
            else:
                found = {name} if name in self._changed else set()
                for used in uses:
                    found.update(self._known.get(used, ()))
                self._known[name] = frozenset(found)
        return self._known[start]


def without_spaces(formula: str) -> str:
    return "".join(formula.split())


def _is_of_title_block(name: str) -> bool:
    return name.startswith("project.")


def _formula_change(name: str, old: NodeRecord, new: NodeRecord, has_moved: bool) -> Change | None:
    """The change of a formula. It is none if that is only spaced otherwise, or states the same value in other words."""
    if without_spaces(old.formula) == without_spaces(new.formula):
        return None
    if not old.uses and not new.uses:
        is_literal = "(" not in new.formula[1:] or "|" in new.formula
        if has_moved and is_literal:
            return _value_change(name, old, new)
        if not has_moved and old.value is not None and _is_stored_whole(new):
            return None
    old_text, new_text = _where_they_part(old.formula, new.formula)
    return Change(name=name, old=old_text, new=new_text, place=new.location)


def _is_stored_whole(node: NodeRecord) -> bool:
    """A shape, and what a file holds, are stored only in outline."""
    holds_a_shape = "'faces'" in str(node.value)
    return node.value is not None and not isinstance(node.value, str) and not holds_a_shape


def _value_change(name: str, old: NodeRecord, new: NodeRecord) -> Change:
    """The change of a value. Of a table or a record, it names the first cell that has changed."""
    before = old.value
    after = new.value
    first, *others = changed_parts(before, after)
    if isinstance(after, dict) and not is_quantity(after) and first.path:
        cell = re.sub(r" (?=[0-9]+$)", ", row ", first.path.strip())
        name = f"{name}: {cell}"
        if others:
            name += f" and {len(others)} more"
        before = first.old
        after = first.new
    if isinstance(before, list) and isinstance(after, list) and len(before) != len(after):
        return Change(name=name, old=f"{len(before)} items", new=f"{len(after)} items", place=new.location)
    old_text, new_text = told_apart(before, after, new.shown_in)
    return Change(name=name, old=old_text, new=new_text, place=new.location)


def _text_of(node: NodeRecord) -> str:
    if node.formula:
        return _shortened(node.formula)
    return "" if node.value is None else words(node.value)


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_FORMULA else f"{text[:_LONGEST_FORMULA]}…"


def _where_they_part(old: str, new: str) -> tuple[str, str]:
    """Two formulas, shortened so that the first difference between them shows."""
    alike = 0
    while alike < min(len(old), len(new)) and old[alike] == new[alike]:
        alike += 1
    if alike <= _LONGEST_FORMULA - _LEAD_IN:
        return _shortened(old), _shortened(new)
    start = alike - _LEAD_IN
    return _shortened(f"…{old[start:]}"), _shortened(f"…{new[start:]}")


def _names_file(formula: str, path: str) -> bool:
    """Whether a formula names a file of data: by its name, by its stem, or by another file of its set."""
    if path.lower().endswith(".mspec"):
        return False
    file = PurePosixPath(path)
    for text in re.findall(r'"([^"]+)"', formula):
        named = PurePosixPath(text.replace("\\", "/"))
        is_of_its_set = named.stem == file.stem and named.suffix.lower() in _SETS_OF_FILES
        if named.name in (file.name, file.stem) or is_of_its_set:
            return True
    return False


def _changed_files(old: ResultRecord, new: ResultRecord) -> Iterator[Change]:
    before = _digests(old)
    after = _digests(new)
    for path in after | before:
        if before.get(path) != after.get(path):
            yield Change(name=path, old=before.get(path, ""), new=after.get(path, ""))


def _digests(result: ResultRecord) -> dict[str, str]:
    # The two specs themselves are taken for one file, whatever their names.
    files = [*result.inputs[1:], *result.rule_packs]
    return {file.path: file.sha256[:_DIGEST_LENGTH] for file in files}
