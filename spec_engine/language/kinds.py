"""Kinds: what a field, an argument, a rule's input or a result may hold.

A kind checks a value, and converts between the language's values and the plain ones that solvers use.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date
from typing import Any, cast

import numpy as np
from attrs import evolve, frozen
from numpy.typing import NDArray

from spec_engine.language import dimensions
from spec_engine.language.cells import Cells
from spec_engine.language.diagnostics import BadValueError, InputError, joined, suggest
from spec_engine.language.display import quantity, show
from spec_engine.language.operators import check_choice, unit_advice
from spec_engine.language.units import parse_unit
from spec_engine.language.values import (
    CurveValue,
    ListValue,
    Missing,
    ObjectValue,
    Quantity,
    Shape,
    Text,
    TupleValue,
    Value,
    noun,
)

# A value may pass an inclusive bound by this share, which is the rounding error of a change of unit.
_BOUND_SLACK = 1e-12


class Kind:
    """What a value must be. This base class admits anything."""

    @property
    def noun(self) -> str:
        return "any value"

    def example(self) -> Value | None:
        """The `like` of a missing value of this kind."""
        return None

    def conform(self, value: Value, subject: str) -> Value:
        """The value as this kind holds it. `subject` names what it is for, in errors."""
        if not isinstance(value, Missing):
            return self.admit(value, subject)
        example = self.example()
        try:
            like = example if value.like is None else self.admit(value.like, subject)
        except BadValueError:
            like = example
        return evolve(value, like=like)

    def admit(self, value: Value, subject: str) -> Value:
        """The value as this kind holds it, for one that is not missing. It raises an error for any other kind."""
        return value

    def to_plain(self, value: Any) -> Any:
        """A value of this kind as Python reads it: floats in SI, strings, tuples and so on."""
        return value

    def to_value(self, plain: Any, label: str) -> Value:
        """The language's value for a plain one. None becomes a missing value: a result that does not exist."""
        if plain is None:
            return Missing(f"`{label}` does not exist for this case", self.example())
        if isinstance(plain, Missing):
            return plain.standing_for(self.example())
        return self.from_plain(plain, label)

    def from_plain(self, plain: Any, label: str) -> Value:
        """The language's value for a plain one that exists."""
        return plain

    def conform_all(self, items: Sequence[Value], subject: str) -> Sequence[Value]:
        """Each item as this kind holds it. An array stays one, if its least and greatest cells can speak for all."""
        if isinstance(items, Cells) and self.admits_a_range() and len(items.gaps) < len(items):
            present = np.flatnonzero(items.present())
            numbers = items.array[present]
            # After an error the items are gone through, to find the first that is wrong.
            with suppress(InputError):
                self.admit(items[present[numbers.argmin()]], subject)
                self.admit(items[present[numbers.argmax()]], subject)
                gaps = {index: cast(Missing, self.conform(gap, subject)) for index, gap in items.gaps.items()}
                return Cells(items.array, items.like, gaps)
        return tuple(self.conform(item, subject) for item in items)

    def admits_a_range(self) -> bool:
        """Whether it admits, unchanged, all that lies between two values that it admits."""
        return type(self) is Kind

    def to_values(self, plains: Sequence[Any] | NDArray[Any], label: str) -> Sequence[Value]:
        """The items of a list, from a sequence or an array of plain values."""
        if isinstance(plains, np.ndarray):
            plains = plains.tolist() if plains.ndim == 1 else list(plains)
        return tuple(self.to_value(plain, label) for plain in plains)

    def refusal(self, value: Value, subject: str, advice: str = "") -> InputError:
        return InputError(f"{subject} needs {self.noun}, but this is {noun(value)}", advice)


