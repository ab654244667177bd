"""Which checks a doubt reaches, through the evaluation's graph."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import TypeGuard

from spec_engine.checks.verdicts import Judgement, Requirement, Verdict
from spec_engine.graph.dependencies import DependencyGraph
from spec_engine.language import syntax
from spec_engine.language.functions.lists import flattened
from spec_engine.language.interpreter.repeats import stands_for_uses
from spec_engine.language.values import Quantity, Value
from spec_engine.language.workings import Role, Working
from spec_engine.reservations.raising import Raised


class Reach:
    def __init__(
        self, graph: DependencyGraph, readers: Mapping[str, set[Working]], judgements: Sequence[Judgement]
    ) -> None:
        """`readers` has the workings that read each name after a dot."""
        self._graph = graph
        self._readers = readers
        self._all_readers: dict[str, set[Working]] = {}
        self._names = {judgement.name for judgement in judgements}
        self._applied = {one.name for one in judgements if one.verdict is not Verdict.NOT_APPLICABLE}
        self._requirements: dict[Working, list[tuple[str, Requirement]]] = defaultdict(list)
        for judgement in judgements:
            for requirement in judgement.requirements:
                if requirement.working:
                    self._requirements[requirement.working].append((judgement.name, requirement))

    def in_doubt(self, raised: Raised) -> set[Working]:
        """The workings that rest on a doubt: all that follow from its origins, or only `through` some results."""
        found = self._graph.downstream(raised.origins)
        if names := raised.doubt.through:
            found = self._graph.downstream(one for name in names for one in self._readers_of(name) & found)
        return found

    def _readers_of(self, name: str) -> set[Working]:
        """The workings that read a name after a dot, with the callers of those that are functions.

        A function reads what its caller hands it, and only the caller's record shows where that came from.
        """
        if name not in self._all_readers:
            found = self._all_readers[name] = set(self._readers[name])
            waiting = list(found)
            while waiting:
                reader = waiting.pop()
                if _is_part_of_its_user(reader):
                    callers = set(self._graph.users(reader)) - found
                    found |= callers
                    waiting += callers
        return self._all_readers[name]

    def checks(self, raised: Raised, in_doubt: set[Working]) -> set[str]:
        """The names of the checks that a doubt reaches, given the workings that are in doubt."""
        judged = [pair for working in in_doubt for pair in self._requirements.get(working, ())]
        if (error := raised.doubt.error) is not None:
            return {name for name, one in judged if _could_turn(one, error, raised.doubt.through, in_doubt)}
        # A check's loops and conditions decide which requirements it has, so it rests on them too.
        owners = {working.scope.owner for working in in_doubt} & self._applied
        return {name for name, _ in judged} | owners | ({raised.raiser} & self._names)


def _is_part_of_its_user(working: Working) -> bool:
    return working.role is Role.CALL or stands_for_uses(working)


def _could_turn(requirement: Requirement, error: float, through: Sequence[str], in_doubt: set[Working]) -> bool:
    """Whether a requirement that passes would fail, were the results that it reads out by the share `error`."""
    actual = requirement.actual
    limit = requirement.limit
    working = requirement.working
    if requirement.verdict is not Verdict.PASS or working is None:
        return False
    if not isinstance(actual, Quantity) or not isinstance(limit, Quantity):
        return True
    spare = abs(actual.value - limit.value)
    if requirement.tolerance:
        spare = requirement.tolerance.value - spare
    # A clearance is a difference, and is as uncertain as the motion that is taken from it.
    sizes = [abs(actual.value)]

    def is_on_the_way(step: Working) -> bool:
        return step in in_doubt or _is_part_of_its_user(step)

    for step in filter(is_on_the_way, (working, *working.upstream(is_on_the_way))):
        for term in flattened(list(_terms_of_differences(step, through))):
            if isinstance(term, Quantity) and term.dimension == actual.dimension:
                sizes.append(abs(term.value))
    # With a tolerance or a difference, the row that governs need not be the one that an error would turn first.
    if requirement.row and (requirement.tolerance or len(sizes) > 1):
        return True
    # An error that is not a number rules nothing out.
    return not spare >= error * max(sizes)


def _terms_of_differences(working: Working, through: Sequence[str]) -> Iterator[Value]:
    """The values that its formula subtracts, and the results in doubt that it reads within a subtraction."""
    if working.expression is None:
        return
    for node in syntax.nodes_in(working.expression):
        if _is_subtraction(node):
            for span, term in working.terms:
                is_read = node.span.holds(span) and any(f".{name}" in span.text for name in through)
                if is_read or span == node.right.span:
                    yield term
        elif isinstance(node, syntax.Comprehension) and any(map(_is_subtraction, syntax.nodes_in(node.item))):
            # A comprehension keeps no terms, so every result in doubt that the formula reads is weighed.
            for used in working.uses:
                is_named = not through or used.name.rpartition(".")[2] in through
                if used.role is Role.RESULT and is_named and used.value is not None:
                    yield used.value


def _is_subtraction(node: object) -> TypeGuard[syntax.Arithmetic]:
    return isinstance(node, syntax.Arithmetic) and node.operator == "-"
