"""Turns Lark's parse tree into the syntax tree. Each method is named after a rule of the grammar."""

from __future__ import annotations

import re
from typing import Any, TypeAlias, TypeVar

from lark import Token, v_args
from lark.tree import Meta
from lark.visitors import Transformer_NonRecursive

from spec_engine.language import syntax
from spec_engine.language.source import Source, Span
from spec_engine.language.syntax import Expression

_Part = TypeVar("_Part")
# Inside the class, `tuple` is the name of a rule.
_Many: TypeAlias = tuple[_Part, ...]
_Body: TypeAlias = tuple[syntax.Statement, ...]
_CONSTANTS = {"true": True, "false": False, "none": None}


@v_args(meta=True, inline=True)
class TreeBuilder(Transformer_NonRecursive[Token, Any]):
    def __init__(self, source: Source, cut_out: dict[int, str]) -> None:
        """`cut_out` holds the text of each statement that had a syntax error, under its start."""
        super().__init__()
        self._source = source
        self._cut_out = cut_out

    def _span(self, place: Any) -> Span:
        """The span of a token, or of a rule's `Meta`."""
        return Span(self._source, place.start_pos, place.end_pos)

    def _word(self, token: Token) -> syntax.Word:
        return syntax.Word(self._span(token), _unquoted(token) if token.type == "TEXT" else str(token))

    def start(self, _: Meta, whole: _Part) -> _Part:
        return whole

    def body(self, _: Meta, *parts: _Part) -> _Many[_Part]:
        return parts

    lone_expression = start
    inputs = body
    header = body

    def parameters(self, _: Meta, *names: Token) -> _Many[syntax.Word]:
        return tuple(map(self._word, names))

    def let(self, place: Meta, name: Token, value: Expression) -> syntax.Let:
        return syntax.Let(self._span(place), self._word(name), value)

    def function(self, place: Meta, name: Token, parameters: _Many[syntax.Word], value: Expression) -> syntax.Let:
        return syntax.Let(self._span(place), self._word(name), value, parameters)

    def loop(self, place: Meta, variable: Token, items: Expression, body: _Body) -> syntax.Loop:
        return syntax.Loop(self._span(place), self._word(variable), items, body)

    def import_file(self, place: Meta, path: Token) -> syntax.Import:
        return syntax.Import(self._span(place), syntax.TextLiteral(self._span(path), _unquoted(path)))

    def rule(self, place: Meta, name: Token, inputs: _Many[syntax.Input], body: _Body) -> syntax.Rule:
        return syntax.Rule(self._span(place), self._word(name), inputs, body)

    def input(self, place: Meta, name: Token, kind: Expression | None, default: Expression | None) -> syntax.Input:
        return syntax.Input(self._span(place), self._word(name), kind, default)

    def require(self, place: Meta, condition: Expression, tolerance: Expression | None) -> syntax.Require:
        return syntax.Require(self._span(place), condition, tolerance)

    def field(self, place: Meta, name: Token, value: Expression) -> syntax.Field:
        return syntax.Field(self._span(place), self._word(name), value)

    def block(
        self, place: Meta, kind: Token, name: Token | None, type_name: syntax.Word | None, body: _Body
    ) -> syntax.Block:
        return syntax.Block(
            span=self._span(place),
            kind=self._word(kind),
            name=self._word(name) if name else None,
            type=type_name,
            body=body,
        )

    def broken_statement(self, place: Meta, _: Token) -> syntax.BrokenStatement:
        return syntax.BrokenStatement(self._span(place), self._cut_out.get(place.start_pos, ""))

    def dotted_name(self, place: Meta, *names: Token) -> syntax.Word:
        return syntax.Word(self._span(place), ".".join(names))

    def conditional(self, place: Meta, *parts: Expression) -> syntax.Conditional:
        return syntax.Conditional(self._span(place), *parts)

    def logical(self, place: Meta, left: Expression, operator: Token, right: Expression) -> syntax.Logical:
        return syntax.Logical(self._span(place), str(operator), left, right)

    def logical_not(self, place: Meta, operand: Expression) -> syntax.Not:
        return syntax.Not(self._span(place), operand)

    def comparison(self, place: Meta, *parts: Any) -> syntax.Comparison:
        """Operands and relations take turns in `parts`."""
        return syntax.Comparison(self._span(place), operands=parts[::2], relations=tuple(map(str, parts[1::2])))

    def membership(self, place: Meta, item: Expression, items: Expression) -> syntax.Membership:
        return syntax.Membership(self._span(place), item, items)

    def steps(self, place: Meta, start: Expression, end: Expression, step: Expression | None) -> syntax.Steps:
        return syntax.Steps(self._span(place), start, end, step)

    def arithmetic(self, place: Meta, left: Expression, operator: Token, right: Expression) -> syntax.Arithmetic:
        return syntax.Arithmetic(self._span(place), str(operator), left, right)

    def sign(self, place: Meta, operator: Token, operand: Expression) -> Expression:
        span = self._span(place)
        # The sign belongs to the number, or -5 degC would be minus 278 K.
        if operator == "-" and isinstance(operand, syntax.Measured):
            return syntax.Measured(span, syntax.Sign(span, "-", operand.numbers), operand.unit)
        return syntax.Sign(span, str(operator), operand)

    def attribute(self, place: Meta, owner: Expression, name: Token) -> syntax.Attribute:
        return syntax.Attribute(self._span(place), owner, self._word(name))

    def index(self, place: Meta, family: Expression, *keys: Expression) -> syntax.Index:
        return syntax.Index(self._span(place), family, keys)

    def call(self, place: Meta, function: Expression, *arguments: syntax.Argument) -> syntax.Call:
        return syntax.Call(self._span(place), function, arguments)

    def argument(self, place: Meta, value: Expression) -> syntax.Argument:
        return syntax.Argument(self._span(place), None, value)

    def named_argument(self, place: Meta, name: Token, value: Expression) -> syntax.Argument:
        return syntax.Argument(self._span(place), self._word(name), value)

    def measured(self, place: Meta, numbers: Expression, unit: Token) -> syntax.Measured:
        return syntax.Measured(self._span(place), numbers, self._word(unit))

    def text(self, place: Meta, token: Token) -> syntax.TextLiteral:
        return syntax.TextLiteral(self._span(place), _unquoted(token))

    def constant(self, place: Meta, token: Token) -> syntax.Constant:
        return syntax.Constant(self._span(place), _CONSTANTS[token])

    def name(self, place: Meta, token: Token) -> syntax.Name:
        return syntax.Name(self._span(place), str(token))

    def broken(self, place: Meta, _: Token) -> syntax.Broken:
        return syntax.Broken(self._span(place))

    def number(self, place: Meta, token: Token) -> syntax.Number:
        return syntax.Number(self._span(place), float(token))

    def brackets(self, place: Meta, inner: Expression) -> syntax.Brackets:
        return syntax.Brackets(self._span(place), inner)

    def tuple(self, place: Meta, *items: Expression) -> syntax.TupleLiteral:
        return syntax.TupleLiteral(self._span(place), items)

    def list(self, place: Meta, *items: Expression) -> syntax.ListLiteral:
        return syntax.ListLiteral(self._span(place), items)

    def comprehension(self, place: Meta, item: Expression, *generators: syntax.Generator) -> syntax.Comprehension:
        return syntax.Comprehension(self._span(place), item, generators)

    def generator(
        self, place: Meta, variable: Token, items: Expression, condition: Expression | None
    ) -> syntax.Generator:
        return syntax.Generator(self._span(place), self._word(variable), items, condition)

    def table(self, place: Meta, columns: _Many[syntax.Column], *rows: syntax.Row) -> syntax.TableLiteral:
        return syntax.TableLiteral(self._span(place), columns, rows)

    def column(self, place: Meta, name: Token, unit: Token | None) -> syntax.Column:
        if unit is None or unit == "-":
            return syntax.Column(self._span(place), self._word(name), None)
        return syntax.Column(self._span(place), self._word(name), self._word(unit))

    def row(self, place: Meta, *cells: Expression) -> syntax.Row:
        return syntax.Row(self._span(place), cells)

    def cell(self, place: Meta, value: Expression | None) -> Expression:
        return value or syntax.Constant(self._span(place), None)


def _unquoted(text: str) -> str:
    # Other backslashes stay, as in a Windows path.
    return re.sub(r'\\(["\\])', r"\1", text[1:-1])