@frozen
class Measure(Kind):
    """A quantity. `unit` gives its dimension, and is the unit in which results are shown. The bounds are in SI."""

    unit: str
    above: float | None = None
    least: float | None = None
    below: float | None = None
    most: float | None = None

    @property
    def noun(self) -> str:
        return dimensions.noun(parse_unit(self.unit).dimension)

    def example(self) -> Quantity:
        return Quantity.of(math.nan, self.unit)

    def admit(self, value: Value, subject: str) -> Value:
        dimension = parse_unit(self.unit).dimension
        if not isinstance(value, Quantity):
            raise self.refusal(value, subject, "leave out the quotes" if isinstance(value, Text) else "")
        if value.dimension != dimension:
            units = dimensions.usual_units(dimension)
            has_no_units_of_its_own = units == (dimensions.si_text(dimension),)
            if has_no_units_of_its_own:
                units = (self.unit,)
            raise self.refusal(value, subject, unit_advice(units, value))
        if broken := self._broken_bound(value.value):
            relation, bound = broken
            limit = quantity(value.with_value(bound))
            raise BadValueError(f"{subject} must be {relation} {limit}, but this is {show(value)}")
        return value

    def _broken_bound(self, number: float) -> tuple[str, float] | None:
        """The first bound that the number breaks, after the words that go before it in an error."""
        slack = _BOUND_SLACK * abs(number)
        if self.above is not None and number <= self.above:
            return "more than", self.above
        if self.least is not None and number < self.least - slack:
            return "at least", self.least
        if self.below is not None and number >= self.below:
            return "less than", self.below
        if self.most is not None and number > self.most + slack:
            return "at most", self.most
        return None

    def to_plain(self, value: Quantity) -> float:
        return value.value

    def from_plain(self, plain: float, label: str) -> Value:
        if not math.isfinite(plain):
            return Missing(f"`{label}` is not a finite number", self.example(), undecided=True)
        return Quantity.of(plain, self.unit)

    def admits_a_range(self) -> bool:
        # A subclass may ask for more, such as a whole number.
        return type(self) is Measure

    def to_values(self, plains: Sequence[Any] | NDArray[Any], label: str) -> Sequence[Value]:
        if type(self) is not Measure or len(plains) == 0:
            return super().to_values(plains, label)
        if isinstance(plains, np.ndarray) and plains.dtype != object:
            numbers = plains.astype(float)
        else:
            numbers = np.array([math.nan if isinstance(plain, Missing | None) else plain for plain in plains], float)
        odd = np.flatnonzero(~np.isfinite(numbers)).tolist()
        gaps = {index: cast(Missing, self.to_value(plains[index], label)) for index in odd}
        return Cells(numbers, self.example(), gaps)


@frozen
class Words(Kind):
    """Text; one of `choices`, if there are any."""

    choices: tuple[str, ...] = ()

    @property
    def noun(self) -> str:
        if not self.choices:
            return "text"
        return "one of " + joined([f'"{choice}"' for choice in self.choices])

    def example(self) -> Value:
        return Text(self.choices[0] if self.choices else "", self.choices)

    def admit(self, value: Value, subject: str) -> Value:
        if not isinstance(value, Text):
            raise InputError(f"{subject} needs text, but this is {noun(value)}", f"write {self.noun} in double quotes")
        if not self.choices:
            return value
        is_written_in_the_spec = value.origin and not value.choices
        if is_written_in_the_spec:
            check_choice(value, self.choices)
        elif value.value not in self.choices:
            advice = suggest(value.value, self.choices, "the choices are", quote='"')
            raise BadValueError(f'"{value.value}" is not one of the choices for {subject}', advice)
        return evolve(value, choices=self.choices)

    def to_plain(self, value: Text) -> str:
        return value.value

    def from_plain(self, plain: str, label: str) -> Value:
        return Text(plain, self.choices)


@frozen
class Instance(Kind):
    """Any value of one Python type."""

    like: Value
    words: str
    advice: str = ""

    @property
    def noun(self) -> str:
        return self.words

    def example(self) -> Value:
        return self.like

    def admit(self, value: Value, subject: str) -> Value:
        if not isinstance(value, type(self.like)):
            raise self.refusal(value, subject, self.advice)
        return value

    def admits_a_range(self) -> bool:
        return type(self) is Instance


@frozen
class TupleOf(Kind):
    """A tuple with one item for each of the names in `parts`."""

    item: Kind
    parts: tuple[str, ...]

    @property
    def noun(self) -> str:
        return f"({', '.join(self.parts)}), each {self.item.noun}"

    def example(self) -> Value | None:
        example = self.item.example()
        return None if example is None else TupleValue((example,) * len(self.parts))

    def admit(self, value: Value, subject: str) -> Value:
        form = f"({', '.join(self.parts)})"
        if not isinstance(value, TupleValue) or len(value.items) != len(self.parts):
            advice = f"write {form} in round brackets, with a decimal point in each number"
            raise InputError(f"{subject} needs {len(self.parts)} values, but this is {noun(value)}", advice)
        try:
            return TupleValue(tuple(self.item.conform(item, subject) for item in value.items))
        except InputError as error:
            if error.advice.startswith("add a unit") and isinstance(self.item, Measure):
                error.advice = f"write the unit after the brackets, {form} {self.item.unit}, or after each value"
            raise

    def to_plain(self, value: TupleValue) -> tuple[Any, ...]:
        return tuple(map(self.item.to_plain, value.items))

    def from_plain(self, plain: tuple[Any, ...], label: str) -> Value:
        return TupleValue(tuple(self.item.to_value(item, label) for item in plain))


