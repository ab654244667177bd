"""The statements between two braces, or of a whole spec, with their names declared and their loops unrolled."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from attrs import frozen

from spec_engine.language import limits, syntax
from spec_engine.language.diagnostics import InputError
from spec_engine.language.interpreter.calls import UserFunction, try_function
from spec_engine.language.interpreter.evaluator import Evaluator
from spec_engine.language.interpreter.families import key_labels, loop_items
from spec_engine.language.interpreter.trials import first_with_too_many_calls
from spec_engine.language.scopes import Scope
from spec_engine.language.values import UNKNOWN, Family, ListValue, Missing, Value
from spec_engine.language.workings import Role, Working

BlockMaker = Callable[[syntax.Block, Scope], Value]
_REMARKS = ("assume", "refuse", "reserve", "warn")
_RESERVED = frozenset(
    [
        "let",
        "for",
        "in",
        "if",
        "then",
        "else",
        "and",
        "or",
        "not",
        "true",
        "false",
        "none",
        "require",
        "rule",
        "import",
        "within",
    ]
)


@frozen(eq=False)
class Entry:
    """A statement in one round of the loops round it."""

    statement: syntax.Statement
    scope: Scope
    working: Working | None


class Body:
    def __init__(
        self,
        evaluator: Evaluator,
        statements: Sequence[syntax.Statement],
        scope: Scope,
        make_block: BlockMaker,
        top_level: bool = False,
    ) -> None:
        self.evaluator, self.statements, self.scope = evaluator, statements, scope
        self._make_block, self._top_level = make_block, top_level
        self.fields: dict[str, syntax.Field] = {}
        self.declared: dict[str, Working] = {}
        """Lets, blocks and families, by name."""
        self._unnamed: set[str] = set()
        """The names that blocks with none have taken from their kind, and that any declaration may take over."""
        self._workings: dict[syntax.Statement, Working] = {}
        self._rounds: dict[syntax.Loop, list[tuple[Value, Body]]] = {}
        for statement in statements:
            self._declare(statement)

    def entries(self, wanted: Callable[[syntax.Statement], bool] = lambda _: True) -> Iterator[Entry]:
        """The wanted statements in order. A loop that holds none of them is not evaluated."""
        for statement in self.statements:
            if not isinstance(statement, syntax.Loop):
                if wanted(statement):
                    yield Entry(statement, self.scope, self._workings.get(statement))
            elif any(map(wanted, unlooped(statement.body))):
                self.evaluator.force(self._workings[statement])
                for _, body in self._rounds.get(statement, []):
                    yield from body.entries(wanted)

    def blocks(self, kind: str | None = None) -> Iterator[tuple[Value, Scope]]:
        for entry in self.entries(lambda s: isinstance(s, syntax.Block) and kind in (None, s.kind.text)):
            if entry.working:
                yield self.evaluator.force(entry.working), entry.scope

    def check_lets(self) -> None:
        """Evaluate every `let`, used or not, and try every function on unknown values."""
        if excess := first_with_too_many_calls(self.statements):
            self.evaluator.spend(limits.STEPS + 1, excess.name.span)
        for entry in self.entries():
            if isinstance(entry.statement, syntax.Let) and entry.working:
                function = self.evaluator.force(entry.working)
                if isinstance(function, UserFunction) and function.definition is entry.statement:
                    try_function(self.evaluator, function, entry.scope)
        for statement in self.statements:
            if isinstance(statement, syntax.Loop):
                self.evaluator.force(self._workings[statement])

    def refuse(self, statement: syntax.Node, message: str, advice: str = "") -> None:
        self.evaluator.report(InputError(message, advice), statement.span, self.scope)

    def _declare(self, statement: syntax.Statement) -> None:
        scope = self.scope
        match statement:
            case syntax.BrokenStatement():
                scope.broken_text += f" {statement.text}"
            case syntax.Field():
                self._declare_field(statement)
            case syntax.Let():
                self._workings[statement] = self._let(statement)
                self._name(statement.name, self._workings[statement], visible=True)
            case syntax.Block():
                name = statement.name or statement.kind
                make = partial(self._make_block, statement, scope)
                self._workings[statement] = Working(scope.label(name.text), Role.LINK, scope, statement.heading, make)
                if _declares_a_name(statement) or not self._top_level or name.text == "project":
                    self._name(name, self._workings[statement], self._top_level, unique=bool(statement.name))
            case syntax.Loop():
                unroll = partial(self._unroll, statement)
                self._workings[statement] = Working(
                    scope.label(f"for {statement.variable.text}"),
                    Role.LINK,
                    scope,
                    statement.items.span,
                    unroll,
                    statement.items.span,
                )
                for name, depth, visible in _family_names(statement, self._top_level):
                    gather = partial(self._family, statement, name.text, depth)
                    self._name(name, Working(scope.label(name.text), Role.LINK, scope, name.span, gather), visible)
            case syntax.Import() | syntax.Rule() if not self._top_level or scope.keys:
                word = "an `import`" if isinstance(statement, syntax.Import) else "a `rule`"
                also = " or of a rule" * isinstance(statement, syntax.Import)
                self.refuse(statement, f"{word} belongs at the top level of a file{also}", "move it out of the braces")

    def _declare_field(self, field: syntax.Field) -> None:
        name = field.name.text
        if self._top_level:
            self.refuse(field.name, f"`{name} = …` is a field, and belongs inside a block", f"write `let {name} = …`")
            self.scope.broken_text += f" {name}"
        elif self.scope.keys:
            self.refuse(
                field.name, f"the field `{name}` cannot be set inside a loop", f"move it out, or write `let {name} = …`"
            )
        elif name in self.fields:
            self.refuse(
                field.name,
                f"`{name}` is given twice",
                f"it is first given at line {self.fields[name].span.line}; remove one",
            )
        else:
            self.fields[name] = field
            self.scope.hidden[name] = (
                f"a field is not a name; write `{self.scope.prefix}{name}`, or share the value through a `let`"
            )

    def _let(self, let: syntax.Let) -> Working:
        label = self.scope.label(let.name.text)
        scope = self.scope.inner(owner=label) if self._top_level else self.scope
        if let.parameters is None:
            return self.evaluator.define(label, Role.LET, let.name.span, let.value, scope)
        for index, parameter in enumerate(let.parameters):
            if any(parameter.text == earlier.text for earlier in let.parameters[:index]):
                self.refuse(parameter, f"`{let.name.text}` has two parameters named `{parameter.text}`", "rename one")
        return Working(label, Role.LINK, scope, let.name.span, lambda: UserFunction(let.name.text, let, self.scope))

    def _name(self, name: syntax.Word, working: Working, visible: bool, unique: bool = True) -> None:
        if unique and name.text in self._unnamed:
            self._unnamed.remove(name.text)
        elif earlier := self.declared.get(name.text) or self.scope.names.get(name.text):
            if unique:
                same_file = earlier.span.source is name.span.source
                where = f"line {earlier.span.line}" if same_file else earlier.span.location
                self.refuse(
                    name, f"`{name.text}` is declared twice", f"it is first declared at {where}; rename or remove one"
                )
            return
        if name.text in _RESERVED and name.span.text == name.text:
            self.refuse(name, f"`{name.text}` is a word of the language", "choose another name")
        self.declared[name.text] = working
        if not unique and name.text in _REMARKS:
            self._unnamed.add(name.text)
        if visible:
            self.scope.names[name.text] = working
        else:
            self.scope.hidden[name.text] = f"an inner block is reached with a dot: `{self.scope.prefix}{name.text}`"

    def _unroll(self, loop: syntax.Loop) -> Value:
        try:
            listed = loop_items(self.evaluator.evaluate(loop.items, self.scope), loop.items.span)
        except InputError as error:
            listed = self.evaluator.report(error, loop.items.span, self.scope)
        rounds: list[tuple[Value, Scope]] = []
        if isinstance(listed, ListValue) and listed.items:
            self.evaluator.spend(limits.STEPS_FOR_A_NAME * len(listed.items) * (1 + len(loop.body)), loop.items.span)
            self.evaluator.filled_loops.add(loop)
            for item, label in zip(listed.items, key_labels(listed.items), strict=True):
                rounds.append((item, self.scope.inner(keys=(*self.scope.keys, label))))
        else:
            # One round with an unknown variable, so that the statements are checked and none is silently lost.
            cause = listed if isinstance(listed, Missing) else Missing("the loop has no rounds")
            example = listed.like if isinstance(listed, Missing) else listed
            item = Missing(cause.cause, undecided=True).standing_for(
                example.example if isinstance(example, ListValue) else None
            )
            spare = self.scope.spare or isinstance(listed, ListValue)
            if spare and not self.scope.unknown:
                self.evaluator.empty_loops.append((loop, self._workings[loop]))
            rounds.append((item, self.scope.inner(keys=(*self.scope.keys, "?"), unknown=cause, spare=spare)))
        self._rounds[loop] = []
        for item, scope in rounds:
            variable = Working(loop.variable.text, Role.LINK, scope, loop.variable.span, lambda: UNKNOWN, value=item)
            variable.uses[self._workings[loop]] = True
            scope.names[loop.variable.text] = variable
            self._rounds[loop].append((item, Body(self.evaluator, loop.body, scope, self._make_block, self._top_level)))
        return listed

    def _family(self, loop: syntax.Loop, name: str, depth: int) -> Value:
        listed = self.evaluator.force(self._workings[loop])
        keys: list[tuple[Value, ...]] = []
        members: list[Value] = []
        gap = listed if isinstance(listed, Missing) else None
        like: Value | None = None
        for key, body in self._rounds.get(loop, []):
            value = self.evaluator.force(body.declared[name]) if name in body.declared else UNKNOWN
            if depth == 1:
                keys.append((key,))
                members.append(value)
                continue
            inner = value.like if isinstance(value, Missing) else value
            gap = gap or (value if isinstance(value, Missing) and not body.scope.spare else None)
            if isinstance(inner, Family):
                keys += [(key, *rest) for rest in inner.keys]
                members += inner.items
                like = inner.like if like is None else like
        family = Family(tuple(members), like, tuple(keys), depth)
        if gap or not (isinstance(listed, ListValue) and listed.items):
            family = Family((), family.example, (), depth)
        return gap.standing_for(family) if gap else family


def plural(body: Body, kind: str, example: Value | None) -> Value:
    """All the inner blocks of a kind. It is missing if a loop that declares some has an unknown list."""
    found = [(block, scope) for block, scope in body.blocks(kind) if scope.spare is body.scope.spare]
    gap = next((scope.unknown for _, scope in found if scope.unknown is not body.scope.unknown), None)
    return gap.standing_for(ListValue((), example)) if gap else ListValue(tuple(block for block, _ in found), example)


def _declares_a_name(statement: syntax.Let | syntax.Block) -> bool:
    """The word after `accept` is a code, which may be accepted for several subjects."""
    return isinstance(statement, syntax.Let) or (bool(statement.name) and statement.kind.text != "accept")


def unlooped(statements: Sequence[syntax.Statement]) -> Iterator[syntax.Statement]:
    for statement in statements:
        yield from unlooped(statement.body) if isinstance(statement, syntax.Loop) else [statement]


def _family_names(loop: syntax.Loop, top_level: bool, depth: int = 1) -> Iterator[tuple[syntax.Word, int, bool]]:
    for statement in loop.body:
        if isinstance(statement, syntax.Loop):
            yield from _family_names(statement, top_level, depth + 1)
        elif isinstance(statement, syntax.Let | syntax.Block) and statement.name and _declares_a_name(statement):
            yield statement.name, depth, top_level or isinstance(statement, syntax.Let)
