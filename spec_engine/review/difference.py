"""What changed between two results: verdicts, margins and inputs."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator

from attrs import frozen

from spec_engine.checks.verdicts import Verdict
from spec_engine.language.diagnostics import as_lines
from spec_engine.report.document.content import Front, Table
from spec_engine.report.verdict_words import ShownVerdict, in_capitals, shown
from spec_engine.report.wording import percent
from spec_engine.review.changes import Change, Changes, differ
from spec_engine.review.stored import Data, open_reservations, requirement_name, told_apart, words

_MOST_LINES = 40
_MOST_CAUSES = 12
_Entry = tuple[Data, Data]
"""A check and one of its requirements."""


@frozen
class Flip:
    name: str
    old: Verdict | None
    new: Verdict | None
    figures: str
    causes: list[str]


@frozen(kw_only=True)
class Difference(Front):
    earlier_verdict: ShownVerdict
    tally: str
    flips: list[Flip]
    tables: dict[str, Table]

    def __str__(self) -> str:
        lines = [
            self.title,
            f"Verdict: {_word(self.earlier_verdict)} → {_word(self.verdict)}",
            self.tally,
            *self.remarks,
        ]
        lines += ["", "Verdicts flipped"] * bool(self.flips)
        for flip in self.flips:
            lines += [
                f"  {flip.name}",
                f"    {_word(flip.old)} → {_word(flip.new)}" + f": {flip.figures}" * bool(flip.figures),
            ]
            lines += [f"    reached by {cause}" for cause in flip.causes]
        for title, table in self.tables.items():
            lines += ["", title] * bool(table.rows)
            for name, old, new, *rest in table.rows[:_MOST_LINES]:
                lines.append(f"  {Change(name, old, new, '; '.join(filter(None, rest)))}")
            if len(table.rows) > _MOST_LINES:
                lines.append(f"  and {len(table.rows) - _MOST_LINES} more, which --html lists")
        return as_lines(lines)


def _word(verdict: ShownVerdict | None) -> str:
    return in_capitals(verdict) if verdict else "absent"


def _verdict_of(result: Data) -> ShownVerdict:
    return shown(Verdict(result["verdict"]), len(open_reservations(result)))


def compare(old: Data, new: Data, titles: tuple[str, str]) -> Difference:
    changes, flips, moved, others = Changes(old, new), [], [], []
    rules = dict(_rule_changes(old, new))
    inputs = dict.fromkeys([*changes.inputs.values(), *rules.values()])
    for before, after in _paired(old, new):
        name = requirement_name(*(after or before or ({}, {})))
        one, other = before and before[1], after and after[1]
        own = list(_own_changes(before, after))
        own += [rules[after[0]["name"]]] if after and after[0]["name"] in rules else []
        inputs |= dict.fromkeys(own)
        if one and other and one["verdict"] == other["verdict"]:
            if any(differ(one.get(key), other.get(key)) for key in ("actual", "limit", "tolerance")):
                shift = (other.get("margin") or 0) - (one.get("margin") or 0)
                moved.append((shift, [name, *_margins(one, other), _figures(one, other)]))
        elif (one and other) or (one or other or {})["verdict"] in ("fail", "incomplete"):
            causes = [*map(str, changes.reaching(one, other)), *map(str, own)]
            causes[_MOST_CAUSES:] = [f"{len(causes) - _MOST_CAUSES} more"] * (len(causes) > _MOST_CAUSES)
            if not causes and changes.is_traced and one and other:
                causes = ["no changed input; look to the text of the rule, a loop's list or the program's version"]
            verdicts = (Verdict(side["verdict"]) if side else None for side in (one, other))
            flips.append(Flip(name, next(verdicts), next(verdicts), _figures(one, other), causes))
        else:
            others.append([name, *(_word(Verdict(side["verdict"])).lower() if side else "" for side in (one, other))])
    was, now = _warnings(old), _warnings(new)
    notes = [
        Change("Warning", text * (text in was), text * (text in now))
        for text in was | now
        if (text in was) != (text in now)
    ]
    reservations = list(_reservation_changes(old, new))
    tables = {
        "Reservations changed": _table(["Reservation", "Was", "Is", "Why"], reservations),
        "Inputs changed": _table(
            ["Input", "Was", "Is", "Where"], [[one.name, one.old, one.new, one.place] for one in inputs]
        ),
        "Margins moved": _table(["Requirement", "Margin was", "Is", "Figures"], [row for _, row in sorted(moved)]),
        "Requirements added or removed": _table(["Requirement", "Was", "Is"], others),
        "Files changed": _table(["File", "SHA-256 was", "Is"], [[one.name, one.old, one.new] for one in changes.files]),
        "Warnings changed": _table(["", "Was", "Is"], [[one.name, one.old, one.new] for one in notes]),
    }
    is_same = not flips and not any(table.rows for table in tables.values())
    counts = f"Verdicts flipped: {len(flips)}. Margins moved: {len(moved)}. Inputs changed: {len(inputs)}."
    if reservations:
        counts += f" Reservations changed: {len(reservations)}."
    return Difference(
        kind="Comparison of revisions",
        title=" → ".join(titles),
        verdict=_verdict_of(new),
        earlier_verdict=_verdict_of(old),
        counts={},
        remarks=list(_remarks(old, new, changes.is_traced)),
        tally="No input, margin or verdict has changed." if is_same else counts,
        flips=sorted(flips, key=lambda flip: list(Verdict).index(flip.new or Verdict.INCOMPLETE)),
        tables=tables,
        files=_table([], []),
        versions={},
    )


def _warnings(result: Data) -> dict[str, None]:
    """Without the reservations' text, since they have a table of their own."""
    reserved = {f"{one['subject']}: {one['message']}" for one in result.get("reservations") or ()}
    return dict.fromkeys(text for text in result["warnings"] if text not in reserved)


