"""The rounds of a loop, and picking a member of a family."""

from collections.abc import Sequence

from spec_engine.language import syntax
from spec_engine.language.diagnostics import BadValueError, InputError, closest, joined
from spec_engine.language.display import show
from spec_engine.language.operators import equal, same_kind
from spec_engine.language.scopes import Scope
from spec_engine.language.source import Span
from spec_engine.language.values import (
    Family,
    ListValue,
    Missing,
    Quantity,
    Record,
    Shape,
    Table,
    Text,
    TupleValue,
    Value,
    key_marks,
    missing_in,
    noun,
    value_or_like,
)
from spec_engine.language.workings import Working

_KEY_DIGITS = 10
_MOST_KEYS_LISTED = 12
# So many rounds of a comprehension have a scope each. Later ones share one, if their items are `_PLAIN`.
_ROUNDS_APART = 1000
_PLAIN = (Quantity, Text, bool, TupleValue, Missing, Shape, Record)


def loop_items(value: Value, span: Span) -> ListValue | Missing:
    """The list that a `for` goes through: the list itself, or a table's rows."""
    if isinstance(value, Missing):
        value = value.as_a_list()
        return value.standing_for(None if value.like is None else loop_items(value.like, span))
    if isinstance(value, Table):
        return value.rows()
    if not isinstance(value, ListValue):
        raise InputError(
            f"`for` needs a list or a table, but this is {noun(value)}", "write a list in square brackets", span
        )
    return value


def example_item(listed: ListValue | Missing) -> Value | None:
    """A value of the kind of the list's items, if that is known."""
    known = value_or_like(listed)
    return known.example if isinstance(known, ListValue) else None


class RoundScopes:
    """The scopes of one `for` in a list. A long list's rounds share one, as a million would fill the memory."""

    def __init__(self, variable: syntax.Word) -> None:
        self._variable = variable
        self._count = 0
        self._shared: Scope | None = None

    def scope_of(self, outer: Scope, item: Value) -> Scope:
        self._count += 1
        # What uses a block is traced through the variable that stood for it.
        if self._count <= _ROUNDS_APART or not isinstance(item, _PLAIN):
            return self._new(outer, item)
        if self._shared is None:
            self._shared = self._new(outer, item)
        scope = self._shared
        scope.parent = outer
        scope.untaken = outer.untaken
        scope.names[self._variable.text].value = item
        return scope

    def _new(self, outer: Scope, item: Value) -> Scope:
        scope = outer.inner()
        name = self._variable.text
        scope.names[name] = Working.holding(name, item, scope, self._variable.span)
        return scope


def key_labels(items: Sequence[Value]) -> list[str]:
    """How each round is named, as in `leg[180 deg]`. Rounds that would look alike are numbered."""
    labels = []
    seen: dict[str, int] = {}
    for item in items:
        label = show(item, _KEY_DIGITS)
        seen[label] = seen.get(label, 0) + 1
        labels.append(label if seen[label] == 1 else f"{label} #{seen[label]}")
    return labels


def member_of(family: Value, keys: list[Value], name: str) -> Value:
    """The value of `name[keys]`: one member, or with fewer keys than there are loops, a smaller family."""
    known = value_or_like(family)
    if known is None and isinstance(family, Missing):
        return family.standing_for(None)
    if not isinstance(known, Family):
        advice = "for an item of a list, write item(list, 1)" if isinstance(known, ListValue) else ""
        raise InputError(f"[ ] picks a member of something declared in a loop, but `{name}` is {noun(family)}", advice)
    if len(keys) > known.depth:
        raise InputError(f"`{name}` is declared in {known.depth} loop(s), but {len(keys)} keys are given")
    depth = known.depth - len(keys)
    missing = family if isinstance(family, Missing) else missing_in(*keys)
    if missing:
        return missing.standing_for(_example_member(known, depth))
    if (index := known.places.get(key_marks(keys))) is not None:
        return known.items[index]

    chosen = [index for index, own in enumerate(known.keys) if _all_match(own, keys)]
    if not chosen:
        if unknown := missing_in(*(part for own in known.keys for part in own)):
            return unknown.standing_for(_example_member(known, depth))
        raise _no_such_member(known, keys, name)
    if depth:
        members = tuple(known.items[index] for index in chosen)
        inner_keys = tuple(known.keys[index][len(keys) :] for index in chosen)
        return Family(items=members, like=known.like, keys=inner_keys, depth=depth)
    first, *others = chosen
    if not all(_all_match(known.keys[first], known.keys[other]) for other in others):
        raise BadValueError(f"{len(chosen)} rows of the table start with this value", "pick the row with lookup(…)")
    return known.items[first]


def _example_member(family: Family, depth: int) -> Value | None:
    """A value of the kind that is picked where `depth` loops are left without a key."""
    if depth:
        return Family(items=(), like=family.example, depth=depth)
    return family.example


def _no_such_member(family: Family, keys: list[Value], name: str) -> BadValueError:
    wanted = _keys_text(keys)
    labels = list(dict.fromkeys(_keys_text(own[: len(keys)]) for own in family.keys))
    near = closest(wanted, labels) if len(labels) > _MOST_KEYS_LISTED else None
    if near:
        advice = f"did you mean [{near}]?"
    else:
        listed = joined([f"[{label}]" for label in labels[:_MOST_KEYS_LISTED]], "and")
        advice = f"it has {listed or 'none'}"
    return BadValueError(f"`{name}` has no member [{wanted}]", advice)


def _keys_text(keys: Sequence[Value]) -> str:
    return ", ".join(show(key, _KEY_DIGITS) for key in keys)


def _all_match(own_keys: Sequence[Value], keys: Sequence[Value]) -> bool:
    return all(map(_matches, own_keys, keys))


def _matches(own: Value, key: Value) -> bool:
    # A table's row goes by its first cell.
    if isinstance(own, Record) and own.kind == "row" and not isinstance(key, Record):
        own = next(iter(own.members.values()))
    if isinstance(own, Record) and isinstance(key, Record):
        return own.members == key.members
    return missing_in(own) is None and same_kind(own, key) and equal(own, key)
