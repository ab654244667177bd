"""Typesetting a working's formula, with its names or with its numbers. Of each `if`, only the way it went is shown."""

from collections.abc import Callable, Iterable
from enum import IntEnum, auto

from attrs import evolve

from spec_engine.language import display, names, syntax
from spec_engine.language.values import ListValue, Missing, Quantity, Text, Value
from spec_engine.language.workings import Role, Working, fits_a_formula
from spec_engine.report.document.content import Formula, Piece
from spec_engine.report.wording import RELATIONS, TYPED

_WIDEST_FRACTION = 68
"""In characters. A stacked fraction or a root cannot be broken over lines, so a wider one is set in line."""
_LONGEST_LIST = 12
_LONGEST_TABLE = 24
"""In characters. A table that `interpolate` reads is not repeated among the numbers if it is longer."""
_OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}


LinkOf = Callable[[syntax.Expression], str]
"""A function that gives the anchor to which a part of a formula leads."""


class _Binding(IntEnum):
    """How tightly a formula holds together, the loosest first. Inside a tighter one it needs brackets."""

    CHOICE = auto()
    OR = auto()
    AND = auto()
    NOT = auto()
    RELATION = auto()
    SUM = auto()
    SIGN = auto()
    PRODUCT = auto()
    MEASURE = auto()
    POWER = auto()
    ATOM = auto()


_Bound = tuple[Formula, _Binding]


def formula_of(*parts: str | Piece | Formula) -> Formula:
    """The parts as one formula, with neighbouring texts joined."""
    pieces: list[Piece] = []
    for part in parts:
        for piece in _pieces(part):
            if piece.kind == "text" and pieces and pieces[-1].kind == "text":
                pieces[-1] = Piece("text", pieces[-1].text + piece.text)
            else:
                pieces.append(piece)
    return tuple(pieces)


def _pieces(part: str | Piece | Formula) -> Formula:
    if isinstance(part, str):
        return (Piece("text", part),)
    return (part,) if isinstance(part, Piece) else part


def flat(formula: Formula) -> str:
    """A formula as one line of text: near enough to compare formulas, and to judge their width."""
    return "".join(piece.text + piece.index + "/".join(map(flat, piece.parts)) for piece in formula)


def value_text(value: Value, digits: int = display.DIGITS) -> str:
    """A value as it stands in a formula."""
    text = display.show(value, digits, pretty=True, typed=TYPED)
    if isinstance(value, Text):
        return f"“{text}”"
    return text.replace("-", "−") if isinstance(value, Quantity) else names.label(text)


def chosen(working: Working, node: syntax.Expression) -> syntax.Expression:
    """The heart of a formula: past the brackets, the branches not taken, and a zero that only names a unit."""
    while True:
        match node:
            case syntax.Brackets(inner=inner):
                node = inner
            case syntax.Conditional() if working.choices.get(node) is not None:
                node = node.if_true if working.choices[node] else node.if_false
            case syntax.Arithmetic(operator="+", left=syntax.Measured(numbers=syntax.Number(value=0))):
                node = node.right
            case _:
                return node