def _reservation_changes(old: Data, new: Data) -> Iterator[list[str]]:
    before, after = _reservations_by_name(old), _reservations_by_name(new)
    for name in after | before:
        was, now = (_state(side.get(name, [])) for side in (before, after))
        messages = [[one["message"] for one in side.get(name, [])] for side in (before, after)]
        if was != now or messages[0] != messages[1]:
            yield [name, was, now, " ".join(dict.fromkeys(messages[1] or messages[0]))]


def _reservations_by_name(result: Data) -> dict[str, list[Data]]:
    found = defaultdict(list)
    for one in result.get("reservations") or ():
        found[f"{one['code']} on {one['subject']}"].append(one)
    return found


def _state(reservations: list[Data]) -> str:
    states = []
    for one in reservations:
        given = one.get("acceptance")
        states.append(f"accepted by {given['by']} ({given['reason']})" if one["accepted"] and given else "open")
    return " and ".join(dict.fromkeys(states))


def _table(headings: list[str], rows: list[list[str]]) -> Table:
    return Table("", headings, rows, [False] * len(headings))


def _paired(old: Data, new: Data) -> Iterator[tuple[_Entry | None, _Entry | None]]:
    """Ever looser matches, so that one requirement put in does not shift all those after it."""
    before, after = ([(check, one) for check in side["checks"] for one in check["requirements"]] for side in (old, new))
    keys: list[Callable[[Data], object]] = [
        lambda one: (one["clause"], one.get("case"), one.get("formula"), one.get("relation")),
        lambda one: (one["clause"], one.get("case"), one.get("formula")),
        lambda one: (
            one["clause"],
            one.get("case"),
            (one.get("formula") or "").partition(one.get("relation") or " ")[0],
        ),
        lambda one: (one["clause"], one.get("case")) if one["clause"] else object(),
    ]
    partners: dict[int, int] = {}
    for key in keys:
        free, taken = defaultdict[object, list[int]](list), set(partners.values())
        for index, (check, one) in enumerate(before):
            free[check["name"], key(one)] += [index] * (index not in taken)
        for index, (check, one) in enumerate(after):
            if index not in partners and (found := free[check["name"], key(one)]):
                partners[index] = found.pop(0)
    # One row may become several, or several one: a clause that starts to apply, or sides that are no longer alike.
    lone_before, lone_after = _lone_rows(before), _lone_rows(after)
    for index, (check, one) in enumerate(after):
        if (
            index not in partners
            and (place := lone_before.get((check["name"], one["clause"]))) is not None
            and one["clause"]
        ):
            partners[index] = place
    yield from ((before[partners[index]] if index in partners else None, entry) for index, entry in enumerate(after))
    taken = set(partners.values())
    for check, one in (entry for index, entry in enumerate(before) if index not in taken):
        place = lone_after.get((check["name"], one["clause"])) if one["clause"] else None
        yield (check, one), None if place is None else after[place]


