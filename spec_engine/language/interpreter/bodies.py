"""The statements between two braces, or of a whole spec, with their names declared and their loops unrolled."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from attrs import frozen

from spec_engine.language import limits, syntax
from spec_engine.language.diagnostics import InputError
from spec_engine.language.interpreter.calls import UserFunction, try_function
from spec_engine.language.interpreter.evaluator import Evaluator
from spec_engine.language.interpreter.families import example_item, key_labels, loop_items
from spec_engine.language.interpreter.trials import first_with_too_many_calls
from spec_engine.language.scopes import Scope
from spec_engine.language.values import UNKNOWN, Family, ListValue, Missing, Value, value_or_like
from spec_engine.language.workings import Role, Working

BlockMaker = Callable[[syntax.Block, Scope], Value]
# Blocks that need no name, and whose kind a spec may also use as a name of its own.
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
    """Statements, with a working declared for each. None is evaluated until something asks for it."""

    def __init__(
        self,
        evaluator: Evaluator,
        statements: Sequence[syntax.Statement],
        scope: Scope,
        make_block: BlockMaker,
        top_level: bool = False,
    ) -> None:
        self.evaluator = evaluator
        self.statements = statements
        self.scope = scope
        self._make_block = make_block
        self._top_level = top_level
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
        """Each block of this kind, or of any, with the scope in which it is declared."""

        def is_wanted(statement: syntax.Statement) -> bool:
            return isinstance(statement, syntax.Block) and kind in (None, statement.kind.text)

        for entry in self.entries(is_wanted):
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
        is_nested = not self._top_level or bool(self.scope.keys)
        match statement:
            case syntax.BrokenStatement():
                self.scope.broken_text += f" {statement.text}"
            case syntax.Field():
                self._declare_field(statement)
            case syntax.Let():
                self._workings[statement] = self._let(statement)
                self._name(statement.name, self._workings[statement], visible=True)
            case syntax.Block():
                self._declare_block(statement)
            case syntax.Loop():
                self._declare_loop(statement)
            case syntax.Import() if is_nested:
                message = "an `import` belongs at the top level of a file or of a rule"
                self.refuse(statement, message, "move it out of the braces")
            case syntax.Rule() if is_nested:
                self.refuse(statement, "a `rule` belongs at the top level of a file", "move it out of the braces")

    def _declare_block(self, block: syntax.Block) -> None:
        name = block.name or block.kind
        make = partial(self._make_block, block, self.scope)
        working = Working.link(self.scope.label(name.text), make, self.scope, block.heading)
        self._workings[block] = working
        if _declares_a_name(block) or not self._top_level or name.text == "project":
            self._name(name, working, visible=self._top_level, unique=bool(block.name))

    def _declare_loop(self, loop: syntax.Loop) -> None:
        """Declare the loop, and a family for each name that is declared in it."""
        self._workings[loop] = Working(
            name=self.scope.label(f"for {loop.variable.text}"),
            role=Role.LINK,
            scope=self.scope,
            span=loop.items.span,
            compute=partial(self._unroll, loop),
            formula=loop.items.span,
        )
        for name, depth, visible in _family_names(loop, self._top_level):
            gather = partial(self._family, loop, name.text, depth)
            self._name(name, Working.link(self.scope.label(name.text), gather, self.scope, name.span), visible)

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
        return Working.link(label, partial(UserFunction, let.name.text, let, self.scope), scope, let.name.span)

    def _name(self, name: syntax.Word, working: Working, visible: bool, unique: bool = True) -> None:
        """Give a working its name. A bare name reaches it if it is `visible`, and otherwise only a dot does.

        A block that goes by its kind, for want of a name, need not be `unique`.
        """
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
        """Make a body for each round of the loop, and give the list that it goes through."""
        try:
            listed = loop_items(self.evaluator.evaluate(loop.items, self.scope), loop.items.span)
        except InputError as error:
            listed = self.evaluator.report(error, loop.items.span, self.scope)
        if isinstance(listed, ListValue) and listed.items:
            rounds = self._real_rounds(loop, listed.items)
        else:
            rounds = [self._unknown_round(loop, listed)]
        self._rounds[loop] = []
        for item, scope in rounds:
            variable = Working.holding(loop.variable.text, item, scope, loop.variable.span)
            variable.uses[self._workings[loop]] = True
            scope.names[loop.variable.text] = variable
            body = Body(self.evaluator, loop.body, scope, self._make_block, top_level=self._top_level)
            self._rounds[loop].append((item, body))
        return listed

    def _real_rounds(self, loop: syntax.Loop, items: Sequence[Value]) -> list[tuple[Value, Scope]]:
        self.evaluator.spend(limits.STEPS_FOR_A_NAME * len(items) * (1 + len(loop.body)), loop.items.span)
        self.evaluator.filled_loops.add(loop)
        scopes = [self.scope.inner(keys=(*self.scope.keys, label)) for label in key_labels(items)]
        return list(zip(items, scopes, strict=True))

    def _unknown_round(self, loop: syntax.Loop, listed: ListValue | Missing) -> tuple[Value, Scope]:
        """The one round of a loop over an empty or a missing list, so that its statements are checked and not lost."""
        cause = listed if isinstance(listed, Missing) else Missing("the loop has no rounds")
        item = Missing(cause.cause, undecided=True).standing_for(example_item(listed))
        spare = self.scope.spare or isinstance(listed, ListValue)
        if spare and not self.scope.unknown:
            self.evaluator.empty_loops.append((loop, self._workings[loop]))
        return item, self.scope.inner(keys=(*self.scope.keys, "?"), unknown=cause, spare=spare)

    def _family(self, loop: syntax.Loop, name: str, depth: int) -> Value:
        """All that `name` means in the rounds of the loop. It is declared `depth` loops deep, counting this one."""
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
            if gap is None and isinstance(value, Missing) and not body.scope.spare:
                gap = value
            inner = value_or_like(value)
            if isinstance(inner, Family):
                keys += [(key, *rest) for rest in inner.keys]
                members += inner.items
                if like is None:
                    like = inner.like
        family = Family(items=tuple(members), like=like, keys=tuple(keys), depth=depth)
        has_rounds = isinstance(listed, ListValue) and listed.items
        if gap or not has_rounds:
            family = Family(items=(), like=family.example, depth=depth)
        return gap.standing_for(family) if gap else family


def plural(body: Body, kind: str, example: Value | None) -> Value:
    """All the inner blocks of a kind. It is missing if a loop that declares some has an unknown list."""
    found = [(block, scope) for block, scope in body.blocks(kind) if scope.spare is body.scope.spare]
    gap = next((scope.unknown for _, scope in found if scope.unknown is not body.scope.unknown), None)
    if gap:
        return gap.standing_for(ListValue((), example))
    return ListValue(tuple(block for block, _ in found), example)


def _declares_a_name(statement: syntax.Let | syntax.Block) -> bool:
    """Whether it names something. The word after `accept` is a code, which may be accepted for several subjects."""
    return isinstance(statement, syntax.Let) or (bool(statement.name) and statement.kind.text != "accept")


def unlooped(statements: Sequence[syntax.Statement]) -> Iterator[syntax.Statement]:
    """The statements, with each loop replaced by those in it."""
    for statement in statements:
        if isinstance(statement, syntax.Loop):
            yield from unlooped(statement.body)
        else:
            yield statement


def _family_names(loop: syntax.Loop, top_level: bool, depth: int = 1) -> Iterator[tuple[syntax.Word, int, bool]]:
    """Each name that is declared in the loop, how many loops deep, and whether a bare name reaches it."""
    for statement in loop.body:
        if isinstance(statement, syntax.Loop):
            yield from _family_names(statement, top_level, depth + 1)
        elif isinstance(statement, syntax.Let | syntax.Block) and statement.name and _declares_a_name(statement):
            yield statement.name, depth, top_level or isinstance(statement, syntax.Let)
