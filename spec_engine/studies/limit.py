"""`limit`: the search for the edge of compliance."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from spec_engine.analyses.exhibits import Exhibit
from spec_engine.language.display import show
from spec_engine.language.operators import same_kind
from spec_engine.language.values import ListValue, Missing, Quantity, TupleValue, Value, missing_in
from spec_engine.model.fields import UnavailableError
from spec_engine.studies import pictures
from spec_engine.studies.block import Choice, StudyBlock
from spec_engine.studies.fields import LimitResults
from spec_engine.studies.variants import Variant, doubts_of, notes_on

_USUAL_TOLERANCE, _FINEST_TOLERANCE = 1e-5, 1e-10


class LimitBlock(StudyBlock):
    @property
    def _span(self) -> Value:
        """The pair of ends, or the list of values."""
        vary = self.varies[0]
        return self.evaluator.force(vary.fields["between" if "between" in vary.body.fields else "values"])

    def _check_inputs(self) -> None:
        for vary in self.varies[:1]:
            if len(vary.body.fields.keys() & {"between", "values"}) != 1:
                self.refuse(vary.heading, "this needs either `between` or `values`", "write `between = (7, 10) m`")
                continue
            place = next(iter(vary.body.fields.values())).value.span
            span = self._span.like if isinstance(self._span, Missing) else self._span
            items = span.items if isinstance(span, TupleValue | ListValue) else ()
            self.check_values(vary.name, items, vary.heading, place)
            if isinstance(self._span, TupleValue) and items[0] == items[1] and not missing_in(*items):
                self.refuse(place, "the two ends of the range are the same")
            tolerance: Any = self.member("tolerance")
            is_known = isinstance(tolerance, Quantity) and items and not missing_in(items[0])
            if is_known and not (same_kind(tolerance, items[0]) and _size(tolerance) > 0):
                self.refuse(self._place("tolerance"), f"it must be above zero, and of the kind of `{vary.name}`")

    def settings(self, choice: Choice) -> dict[str, Value]:
        items: Any = getattr(self._span, "items", ())
        return {self.varies[0].name: items[choice] if isinstance(choice, int) else items[0].with_value(choice)}

    def _value_at(self, choice: Choice) -> Value:
        return self.settings(choice)[self.varies[0].name]

    def _conclude(self) -> LimitResults:
        span: Any = self._span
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
        edges = [
            (a, b) if tried[a].passes else (b, a) for a, b in pairwise(choices) if tried[a].passes != tried[b].passes
        ]
        if isinstance(span, TupleValue):
            width, given = abs(choices[-1] - choices[0]), self.model.tolerance
            tolerance = _size(given) if given else _USUAL_TOLERANCE * width
            finest = _FINEST_TOLERANCE * max(map(abs, choices))
            edges = [self._close_in(tried, *edge, max(tolerance, finest)) for edge in edges]
        return self._results(dict(sorted(tried.items())), choices, edges)

    def _close_in(self, tried: dict[Choice, Variant], good: float, bad: float, tolerance: float) -> tuple[float, float]:
        """By the margins where they point the way, and else by halving."""
        widths = [np.inf, np.inf]
        while (width := abs(bad - good)) > tolerance:
            above, below, share = tried[good].margin, tried[bad].margin, 0.5
            if above is not None and below is not None and above > below and width <= widths[-2] / 2:
                share = above / (above - below)
                # A little past the estimate, so that the far end of the bracket moves too.
                share += np.sign(0.5 - share) * 0.45 * tolerance / width
            least = 0.45 * tolerance / width
            value = float(good + np.clip(share, least, 1 - least) * (bad - good))
            (tried[value],) = self.run([value])
            good, bad = (value, bad) if tried[value].passes else (good, value)
            widths.append(width)
        return good, bad

    def _results(self, tried: dict[Choice, Variant], choices: Sequence[Choice], edges: list[Any]) -> LimitResults:
        passing, name = [choice for choice, variant in tried.items() if variant.passes], self.varies[0].name
        extent = f"from {show(self._value_at(choices[0]))} to {show(self._value_at(choices[-1]))}"
        fields: dict[str, Any]
        if edges:
            # From the end that passes; in a window that reaches neither end, towards the range's second end.
            place = 0 if tried[choices[0]].passes else -1
            (good, bad), beyond = edges[place], tried[edges[place][1]]
            other = choices[0] if place == 0 else choices[-1] if tried[choices[-1]].passes else edges[-2][0]
            self.passes_from = (
                getattr(self._value_at(other), "value", None) if isinstance(self._value_at(other), Quantity) else None
            )
            fields = {
                "value": self._value_at(good),
                "governing": beyond.clause or beyond.check,
                "governing_check": beyond.check,
            }
            if beyond.verdict != "fail":
                self.notes.append(f"At {show(self._value_at(bad))} it does not fail, but cannot pass: {beyond.cause}.")
            if len(edges) > 1:
                places = ", ".join(show(self._value_at(edge[0])) for edge in edges)
                which = "first" if place == 0 else "last"
                self.notes.append(f"There is more than one crossing, at {places}. `value` is the {which}.")
        else:
            cause = f"{'all' if passing else 'none'} of the range passes, {extent}, so `{self.label}` has no edge in it"
            self.notes.append(f"{cause[0].upper()}{cause[1:]}.")
            fields = dict.fromkeys(("value", "governing", "governing_check"), Missing(cause))
        self.notes += notes_on(list(tried.values()), [tried[edges[place][0]]] if edges else [])
        self.passed_on += doubts_of(self.label, list(tried.values()))
        none = Missing(f"none of the range of `{self.label}` passes")
        values = [self._value_at(choice) for choice in passing]
        values.sort(key=lambda value: value.value if isinstance(value, Quantity) else 0)
        return LimitResults(
            **fields,
            outcome="edge" if edges else "all_pass" if passing else "none_pass",
            lowest=values[0] if values else none,
            highest=values[-1] if values else none,
            crossings=len(edges),
            table=self.table({name: [self._value_at(choice) for choice in tried]}, list(tried.values())),
        )

    def _example(self, name: str) -> Value | None:
        variable = self.host.body.declared.get(self.varies[0].name) if self.varies else None
        span = self._span if variable and self.varies[0].body.fields else None
        span = span.like if isinstance(span, Missing) else span
        example = (
            Missing("").standing_for(ListValue(span.items).example).like
            if isinstance(span, TupleValue | ListValue)
            else None
        )
        return self.example_table({vary.name: example for vary in self.varies}) if name == "table" else example

    def exhibits(self) -> Iterator[Exhibit]:
        family = [one for one in self.host.analyses if one.heading == self.heading and one.results]
        if len(family) > 1 and family[0] is self:
            yield from pictures.limit_family(family, self.varies[0].name)
        yield from pictures.limit_exhibits(self.results, self.varies[0].name, is_alone=len(family) == 1)


def _size(tolerance: Quantity) -> float:
    return tolerance.value - tolerance.shown_unit.offset