def _lone_rows(entries: list[_Entry]) -> dict[tuple[str, str], int]:
    places = defaultdict(list)
    for index, (check, one) in enumerate(entries):
        places[check["name"], one["clause"]].append(index)
    return {key: found[0] for key, found in places.items() if len(found) == 1}


def _own_changes(before: _Entry | None, after: _Entry | None) -> Iterator[Change]:
    old, new = ((side[1].get("formula") or "") if side else "" for side in (before, after))
    if before and after and old and new and not _is_restated(before[1], after[1]):
        yield Change(
            f"the requirement of {after[0]['name']} {after[1]['clause']}".strip(), old, new, after[1]["location"]
        )


def _is_restated(old: Data, new: Data) -> bool:
    """The same but for its spaces, or for the unit of a plain limit."""
    texts = ["".join(side["formula"].split()) for side in (old, new)]
    plain = [re.sub(r"(?<=[<>=])-?[\d._]+(e-?\d+)?[^<>=+()]*$", "", text) for text in texts]
    return texts[0] == texts[1] or (
        plain[0] == plain[1] and not any(differ(old.get(key), new.get(key)) for key in ("limit", "tolerance"))
    )


def _rule_changes(old: Data, new: Data) -> Iterator[tuple[str, Change]]:
    def rule_of(check: Data) -> str:
        return (
            f"{check['rule']}, {'shipped' if check.get('shipped') else 'the author’s own'}"
            if check.get("rule")
            else "a constraint"
        )

    before = {check["name"]: rule_of(check) for check in old["checks"]}
    for check in new["checks"]:
        if before.get(check["name"], rule_of(check)) != rule_of(check):
            yield check["name"], Change(f"the rule of {check['name']}", before[check["name"]], rule_of(check))


def _margins(old: Data, new: Data) -> list[str]:
    return [percent(side.get("margin")) or "none" for side in (old, new)]


def _figures(old: Data | None, new: Data | None) -> str:
    sides = [side for side in (old, new) if side and side.get("relation")]
    parts = []
    for key, title in (("actual", "attained"), ("limit", f"required {sides[-1]['relation']}")) if sides else ():
        values, unit = [side.get(key) for side in sides], sides[-1].get("shown_in")
        has_moved = len(values) == 2 and differ(*values)
        parts.append(
            f"{title} {' → '.join(told_apart(values[0], values[1], unit)) if has_moved else words(values[-1], unit)}"
        )
    if old and new and old["verdict"] != new["verdict"] and None not in (old.get("margin"), new.get("margin")):
        parts.append(f"margin {' → '.join(_margins(old, new))}")
    return ", ".join([*parts, *([new["cause"]] if new and new.get("cause") else [])])


def _remarks(old: Data, new: Data, is_traced: bool) -> Iterator[str]:
    if not is_traced:
        yield "A result has no graph, so only top-level values are compared, and none is traced to a verdict."
    for key in ("project", "settings", "versions"):
        before, after = old.get(key) or {}, new.get(key) or {}
        for name in dict.fromkeys([*after, *before]) if key != "versions" else ["mspec"]:
            if before.get(name) != after.get(name):
                title = {"project": name.replace("_", " ").capitalize(), "settings": f"--set {name}", "versions": name}[
                    key
                ]
                yield str(Change(title, before.get(name, ""), after.get(name, "")))
    for age, side in (("old", old), ("new", new)):
        if "reservations" not in side:
            yield f"The {age} result is of a release that raised no reservations."
    if bool(old.get("strict")) != bool(new.get("strict")):
        yield f"Only the {'new' if new.get('strict') else 'old'} result was made with --strict."
    yield from (
        f"Only part of the {age} spec was run." for age, side in (("old", old), ("new", new)) if side.get("only")
    )
    if own := sorted({check["rule"] for check in new["checks"] if check.get("rule") and not check.get("shipped")}):
        yield f"The author's own rules, which are not shipped with mspec: {', '.join(own)}."
    changed = [check["name"] for check in new["checks"] if check.get("shipped") and check.get("overrides")]
    if changed:
        yield f"Figures of a shipped rule are overridden in {', '.join(changed[:6])}{' and more' * (len(changed) > 6)}."