class Setter:
    """The typesetter of one working's formula. With `digits`, values take the place of names."""

    def __init__(self, working: Working, link_of: LinkOf, digits: int | None = None) -> None:
        self._working = working
        self._link_of = link_of
        self._digits = digits
        self._values = {span: value for span, value in working.terms if fits_a_formula(value)} if digits else {}
        self._is_tight = False

    def formula(self, node: syntax.Expression) -> Formula:
        formula, _ = self._set(node)
        return formula

    def conditions(self) -> list[Formula]:
        """The conditions that held. One that did not is turned round, if it is a plain comparison in a short chain."""
        choices = self._working.choices
        most_refused = 1 if self._working.span.source.shipped else 4
        is_short = list(choices.values()).count(False) <= most_refused
        found = []
        for choice, way in choices.items():
            condition = syntax.without_brackets(choice.condition)
            if way:
                found.append(self.formula(condition))
            elif way is False and is_short and (opposite := _opposite(condition)):
                found.append(self.formula(opposite))
        return found

    def _within(self, node: syntax.Expression, least: _Binding) -> Formula:
        """The formula, in brackets if it binds less than `least`."""
        formula, binding = self._set(node)
        return formula if binding >= least else formula_of("(", formula, ")")

    def _tight(self, node: syntax.Expression) -> Formula:
        """The formula for a place where a stacked fraction would be too small to read."""
        was_tight = self._is_tight
        self._is_tight = True
        formula = self.formula(node)
        self._is_tight = was_tight
        return formula

    def _listed(self, nodes: Iterable[syntax.Expression]) -> Formula:
        return _with_commas([self.formula(node) for node in nodes])

    def _set(self, node: syntax.Expression) -> _Bound:
        node = chosen(self._working, node)
        if self._digits and node.span in self._values:
            return self._value(node, self._digits)
        match node:
            case syntax.Arithmetic():
                return self._arithmetic(node)
            case syntax.Call():
                return self._call(node)
            case syntax.Number():
                return _number(node.value)
            case syntax.Measured():
                unit = display.typeset(node.unit.text)
                space = "" if unit == "°" else "\u00a0"
                formula = formula_of(self.formula(node.numbers), space, unit)
                return formula, _binding_of(flat(formula))
            case syntax.Sign():
                sign = node.operator.replace("-", "−")
                return formula_of(sign, self._within(node.operand, _Binding.PRODUCT)), _Binding.SIGN
            case syntax.Comparison():
                formula = self._within(node.operands[0], _Binding.SUM)
                for relation, operand in zip(node.relations, node.operands[1:], strict=True):
                    formula = formula_of(formula, f" {RELATIONS[relation]} ", self._within(operand, _Binding.SUM))
                return formula, _Binding.RELATION
            case syntax.Membership():
                item = self._within(node.item, _Binding.SUM)
                return formula_of(item, " is among ", self.formula(node.items)), _Binding.RELATION
            case syntax.Logical():
                binding = _Binding.AND if node.operator == "and" else _Binding.OR
                left = self._within(node.left, binding)
                return formula_of(left, f" {node.operator} ", self._within(node.right, binding)), binding
            case syntax.Not():
                return self._negation(node)
            case syntax.Conditional():
                condition, if_true, if_false = map(self.formula, (node.condition, node.if_true, node.if_false))
                return formula_of("if ", condition, " then ", if_true, ", else ", if_false), _Binding.CHOICE
            case syntax.Steps():
                step = formula_of(" in steps of ", self.formula(node.step)) if node.step else ""
                return formula_of(self.formula(node.start), " to ", self.formula(node.end), step), _Binding.RELATION
        return self._atom(node), _Binding.ATOM

    def _value(self, node: syntax.Expression, digits: int) -> _Bound:
        value = self._values[node.span]
        text = "not given" if isinstance(value, Missing) and value.left_out else value_text(value, digits)
        is_measure = isinstance(value, Quantity) and not text.replace(".", "").isdigit()
        binding = _binding_of(text) if is_measure else _Binding.ATOM
        return (Piece("value", text, link=self._link_of(node)),), binding

    def _negation(self, node: syntax.Not) -> _Bound:
        inner = self.formula(node.operand)
        ending = inner[-1].text
        if isinstance(node.operand, syntax.Call) and ending.endswith(" is given"):
            return formula_of(inner[:-1], ending.removesuffix("given"), "not given"), _Binding.RELATION
        return formula_of("not ", self._within(node.operand, _Binding.MEASURE)), _Binding.NOT

    def _atom(self, node: syntax.Expression) -> Formula:
        match node:
            case syntax.TextLiteral():
                text = node.value.replace("_", " ") if node.span.source.shipped else node.value
                return formula_of(f"“{text}”")
            case syntax.Constant():
                return formula_of({True: "yes", False: "no", None: "none"}[node.value])
            case syntax.Name():
                return (Piece("name", names.words(node.text), link=self._link_of(node)),)
            case syntax.Attribute():
                return self._attribute(node)
            case syntax.Index():
                return formula_of(self.formula(node.family), "[", self._listed(node.keys), "]")
            case syntax.TupleLiteral():
                return formula_of("(", self._listed(node.items), ")")
            case syntax.ListLiteral():
                more = f", … {len(node.items)} in all" if len(node.items) > _LONGEST_LIST else ""
                return formula_of("[", self._listed(node.items[:_LONGEST_LIST]), more, "]")
            case syntax.Comprehension():
                return formula_of("[", self.formula(node.item), *map(self._generator, node.generators), "]")
            case syntax.TableLiteral():
                return formula_of(f"a table of {len(node.rows)} rows")
        return formula_of(node.span.text)

    def _attribute(self, node: syntax.Attribute) -> Formula:
        """A member's name with its owner as a subscript, or else "name of owner"."""
        name = Piece("name", names.words(node.name.text), link=self._link_of(node))
        owner = self._within(node.owner, _Binding.ATOM)
        if not isinstance(node.owner, syntax.Name | syntax.Attribute | syntax.Index):
            return formula_of(name, " of ", owner)
        index = "".join(f"{piece.index}, {piece.text}" if piece.index else piece.text for piece in owner)
        return (evolve(name, index=index),)

    def _generator(self, node: syntax.Generator) -> Formula:
        variable = Piece("name", names.words(node.variable.text))
        where = formula_of(" where ", self.formula(node.condition)) if node.condition else ""
        return formula_of(" for each ", variable, " in ", self.formula(node.items), where)

    def _arithmetic(self, node: syntax.Arithmetic) -> _Bound:
        if node.operator == "^":
            exponent = Piece("raised", parts=(self._tight(node.right),))
            return formula_of(self._within(node.left, _Binding.ATOM), exponent), _Binding.POWER
        if node.operator in ("+", "-"):
            sign = " + " if node.operator == "+" else " − "
            left = self._within(node.left, _Binding.SUM)
            return formula_of(left, sign, self._within(node.right, _Binding.PRODUCT)), _Binding.SUM
        if node.operator == "/" and not self._is_tight:
            above = self._tight(node.left)
            below = self._tight(node.right)
            if _is_narrow(above) and _is_narrow(below):
                return (Piece("fraction", parts=(above, below)),), _Binding.MEASURE
        left = self._within(node.left, _Binding.SIGN)
        binding = _Binding.SIGN if flat(left).startswith("−") else _Binding.PRODUCT
        if node.operator == "*":
            return formula_of(left, " × ", self._within(node.right, _Binding.PRODUCT)), binding
        return formula_of(left, " / ", self._within(node.right, _Binding.MEASURE)), binding

    def _call(self, node: syntax.Call) -> _Bound:
        if picked := _picked_argument(self._working, node):
            return self._set(picked)
        function = node.function
        if isinstance(function, syntax.Name) and not self._working.scope.find(function.text):
            if own_form := self._built_in(function.text, [argument.value for argument in node.arguments]):
                return own_form
            head = formula_of(names.words(function.text))
        else:
            head = self._within(function, _Binding.ATOM)
            if len(head) == 1:
                head = (evolve(head[0], link=self._link_of(node)),)
        arguments = []
        for argument in node.arguments:
            keyword = f"{names.words(argument.name.text)} = " if argument.name else ""
            arguments.append(formula_of(keyword, self.formula(argument.value)))
        return formula_of(head, "(", _with_commas(arguments), ")"), _Binding.ATOM

    def _built_in(self, name: str, arguments: list[syntax.Expression]) -> _Bound | None:
        """The call of a built-in function that has a sign or words of its own, if this is one."""
        match name, arguments:
            case "sqrt", [value]:
                inside = self._tight(value)
                if _is_narrow(inside):
                    return (Piece("root", parts=(inside,)),), _Binding.POWER
            case "interpolate", [xs, ys, at, *_]:
                if self._digits and min(len(xs.span.text), len(ys.span.text)) > _LONGEST_TABLE:
                    return formula_of("the table at ", self._within(at, _Binding.MEASURE)), _Binding.SUM
            case "abs", [value]:
                return formula_of("|", self.formula(value), "|"), _Binding.ATOM
            case "given", [value]:
                by_name = Setter(self._working, self._link_of).formula(value)
                return formula_of(by_name, " is given"), _Binding.RELATION
            case "sum", [value] | [syntax.Number(value=0) | syntax.Measured(numbers=syntax.Number(value=0)), value]:
                return self._sum(value)
        return None

    def _sum(self, terms: syntax.Expression) -> _Bound:
        known = self._values.get(terms.span)
        if self._digits and isinstance(known, ListValue) and len(known.items) < 2:
            text = value_text(known.items[0], self._digits) if known.items else "0"
            return (Piece("value", text, link=self._link_of(terms)),), _binding_of(text)
        return formula_of("Σ\u00a0", self._within(terms, _Binding.ATOM)), _Binding.MEASURE


