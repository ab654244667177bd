"""Typesetting a working's formula, with its names or with its numbers. Of each `if`, only the way it went is shown."""

from collections.abc import Callable, Iterable
from enum import IntEnum

from attrs import evolve

from spec_engine.language import display, names, syntax
from spec_engine.language.values import ListValue, Missing, Quantity, Text, Value
from spec_engine.language.workings import Role, Working, fits_a_formula
from spec_engine.report.document.content import Formula, Piece
from spec_engine.report.wording import RELATIONS, TYPED

_WIDEST_FRACTION = 68
_LONGEST_LIST = 12
_OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}


class _Binding(IntEnum):
    CHOICE, OR, AND, NOT, RELATION, SUM, SIGN, PRODUCT, MEASURE, POWER, ATOM = range(11)


_Set = tuple[Formula, _Binding]


def formula_of(*parts: str | Piece | Formula) -> Formula:
    pieces: list[Piece] = []
    for part in parts:
        for piece in (Piece("text", part),) if isinstance(part, str) else (part,) if isinstance(part, Piece) else part:
            if piece.kind == "text" and pieces and pieces[-1].kind == "text":
                piece = Piece("text", pieces.pop().text + piece.text)
            pieces.append(piece)
    return tuple(pieces)


def flat(formula: Formula) -> str:
    """Near enough to compare formulas, and to judge their width."""
    return "".join(piece.text + piece.index + "/".join(map(flat, piece.parts)) for piece in formula)


def value_text(value: Value, digits: int = display.DIGITS) -> str:
    text = display.show(value, digits, pretty=True, typed=TYPED)
    if isinstance(value, Text):
        return f"“{text}”"
    return text.replace("-", "−") if isinstance(value, Quantity) else names.label(text)


def chosen(working: Working, node: syntax.Expression) -> syntax.Expression:
    """Past the brackets, the branches not taken, and a zero that only names the unit to show."""
    while True:
        match node:
            case syntax.Brackets(inner=inner):
                node = inner
            case syntax.Conditional() if (way := working.choices.get(node)) is not None:
                node = node.if_true if way else node.if_false
            case syntax.Arithmetic(operator="+", left=syntax.Measured(numbers=syntax.Number(value=0))):
                node = node.right
            case _:
                return node


