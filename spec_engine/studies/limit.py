"""`limit`: the search for the edge of compliance."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from spec_engine.analyses.exhibits import Exhibit
from spec_engine.language.display import show
from spec_engine.language.operators import same_kind
from spec_engine.language.values import ListValue, Missing, Quantity, TupleValue, Value, missing_in
from spec_engine.model.fields import UnavailableError
from spec_engine.studies import pictures
from spec_engine.studies.block import StudyBlock
from spec_engine.studies.fields import LimitResults
from spec_engine.studies.host import Choice
from spec_engine.studies.variants import Variant, doubts_of, notes_on

# As shares of the range, and of its largest value.
_USUAL_TOLERANCE = 1e-5
_FINEST_TOLERANCE = 1e-10
# Of the tolerance. A step is never shorter, so two steps about the estimate of the edge end the search.
_LEAST_STEP = 0.45


class _Edge(NamedTuple):
    """Two neighbouring choices, of which one passes and the other does not."""

    good: Choice
    bad: Choice


class LimitBlock(StudyBlock):
    @property
    def _range(self) -> Value:
        """The pair of ends, or the list of values."""
        vary = self.varies[0]
        return self.evaluator.force(vary.fields["between" if "between" in vary.body.fields else "values"])

    def _check_inputs(self) -> None:
        for vary in self.varies[:1]:
            if len(vary.body.fields.keys() & {"between", "values"}) != 1:
                self.refuse(vary.heading, "this needs either `between` or `values`", "write `between = (7, 10) m`")
                continue
            place = next(iter(vary.body.fields.values())).value.span
            span = self._range.like if isinstance(self._range, Missing) else self._range
            items = span.items if isinstance(span, TupleValue | ListValue) else ()
            self.check_values(vary.name, items, vary.heading, place)
            if isinstance(self._range, TupleValue) and items[0] == items[1] and not missing_in(*items):
                self.refuse(place, "the two ends of the range are the same")
            tolerance: Any = self.member("tolerance")
            is_known = isinstance(tolerance, Quantity) and items and not missing_in(items[0])
            if is_known and not (same_kind(tolerance, items[0]) and _size(tolerance) > 0):
                self.refuse(self._place("tolerance"), f"it must be above zero, and of the kind of `{vary.name}`")

    def settings(self, choice: Choice) -> dict[str, Value]:
        items: Any = getattr(self._range, "items", ())
        value = items[choice] if isinstance(choice, int) else items[0].with_value(choice)
        return {self.varies[0].name: value}

    def _value_at(self, choice: Choice) -> Value:
        return self.settings(choice)[self.varies[0].name]

    def _conclude(self) -> LimitResults:
        span: Any = self._range
        if gap := missing_in(span):
            raise UnavailableError(gap)
        choices: list[Choice] = list(range(len(span.items)))
        if isinstance(span, TupleValue):
            start, end = (getattr(end, "value", 0.0) for end in span.items)
            choices = np.linspace(start, end, round(self.model.samples)).tolist()
        tried = dict(zip(choices, self.run(choices), strict=True))
        if all(variant.verdict == "incomplete" for variant in tried.values()):
            self.passed_on += doubts_of(self.label, list(tried.values()))
            raise UnavailableError(Missing(f"{self.label}: every value is incomplete: {tried[choices[0]].cause}"))
        edges = []
        for first, second in pairwise(choices):
            if tried[first].passes != tried[second].passes:
                edges.append(_Edge(first, second) if tried[first].passes else _Edge(second, first))
        if isinstance(span, TupleValue):
            tolerance = self._tolerance(choices)
            edges = [self._close_in(tried, edge, tolerance) for edge in edges]
        return self._results(dict(sorted(tried.items())), choices, edges)

    def _tolerance(self, samples: Sequence[Choice]) -> float:
        given = self.model.tolerance
        wanted = _size(given) if given else _USUAL_TOLERANCE * abs(samples[-1] - samples[0])
        return max(wanted, _FINEST_TOLERANCE * max(map(abs, samples)))

    def _close_in(self, tried: dict[Choice, Variant], edge: _Edge, tolerance: float) -> _Edge:
        """Narrow an edge to the tolerance: by the margins where they point the way, and else by halving."""
        good, bad = edge
        widths = [np.inf, np.inf]
        while (width := abs(bad - good)) > tolerance:
            above = tried[good].margin
            below = tried[bad].margin
            is_converging = width <= widths[-2] / 2
            least = _LEAST_STEP * tolerance / width
            share = 0.5
            if above is not None and below is not None and above > below and is_converging:
                share = above / (above - below)
                # A little past the estimate, so that the far end of the bracket moves too.
                share += np.sign(0.5 - share) * least
            value = float(good + np.clip(share, least, 1 - least) * (bad - good))
            (tried[value],) = self.run([value])
            if tried[value].passes:
                good = value
            else:
                bad = value
            widths.append(width)
        return _Edge(good, bad)

    def _results(self, tried: dict[Choice, Variant], choices: Sequence[Choice], edges: list[_Edge]) -> LimitResults:
        variants = list(tried.values())
        passing = [self._value_at(choice) for choice, variant in tried.items() if variant.passes]
        passing.sort(key=lambda value: value.value if isinstance(value, Quantity) else 0)
        value: Value
        clause: str | Missing
        check: str | Missing
        if edges:
            edge = self._governing_edge(tried, choices, edges)
            outcome = "edge"
            value = self._value_at(edge.good)
            check = tried[edge.bad].check
            clause = tried[edge.bad].clause or check
            self.notes += notes_on(variants, warned=[tried[edge.good]])
        else:
            outcome = "all_pass" if passing else "none_pass"
            extent = f"from {show(self._value_at(choices[0]))} to {show(self._value_at(choices[-1]))}"
            cause = f"{'all' if passing else 'none'} of the range passes, {extent}, so `{self.label}` has no edge in it"
            value = clause = check = Missing(cause)
            self.notes.append(f"{cause[0].upper()}{cause[1:]}.")
            self.notes += notes_on(variants, warned=[])
        self.passed_on += doubts_of(self.label, variants)
        none = Missing(f"none of the range of `{self.label}` passes")
        return LimitResults(
            value=value,
            governing=clause,
            governing_check=check,
            outcome=outcome,
            lowest=passing[0] if passing else none,
            highest=passing[-1] if passing else none,
            crossings=len(edges),
            table=self.table({self.varies[0].name: [self._value_at(choice) for choice in tried]}, variants),
        )

    def _governing_edge(self, tried: dict[Choice, Variant], choices: Sequence[Choice], edges: list[_Edge]) -> _Edge:
        """The first edge from the end that passes; if neither does, the one nearest to the range's second end."""
        starts_passing = tried[choices[0]].passes
        edge = edges[0] if starts_passing else edges[-1]
        if starts_passing:
            other_end = self._value_at(choices[0])
        elif tried[choices[-1]].passes:
            other_end = self._value_at(choices[-1])
        else:
            other_end = self._value_at(edges[-2].good)
        self.passes_from = other_end.value if isinstance(other_end, Quantity) else None
        beyond = tried[edge.bad]
        if beyond.verdict != "fail":
            self.notes.append(f"At {show(self._value_at(edge.bad))} it does not fail, but cannot pass: {beyond.cause}.")
        if len(edges) > 1:
            places = ", ".join(show(self._value_at(one.good)) for one in edges)
            which = "first" if starts_passing else "last"
            self.notes.append(f"There is more than one crossing, at {places}. `value` is the {which}.")
        return edge

    def _example(self, name: str) -> Value | None:
        variable = self.host.body.declared.get(self.varies[0].name) if self.varies else None
        span = self._range if variable and self.varies[0].body.fields else None
        if isinstance(span, Missing):
            span = span.like
        example = None
        if isinstance(span, TupleValue | ListValue):
            example = Missing("").standing_for(ListValue(span.items).example).like
        if name == "table":
            return self.example_table({vary.name: example for vary in self.varies})
        return example

    def exhibits(self) -> Iterator[Exhibit]:
        family = [one for one in self.host.analyses if one.heading == self.heading and one.results]
        if len(family) > 1 and family[0] is self:
            yield from pictures.limit_family(family, self.varies[0].name)
        yield from pictures.limit_exhibits(self.results, self.varies[0].name, is_alone=len(family) == 1)


def _size(tolerance: Quantity) -> float:
    return tolerance.value - tolerance.shown_unit.offset
