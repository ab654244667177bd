"""Turns Lark's parse tree into the syntax tree. Each method is named after a rule of the grammar."""

import re
from typing import Any

from lark import Token, v_args
from lark.visitors import Transformer_NonRecursive

from spec_engine.language import syntax
from spec_engine.language.source import Source, Span


@v_args(meta=True, inline=True)
class TreeBuilder(Transformer_NonRecursive[Token, Any]):
    def __init__(self, source: Source, cut_out: dict[int, str]) -> None:
        super().__init__()
        self._source, self._cut_out = source, cut_out

    def _span(self, place: Any) -> Span:
        return Span(self._source, place.start_pos, place.end_pos)

    def _word(self, token: Token) -> syntax.Word:
        return syntax.Word(self._span(token), _unquoted(token) if token.type == "TEXT" else str(token))

    def start(self, _: Any, body: Any) -> Any:
        return body

    lone_expression = start

    def body(self, _: Any, *parts: Any) -> Any:
        return parts

    inputs = body

    def parameters(self, _: Any, *names: Token) -> Any:
        return tuple(map(self._word, names))

    def let(self, place: Any, name: Token, value: Any) -> Any:
        return syntax.Let(self._span(place), self._word(name), value)

    def function(self, place: Any, name: Token, parameters: Any, value: Any) -> Any:
        return syntax.Let(self._span(place), self._word(name), value, parameters)

    def loop(self, place: Any, variable: Token, items: Any, body: Any) -> Any:
        return syntax.Loop(self._span(place), self._word(variable), items, body)

    def import_file(self, place: Any, path: Token) -> Any:
        return syntax.Import(self._span(place), syntax.TextLiteral(self._span(path), _unquoted(path)))

    def rule(self, place: Any, name: Token, inputs: Any, body: Any) -> Any:
        return syntax.Rule(self._span(place), self._word(name), inputs, body)

    def input(self, place: Any, name: Token, kind: Any, default: Any) -> Any:
        return syntax.Input(self._span(place), self._word(name), kind, default)

    def require(self, place: Any, condition: Any, tolerance: Any) -> Any:
        return syntax.Require(self._span(place), condition, tolerance)

    def field(self, place: Any, name: Token, value: Any) -> Any:
        return syntax.Field(self._span(place), self._word(name), value)

    def block(self, place: Any, kind: Token, name: Token | None, type_name: Any, body: Any) -> Any:
        return syntax.Block(self._span(place), self._word(kind), self._word(name) if name else None, type_name, body)

    def broken_statement(self, place: Any, _: Token) -> Any:
        return syntax.BrokenStatement(self._span(place), self._cut_out.get(place.start_pos, ""))

    def dotted_name(self, place: Any, *names: Token) -> Any:
        return syntax.Word(self._span(place), ".".join(names))

    def conditional(self, place: Any, *parts: Any) -> Any:
        return syntax.Conditional(self._span(place), *parts)

    def logical(self, place: Any, left: Any, operator: Token, right: Any) -> Any:
        return syntax.Logical(self._span(place), str(operator), left, right)

    def logical_not(self, place: Any, operand: Any) -> Any:
        return syntax.Not(self._span(place), operand)

    def comparison(self, place: Any, *parts: Any) -> Any:
        return syntax.Comparison(self._span(place), parts[::2], tuple(map(str, parts[1::2])))

    def membership(self, place: Any, item: Any, items: Any) -> Any:
        return syntax.Membership(self._span(place), item, items)

    def steps(self, place: Any, *parts: Any) -> Any:
        return syntax.Steps(self._span(place), *parts)

    def arithmetic(self, place: Any, left: Any, operator: Token, right: Any) -> Any:
        return syntax.Arithmetic(self._span(place), str(operator), left, right)

    def sign(self, place: Any, operator: Token, operand: Any) -> Any:
        span = self._span(place)
        # The sign belongs to the number, or -5 degC would be minus 278 K.
        if operator == "-" and isinstance(operand, syntax.Measured):
            return syntax.Measured(span, syntax.Sign(span, "-", operand.numbers), operand.unit)
        return syntax.Sign(span, str(operator), operand)

    def attribute(self, place: Any, owner: Any, name: Token) -> Any:
        return syntax.Attribute(self._span(place), owner, self._word(name))

    def index(self, place: Any, family: Any, *keys: Any) -> Any:
        return syntax.Index(self._span(place), family, keys)

    def call(self, place: Any, function: Any, *arguments: Any) -> Any:
        return syntax.Call(self._span(place), function, arguments)

    def argument(self, place: Any, value: Any) -> Any:
        return syntax.Argument(self._span(place), None, value)

    def named_argument(self, place: Any, name: Token, value: Any) -> Any:
        return syntax.Argument(self._span(place), self._word(name), value)

    def measured(self, place: Any, numbers: Any, unit: Token) -> Any:
        return syntax.Measured(self._span(place), numbers, self._word(unit))

    def text(self, place: Any, token: Token) -> Any:
        return syntax.TextLiteral(self._span(place), _unquoted(token))

    def constant(self, place: Any, token: Token) -> Any:
        return syntax.Constant(self._span(place), {"true": True, "false": False, "none": None}[token])

    def name(self, place: Any, token: Token) -> Any:
        return syntax.Name(self._span(place), str(token))

    def broken(self, place: Any, _: Token) -> Any:
        return syntax.Broken(self._span(place))

    def number(self, place: Any, token: Token) -> Any:
        return syntax.Number(self._span(place), float(token))

    def brackets(self, place: Any, inner: Any) -> Any:
        return syntax.Brackets(self._span(place), inner)

    def tuple(self, place: Any, *items: Any) -> Any:
        return syntax.TupleLiteral(self._span(place), items)

    def list(self, place: Any, *items: Any) -> Any:
        return syntax.ListLiteral(self._span(place), items)

    def comprehension(self, place: Any, item: Any, *generators: Any) -> Any:
        return syntax.Comprehension(self._span(place), item, generators)

    def generator(self, place: Any, variable: Token, items: Any, condition: Any) -> Any:
        return syntax.Generator(self._span(place), self._word(variable), items, condition)

    def table(self, place: Any, columns: Any, *rows: Any) -> Any:
        return syntax.TableLiteral(self._span(place), columns, rows)

    header = body

    def column(self, place: Any, name: Token, unit: Token | None) -> Any:
        return syntax.Column(self._span(place), self._word(name), self._word(unit) if unit and unit != "-" else None)

    def row(self, place: Any, *cells: Any) -> Any:
        return syntax.Row(self._span(place), cells)

    def cell(self, place: Any, value: Any) -> Any:
        return value or syntax.Constant(self._span(place), None)


def _unquoted(text: str) -> str:
    # Other backslashes stay, as in a Windows path.
    return re.sub(r'\\(["\\])', r"\1", text[1:-1])
