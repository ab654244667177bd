"""A study's `record` block, whose fields have names of the author's own."""

from collections.abc import Iterable

from spec_engine.language import syntax
from spec_engine.language.diagnostics import InputError
from spec_engine.language.functions.lists import flattened
from spec_engine.language.interpreter.bodies import Body
from spec_engine.language.interpreter.evaluator import Evaluator
from spec_engine.language.scopes import Scope
from spec_engine.language.values import UNKNOWN, CurveValue, Function, Missing, ObjectValue, Shape, Table, Value, noun
from spec_engine.language.workings import Role


class Recorded(ObjectValue):
    kind = "record"

    def __init__(self, evaluator: Evaluator, statement: syntax.Block, scope: Scope) -> None:
        self.label = scope.label("record")
        self.evaluator = evaluator
        self.body = Body(evaluator, statement.body, scope.inside(self.label), self._no_block)
        self.workings = {
            name: evaluator.define(f"{self.label}.{name}", Role.FIELD, field.name.span, field.value, self.body.scope)
            for name, field in self.body.fields.items()
        }

    def member_names(self) -> Iterable[str]:
        return self.workings

    def member(self, name: str) -> Value | None:
        return self.evaluator.force(self.workings[name]) if name in self.workings else None

    def check(self) -> None:
        self.body.check_lets()
        list(self.body.blocks())
        for entry in self.body.entries(lambda statement: isinstance(statement, syntax.Require)):
            self.body.refuse(entry.statement, "a `require` belongs in a constraint", "name that in `checks`")
        for working in self.workings.values():
            for item in flattened([self.evaluator.force(working)]):
                example = item.like if isinstance(item, Missing) else item
                if isinstance(example, CurveValue | Shape | Function | Table):
                    error = InputError(f"a table's cell cannot hold {noun(example)}", "record one figure of it")
                    self.evaluator.report(error, working.formula or working.span, working.scope)

    def _no_block(self, statement: syntax.Block, _: Scope) -> Value:
        self.body.refuse(statement.kind, "`record` holds only names and values", "write `heel = pose.heel`")
        return UNKNOWN
