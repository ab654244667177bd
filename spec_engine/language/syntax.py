"""The syntax tree. Every node knows its place in the text."""

from __future__ import annotations

from attrs import fields, frozen

from spec_engine.language.source import Span


@frozen(eq=False)
class Node:
    span: Span


@frozen(eq=False)
class Word(Node):
    """A name where it is declared or looked up, a unit, or an operator."""

    text: str


@frozen(eq=False)
class Expression(Node):
    pass


@frozen(eq=False)
class Number(Expression):
    value: float


@frozen(eq=False)
class TextLiteral(Expression):
    value: str


@frozen(eq=False)
class Constant(Expression):
    """`true`, `false`, or None for `none` and for a blank cell."""

    value: bool | None


@frozen(eq=False)
class Broken(Expression):
    """An expression in the place of one whose syntax error has been reported."""


@frozen(eq=False)
class Name(Expression):
    text: str


@frozen(eq=False)
class Brackets(Expression):
    inner: Expression


@frozen(eq=False)
class Measured(Expression):
    """A number, a tuple or a list, and the unit after it."""

    numbers: Expression
    unit: Word


@frozen(eq=False)
class TupleLiteral(Expression):
    items: tuple[Expression, ...]


@frozen(eq=False)
class ListLiteral(Expression):
    items: tuple[Expression, ...]


@frozen(eq=False)
class Generator(Node):
    """One `for variable in items if condition` of a comprehension."""

    variable: Word
    items: Expression
    condition: Expression | None


@frozen(eq=False)
class Comprehension(Expression):
    item: Expression
    generators: tuple[Generator, ...]


@frozen(eq=False)
class Steps(Expression):
    """A range: `start .. end step step`."""

    start: Expression
    end: Expression
    step: Expression | None


@frozen(eq=False)
class Column(Node):
    """The header of a table's column."""

    name: Word
    unit: Word | None


@frozen(eq=False)
class Row(Node):
    cells: tuple[Expression, ...]


@frozen(eq=False)
class TableLiteral(Expression):
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]


@frozen(eq=False)
class Attribute(Expression):
    owner: Expression
    name: Word


@frozen(eq=False)
class Index(Expression):
    family: Expression
    keys: tuple[Expression, ...]


@frozen(eq=False)
class Argument(Node):
    name: Word | None
    value: Expression


@frozen(eq=False)
class Call(Expression):
    function: Expression
    arguments: tuple[Argument, ...]


@frozen(eq=False)
class Sign(Expression):
    operator: str
    operand: Expression


@frozen(eq=False)
class Arithmetic(Expression):
    operator: str
    left: Expression
    right: Expression


@frozen(eq=False)
class Comparison(Expression):
    """A chain such as `low <= x <= high`, with one relation fewer than it has operands."""

    operands: tuple[Expression, ...]
    relations: tuple[str, ...]


@frozen(eq=False)
class Membership(Expression):
    """`item in items`."""

    item: Expression
    items: Expression


@frozen(eq=False)
class Logical(Expression):
    operator: str
    left: Expression
    right: Expression


@frozen(eq=False)
class Not(Expression):
    operand: Expression


@frozen(eq=False)
class Conditional(Expression):
    condition: Expression
    if_true: Expression
    if_false: Expression


@frozen(eq=False)
class Statement(Node):
    pass


@frozen(eq=False)
class BrokenStatement(Statement):
    """A statement whose syntax error has been reported. `text` is what was there, which may have declared names."""

    text: str


@frozen(eq=False)
class Let(Statement):
    """A named value, or with `parameters` a function."""

    name: Word
    value: Expression
    parameters: tuple[Word, ...] | None = None


@frozen(eq=False)
class Field(Statement):
    name: Word
    value: Expression


@frozen(eq=False)
class Require(Statement):
    condition: Expression
    tolerance: Expression | None


@frozen(eq=False)
class Import(Statement):
    path: TextLiteral


@frozen(eq=False)
class Loop(Statement):
    variable: Word
    items: Expression
    body: tuple[Statement, ...]


@frozen(eq=False)
class Block(Statement):
    """`kind name: type { body }`."""

    kind: Word
    name: Word | None
    type: Word | None
    body: tuple[Statement, ...]

    @property
    def heading(self) -> Span:
        """All that stands before the opening brace."""
        last_word = self.type or self.name or self.kind
        return Span(self.span.source, self.span.start, last_word.span.end)


@frozen(eq=False)
class Input(Node):
    """One input of a rule: `name: kind = default`."""

    name: Word
    kind: Expression | None
    default: Expression | None


@frozen(eq=False)
class Rule(Statement):
    name: Word
    inputs: tuple[Input, ...]
    body: tuple[Statement, ...]


def without_brackets(expression: Expression) -> Expression:
    while isinstance(expression, Brackets):
        expression = expression.inner
    return expression


def children_of(node: Node) -> list[Node]:
    """The nodes that lie directly in this one."""
    children: list[Node] = []
    for field in fields(type(node)):
        part = getattr(node, field.name)
        if isinstance(part, Node):
            children.append(part)
        elif isinstance(part, tuple):
            children += [inner for inner in part if isinstance(inner, Node)]
    return children


def nodes_in(node: Node) -> list[Node]:
    """The node and all that lie in it, outermost first."""
    found = [node]
    # The list grows as it is gone through.
    for outer in found:
        found += children_of(outer)
    return found