@frozen
class Extent(TupleOf):
    """A pair that must rise."""

    def admit(self, value: Value, subject: str) -> Value:
        pair = TupleOf.admit(self, value, subject)
        low, high = cast(TupleValue, pair).items
        if isinstance(low, Quantity) and isinstance(high, Quantity) and low.value >= high.value:
            raise BadValueError(f"{subject} must run from a lower value to a higher one, but this is {show(pair)}")
        return pair


@frozen
class ListOf(Kind):
    """A list of at least `fewest` items of one kind."""

    item: Kind
    fewest: int = 0

    @property
    def noun(self) -> str:
        return "a list" if type(self.item) is Kind else f"a list, each item {self.item.noun}"

    def example(self) -> Value:
        return ListValue((), self.item.example())

    def conform(self, value: Value, subject: str) -> Value:
        return super().conform(value.as_a_list() if isinstance(value, Missing) else value, subject)

    def admit(self, value: Value, subject: str) -> Value:
        if not isinstance(value, ListValue):
            raise InputError(f"{subject} needs a list, but this is {noun(value)}", "write a list in square brackets")
        items = self.item.conform_all(value.items, f"each item of {subject}")
        if not items and value.like is not None:
            self.item.conform(Missing("", value.like), f"each item of {subject}")
        if len(items) < self.fewest:
            raise BadValueError(f"{subject} needs {self.fewest} or more items, but this has {len(items)}")
        like = self.item.example() if value.like is None else value.like
        return evolve(value, items=items, like=like)

    def to_plain(self, value: ListValue) -> tuple[Any, ...]:
        return tuple(map(self.item.to_plain, value.items))

    def from_plain(self, plain: Any, label: str) -> Value:
        """A list from any series of plain values. A long one, such as a time series, is best given as an array."""
        plains = plain if isinstance(plain, np.ndarray) else tuple(plain)
        return ListValue(self.item.to_values(plains, label), self.item.example())


@frozen
class CurveOf(Kind):
    x: Measure
    y: Measure

    @property
    def noun(self) -> str:
        return f"a curve of {self.y.noun} against {self.x.noun}"

    def example(self) -> Value:
        return self.from_plain(None, "")

    def from_plain(self, plain: Any, label: str) -> Value:
        return CurveValue(plain, self.x.example(), self.y.example())


@frozen
class Reference(Kind):
    """A block of one kind, or an analysis of one type."""

    kind: str
    words: str
    stand_in: Callable[[], Value]

    @property
    def noun(self) -> str:
        return self.words

    def example(self) -> Value:
        return self.stand_in()

    def admit(self, value: Value, subject: str) -> Value:
        if isinstance(value, ObjectValue) and value.kind == self.kind:
            return value
        advice = ""
        if isinstance(value, ListValue):
            advice = "pick one member with [ ]"
        elif isinstance(value, Text):
            advice = f"write its name without quotes: {value.value}"
        raise self.refusal(value, subject, advice)

    def to_plain(self, value: Any) -> Any:
        return value.model


class _AnyBlock(Kind):
    @property
    def noun(self) -> str:
        return "a block"

    def admit(self, value: Value, subject: str) -> Value:
        if not isinstance(value, ObjectValue):
            raise self.refusal(value, subject, "write its name, without quotes")
        return value


ANY_BLOCK = _AnyBlock()


class _ShapeKind(Instance):
    def to_plain(self, value: Shape) -> Any:
        return value.solid

    def from_plain(self, plain: Any, label: str) -> Value:
        return plain if isinstance(plain, Shape) else Shape(plain)


class _AnyCurve(Kind):
    @property
    def noun(self) -> str:
        return "a curve"

    def admit(self, value: Value, subject: str) -> Value:
        if not isinstance(value, CurveValue):
            raise self.refusal(value, subject)
        return value


ANYTHING = Kind()
CURVE = _AnyCurve()
TEXT = Words()
BOOLEAN = Instance(False, "true or false", "write a comparison, or true or false without quotes")
DATE = Instance(date.min, "a date", 'write date("2025-03-01")')
SHAPE = _ShapeKind(Shape(None), "a shape", 'write box(…), or mesh("file.stl", unit = 1 m) for a file')
NUMBER = Measure("")
LENGTH = Measure("m")
POSITIVE_LENGTH = Measure("m", above=0)
ANGLE = Measure("deg")
POINT = TupleOf(LENGTH, ("x", "y", "z"))
EXTENT = Extent(LENGTH, ("from", "to"))
