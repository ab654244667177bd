"""Lists that are built item by item: `[w.mass for w in weights if w.mass > 1 t]`."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from attrs import evolve

from spec_engine.language import limits, operators, syntax
from spec_engine.language.diagnostics import BadValueError, InputError
from spec_engine.language.interpreter.evaluator import Evaluator
from spec_engine.language.interpreter.families import RoundScopes, example_item, loop_items
from spec_engine.language.kinds import BOOLEAN
from spec_engine.language.scopes import Scope
from spec_engine.language.source import Span
from spec_engine.language.values import UNKNOWN, ListValue, Missing, Quantity, Value, bulk_of, noun, value_or_like


def uniform_list(values: Sequence[tuple[Value, Span]], holder: str) -> ListValue:
    """A list of these values, each given with its place. Quantities must all have one dimension."""
    items = ListValue(tuple(value for value, _ in values))
    first = items.example
    for value, span in values:
        example = value_or_like(value)
        if example is None or first is None or operators.same_kind(first, example):
            continue
        if isinstance(first, Quantity) or isinstance(example, Quantity):
            advice = "write the unit once, after the list or in the column's header, or else after every value"
            raise InputError(f"this {holder} starts with {noun(first)}, but this is {noun(example)}", advice, span)
    return items


def comprehension(evaluator: Evaluator, node: syntax.Comprehension, scope: Scope) -> Value:
    """The list of the items that pass the filters. It is missing if a filter, or a list that it goes through, is."""
    source = evaluator.evaluate(node.generators[0].items, scope)
    rounds = _Rounds(evaluator, node)
    kept = []
    like = None
    with evaluator.without_terms() as forget_terms:
        for inner, wanted in rounds.through(source, scope):
            forget_terms()
            if wanted:
                item = evaluator.evaluate(node.item, inner)
                kept.append((item, node.item.span))
                if item is evaluator.repeats.last_reused and (bulk := bulk_of(item)):
                    # It took no work, but it makes the list as large as if it had.
                    evaluator.spend(bulk.count, node.span)
            elif like is None and not kept:
                before = evaluator.count_of_uses()
                like = UNKNOWN.standing_for(evaluator.evaluate(node.item, inner)).like
                evaluator.set_aside(before)
    items = evolve(uniform_list(kept, "list"), like=like)
    if rounds.gaps:
        return rounds.gaps[0].standing_for(ListValue((), items.example))
    return items


class _Rounds:
    """The rounds of a comprehension's `for`s, each inside the one before."""

    def __init__(self, evaluator: Evaluator, node: syntax.Comprehension) -> None:
        self._evaluator = evaluator
        self._node = node
        self._scopes = [RoundScopes(generator.variable) for generator in node.generators]
        self._fixed_sources: dict[tuple[syntax.Generator, bool], Value] = {}
        self.gaps: list[Missing] = []
        """The missing lists and filters that leave it unknown which items belong."""

    def through(
        self, source: Value, outer: Scope, level: int = 0, outer_count: int = 1
    ) -> Iterator[tuple[Scope, bool]]:
        """Each scope in which to evaluate the item, and whether the item is wanted or only its kind.

        `source` is what the `for` at `level` goes through, and it does so `outer_count` times.
        """
        generator = self._node.generators[level]
        listed = loop_items(source, generator.items.span)
        items: Sequence[Value] = ()
        if isinstance(listed, Missing):
            self.gaps.append(listed)
        else:
            items = listed.items
        count = outer_count * len(items)
        if count > limits.LIST_ITEMS:
            raise BadValueError(f"this list would go through {count:,} items, and the limit is {limits.LIST_ITEMS:,}")
        self._evaluator.spend(len(items), self._node.span)
        has_items = bool(items)
        is_innermost = level + 1 == len(self._node.generators)
        # With no items there is one round on an unknown value, to check the rest and to learn the list's kind.
        for item in items or [UNKNOWN.standing_for(example_item(listed))]:
            inner = self._scopes[level].scope_of(outer, item)
            wanted = has_items
            if generator.condition:
                keep = self._evaluator.evaluate_as(BOOLEAN, "a filter", generator.condition, inner)
                if has_items and isinstance(keep, Missing) and not (outer.untaken and self._evaluator.checking):
                    self.gaps.append(keep)
                wanted = has_items and keep is True
            if not wanted:
                inner.untaken = True
            if is_innermost:
                yield inner, wanted
                continue
            inner_source = self._source_of(self._node.generators[level + 1], inner)
            gaps_before = len(self.gaps)
            for deeper, also_wanted in self.through(inner_source, inner, level + 1, count):
                yield deeper, wanted and also_wanted
            if not wanted:
                del self.gaps[gaps_before:]

    def _source_of(self, generator: syntax.Generator, outer: Scope) -> Value:
        """What an inner `for` goes through. If no outer variable changes that, it is worked out once."""
        source = self._fixed_sources.get((generator, outer.untaken))
        if source is None:
            source = self._evaluator.evaluate(generator.items, outer)
            if generator in _fixed_generators(self._node):
                self._fixed_sources[generator, outer.untaken] = source
        return source


@lru_cache(maxsize=256)
def _fixed_generators(node: syntax.Comprehension) -> set[syntax.Generator]:
    """The `for`s whose lists name none of the comprehension's variables."""
    variables = {generator.variable.text for generator in node.generators}
    fixed = set()
    for generator in node.generators:
        names = {inner.text for inner in syntax.nodes_in(generator.items) if isinstance(inner, syntax.Name)}
        if names.isdisjoint(variables):
            fixed.add(generator)
    return fixed