def _opposite(condition: syntax.Expression) -> syntax.Comparison | None:
    if isinstance(condition, syntax.Comparison) and len(condition.relations) == 1:
        return evolve(condition, relations=(_OPPOSITES[condition.relations[0]],))
    return None


def _picked_argument(working: Working, node: syntax.Call) -> syntax.Expression | None:
    """The argument that a shipped function merely hands back, if it does."""
    if not node.span.source.shipped or any(argument.name for argument in node.arguments):
        return None
    calls = [used for used in working.uses if used.role is Role.CALL and used.span == node.span]
    if len(calls) != 1 or not calls[0].expression:
        return None
    result = chosen(calls[0], calls[0].expression)
    parameters = list(calls[0].scope.names)
    if isinstance(result, syntax.Name) and result.text in parameters:
        return node.arguments[parameters.index(result.text)].value
    return None


def _number(value: float) -> _Bound:
    """A number of the formula's own, with all the digits that it was written with."""
    mantissa = f"{value:.15e}".partition("e")[0].rstrip("0")
    digits = len(mantissa) - len(".")
    text = display.set_number(display.number(value, digits, 0))
    return formula_of(text), _Binding.PRODUCT if "×" in text else _Binding.ATOM


def _binding_of(figure: str) -> _Binding:
    if figure.startswith("−"):
        return _Binding.SIGN
    # A power of ten, or a unit with a stroke in it, must not run into what it stands beside.
    if "×" in figure or "/" in figure:
        return _Binding.PRODUCT
    return _Binding.MEASURE


def _is_narrow(formula: Formula) -> bool:
    return len(flat(formula)) <= _WIDEST_FRACTION


def _with_commas(formulas: list[Formula]) -> Formula:
    return formula_of(*formulas[:1], *(formula_of(", ", formula) for formula in formulas[1:]))