class Setter:
    def __init__(
        self, working: Working, link_of: Callable[[syntax.Expression], str], digits: int | None = None
    ) -> None:
        """With `digits`, values take the place of names."""
        self._working, self._link_of, self._digits = working, link_of, digits
        self._values = {span: value for span, value in working.terms if fits_a_formula(value)} if digits else {}
        self._is_tight = False

    def formula(self, node: syntax.Expression) -> Formula:
        return self._set(node)[0]

    def conditions(self) -> list[Formula]:
        """Those that held. One that did not is given if it is a plain comparison, and not one of a long chain."""
        choices, found = self._working.choices, []
        is_short = list(choices.values()).count(False) <= (1 if self._working.span.source.shipped else 4)
        for choice, way in choices.items():
            condition = syntax.without_brackets(choice.condition)
            if way:
                found.append(self.formula(condition))
            elif (
                way is False and is_short and isinstance(condition, syntax.Comparison) and len(condition.relations) == 1
            ):
                found.append(self.formula(evolve(condition, relations=(_OPPOSITES[condition.relations[0]],))))
        return found

    def _within(self, node: syntax.Expression, least: int) -> Formula:
        formula, binding = self._set(node)
        return formula if binding >= least else formula_of("(", formula, ")")

    def _listed(self, nodes: Iterable[syntax.Expression]) -> Formula:
        return _parted([self.formula(node) for node in nodes])

    def _set(self, node: syntax.Expression) -> _Set:
        node = chosen(self._working, node)
        if (value := self._values.get(node.span)) is not None and self._digits:
            text = "not given" if isinstance(value, Missing) and value.left_out else value_text(value, self._digits)
            is_measure = isinstance(value, Quantity) and not text.replace(".", "").isdigit()
            binding = _binding_of(text) if is_measure else _Binding.ATOM
            return (Piece("value", text, link=self._link_of(node)),), binding
        match node:
            case syntax.Arithmetic():
                return self._arithmetic(node)
            case syntax.Call():
                return self._call(node)
            case syntax.Number():
                text = display.set_number(
                    display.number(node.value, len(f"{node.value:.15e}".partition("e")[0].rstrip("0")) - 1, 0)
                )
                return formula_of(text), _Binding.PRODUCT if "×" in text else _Binding.ATOM
            case syntax.Measured():
                unit = display.typeset(node.unit.text)
                formula = formula_of(self.formula(node.numbers), "" if unit == "°" else "\u00a0", unit)
                return formula, _binding_of(flat(formula))
            case syntax.Sign():
                return formula_of(
                    node.operator.replace("-", "−"), self._within(node.operand, _Binding.PRODUCT)
                ), _Binding.SIGN
            case syntax.Comparison():
                first, *rest = (self._within(operand, _Binding.SUM) for operand in node.operands)
                tail = (
                    formula_of(f" {RELATIONS[sign]} ", side) for sign, side in zip(node.relations, rest, strict=True)
                )
                return formula_of(first, *tail), _Binding.RELATION
            case syntax.Membership():
                return formula_of(
                    self._within(node.item, _Binding.SUM), " is among ", self.formula(node.items)
                ), _Binding.RELATION
            case syntax.Logical():
                binding = _Binding.AND if node.operator == "and" else _Binding.OR
                return formula_of(
                    self._within(node.left, binding), f" {node.operator} ", self._within(node.right, binding)
                ), binding
            case syntax.Not():
                if (inner := self.formula(node.operand))[-1].text.endswith(" is given") and isinstance(
                    node.operand, syntax.Call
                ):
                    return formula_of(inner[:-1], inner[-1].text.removesuffix("given"), "not given"), _Binding.RELATION
                return formula_of("not ", self._within(node.operand, _Binding.MEASURE)), _Binding.NOT
            case syntax.Conditional():
                condition, if_true, if_false = map(self.formula, (node.condition, node.if_true, node.if_false))
                return formula_of("if ", condition, " then ", if_true, ", else ", if_false), _Binding.CHOICE
            case syntax.Steps():
                step = formula_of(" in steps of ", self.formula(node.step)) if node.step else ""
                return formula_of(self.formula(node.start), " to ", self.formula(node.end), step), _Binding.RELATION
        return self._atom(node), _Binding.ATOM

    def _atom(self, node: syntax.Expression) -> Formula:
        match node:
            case syntax.TextLiteral():
                return formula_of(f"“{node.value.replace('_', ' ') if node.span.source.shipped else node.value}”")
            case syntax.Constant():
                return formula_of({True: "yes", False: "no", None: "none"}[node.value])
            case syntax.Name():
                return (Piece("name", names.words(node.text), link=self._link_of(node)),)
            case syntax.Attribute():
                owner = self._within(node.owner, _Binding.ATOM)
                if not isinstance(node.owner, syntax.Name | syntax.Attribute | syntax.Index):
                    return formula_of(
                        Piece("name", names.words(node.name.text), link=self._link_of(node)), " of ", owner
                    )
                index = "".join(f"{piece.index}, " * bool(piece.index) + piece.text for piece in owner)
                return (Piece("name", names.words(node.name.text), index, self._link_of(node)),)
            case syntax.Index():
                return formula_of(self.formula(node.family), "[", self._listed(node.keys), "]")
            case syntax.TupleLiteral():
                return formula_of("(", self._listed(node.items), ")")
            case syntax.ListLiteral():
                more = f", … {len(node.items)} in all" * (len(node.items) > _LONGEST_LIST)
                return formula_of("[", self._listed(node.items[:_LONGEST_LIST]), more, "]")
            case syntax.Comprehension():
                return formula_of("[", self.formula(node.item), *map(self._generator, node.generators), "]")
            case syntax.TableLiteral():
                return formula_of(f"a table of {len(node.rows)} rows")
        return formula_of(node.span.text)

    def _generator(self, node: syntax.Generator) -> Formula:
        where = formula_of(" where ", self.formula(node.condition)) if node.condition else ""
        return formula_of(
            " for each ", Piece("name", names.words(node.variable.text)), " in ", self.formula(node.items), where
        )

    def _tight(self, node: syntax.Expression) -> Formula:
        """Set where a stacked fraction would be too small to read."""
        was_tight, self._is_tight = self._is_tight, True
        formula = self.formula(node)
        self._is_tight = was_tight
        return formula

    def _arithmetic(self, node: syntax.Arithmetic) -> _Set:
        if node.operator == "^":
            exponent = Piece("raised", parts=(self._tight(node.right),))
            return formula_of(self._within(node.left, _Binding.ATOM), exponent), _Binding.POWER
        if node.operator in "+-":
            sign, right = " + " if node.operator == "+" else " − ", self._within(node.right, _Binding.PRODUCT)
            return formula_of(self._within(node.left, _Binding.SUM), sign, right), _Binding.SUM
        if node.operator == "/" and not self._is_tight:
            parts = self._tight(node.left), self._tight(node.right)
            if max(len(flat(part)) for part in parts) <= _WIDEST_FRACTION:
                return (Piece("fraction", parts=parts),), _Binding.MEASURE
        sign, least = (" × ", _Binding.PRODUCT) if node.operator == "*" else (" / ", _Binding.MEASURE)
        left = self._within(node.left, _Binding.SIGN)
        binding = _Binding.SIGN if flat(left).startswith("−") else _Binding.PRODUCT
        return formula_of(left, sign, self._within(node.right, least)), binding

    def _picked(self, node: syntax.Call) -> syntax.Expression | None:
        """The argument that a shipped function merely hands back."""
        calls = [used for used in self._working.uses if used.role is Role.CALL and used.span == node.span]
        if len(calls) != 1 or not calls[0].expression or not node.span.source.shipped:
            return None
        result, parameters = chosen(calls[0], calls[0].expression), list(calls[0].scope.names)
        is_plain = isinstance(result, syntax.Name) and not any(argument.name for argument in node.arguments)
        return (
            node.arguments[parameters.index(result.span.text)].value
            if is_plain and result.span.text in parameters
            else None
        )

    def _call(self, node: syntax.Call) -> _Set:
        function, values = node.function, [argument.value for argument in node.arguments]
        is_built_in = isinstance(function, syntax.Name) and not self._working.scope.find(function.text)
        if (picked := self._picked(node)) is not None:
            return self._set(picked)
        match function.span.text if is_built_in else "", values:
            case "sqrt", [value] if len(flat(inside := self._tight(value))) <= _WIDEST_FRACTION:
                return (Piece("root", parts=(inside,)),), _Binding.POWER
            case "interpolate", [xs, ys, at, *_] if self._digits and all(len(one.span.text) > 24 for one in (xs, ys)):
                return formula_of("the table at ", self._within(at, _Binding.MEASURE)), _Binding.SUM
            case "abs", [value]:
                return formula_of("|", self.formula(value), "|"), _Binding.ATOM
            case "given", [value]:
                return formula_of(Setter(self._working, self._link_of).formula(value), " is given"), _Binding.RELATION
            case "sum", [value] | [syntax.Number(value=0) | syntax.Measured(numbers=syntax.Number(value=0)), value]:
                known = self._values.get(value.span)
                if isinstance(known, ListValue) and len(known.items) < 2 and self._digits:
                    text = value_text(known.items[0], self._digits) if known.items else "0"
                    return (Piece("value", text, link=self._link_of(value)),), _binding_of(text)
                return formula_of("Σ\u00a0", self._within(value, _Binding.ATOM)), _Binding.MEASURE
        head = formula_of(names.words(function.span.text)) if is_built_in else self._within(function, _Binding.ATOM)
        if not is_built_in and len(head) == 1:
            head = (evolve(head[0], link=self._link_of(node)),)
        arguments = [
            formula_of(f"{names.words(argument.name.text)} = " if argument.name else "", self.formula(argument.value))
            for argument in node.arguments
        ]
        return formula_of(head, "(", _parted(arguments), ")"), _Binding.ATOM


def _binding_of(figure: str) -> _Binding:
    """A power of ten, or a unit with a stroke in it, must not run into what it stands beside."""
    return (
        _Binding.SIGN if figure.startswith("−") else _Binding.PRODUCT if {"×", "/"} & set(figure) else _Binding.MEASURE
    )


def _parted(formulas: list[Formula]) -> Formula:
    return formula_of(*formulas[:1], *(formula_of(", ", formula) for formula in formulas[1:]))
