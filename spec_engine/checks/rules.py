"""Finding a rule, and applying it in a check."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from attrs import frozen

from spec_engine.checks import packs
from spec_engine.checks.clauses import Provision, doubts_among
from spec_engine.checks.rule_blocks import Rule
from spec_engine.checks.rule_inputs import declared_kind, kind_shown_by
from spec_engine.checks.verdicts import Judgement, Notice, Override
from spec_engine.language import syntax
from spec_engine.language.diagnostics import InputError, closest, suggest
from spec_engine.language.doubts import Doubt
from spec_engine.language.interpreter.bodies import Body
from spec_engine.language.interpreter.evaluator import Evaluator, was_cut_out
from spec_engine.language.kinds import ANYTHING, TEXT, Kind
from spec_engine.language.scopes import Scope
from spec_engine.language.values import UNKNOWN, Function, ListValue, Missing, ObjectValue, Text, Value, unexcused
from spec_engine.language.workings import Role, Working
from spec_engine.model.blocks import refuse_requirements, refuse_unknown_fields


@frozen
class Definition:
    name: str
    syntax: syntax.Rule
    scope: Scope
    """The top level of the spec or the pack that declares it."""


class RuleBook:
    """The spec's own rules, and the shipped ones, each pack in a scope of its own."""

    def __init__(self, evaluator: Evaluator, statements: Sequence[syntax.Statement], scope: Scope) -> None:
        self._evaluator = evaluator
        self._scope = scope
        self.own: dict[str, Definition] = {}
        self.packs_used: dict[str, Scope] = {}
        for rule in (statement for statement in statements if isinstance(statement, syntax.Rule)):
            if earlier := self.own.get(rule.name.text):
                error = InputError(
                    f"the rule `{rule.name.text}` is declared twice",
                    f"it is first declared at {earlier.syntax.span.location}",
                )
                evaluator.report(error, rule.name.span, scope)
            self.own.setdefault(rule.name.text, Definition(rule.name.text, rule, scope))

    def find(self, name: syntax.Word) -> Definition | None:
        """The rule of this name, or None if a syntax error may hide it."""
        if name.text in self.own:
            return self.own[name.text]
        pack = name.text.rpartition(".")[0]
        if pack in packs.pack_files() and (rule := packs.pack_rules(pack).get(name.text)):
            return Definition(name.text, rule, self._pack_scope(pack))
        if not pack and was_cut_out(name.text, self._scope):
            return None
        known = [*self.own, *packs.shipped_rules()]
        within = [rule for rule in known if rule.endswith(f".{name.text}") or rule.startswith(f"{name.text}.")]
        advice = f"did you mean `{within[0]}`?" if within else suggest(name.text, known)
        raise InputError(
            f"there is no rule `{name.text}`", advice or "`mspec rules` lists the shipped rules", name.span
        )

    def _pack_scope(self, pack: str) -> Scope:
        if pack not in self.packs_used:
            scope = Scope(prefix=f"{pack}.")
            self.packs_used[pack] = scope
            Body(self._evaluator, packs.read_pack(pack).statements, scope, lambda *_: UNKNOWN, top_level=True)
        return self.packs_used[pack]


class Check(ObjectValue):
    """A rule applied to inputs. With no `statement`, the inputs are unknown and the rule is only being checked."""

    kind = "check"

    def __init__(self, evaluator: Evaluator, rule: Definition, statement: syntax.Block | None, caller: Scope) -> None:
        self.evaluator = evaluator
        self.rule = rule
        self._statement = statement
        self.label = caller.label((statement.name or statement.kind).text) if statement else rule.name
        self.heading = statement.heading if statement else rule.syntax.name.span
        self.arguments = Body(evaluator, statement.body if statement else (), caller.inside(self.label), self._no_block)
        scope = rule.scope.inside(self.label)
        scope.unknown = caller.unknown
        scope.spare = caller.spare
        self.inputs: dict[str, Working] = {}
        for declared in rule.syntax.inputs:
            if declared.name.text in self.inputs:
                self.arguments.refuse(
                    declared.name, f"the rule has two inputs named `{declared.name.text}`", "rename one"
                )
            self.inputs[declared.name.text] = self._input(declared, scope)
        scope.names.update(self.inputs)
        self.body = Provision(evaluator, Rule, self.label, self.heading, rule.syntax.body, scope)

    def member_names(self) -> Iterable[str]:
        return [*self.lets(), *self.inputs]

    def member(self, name: str) -> Value | None:
        working = self.lets().get(name) or self.inputs.get(name)
        if working is None:
            return UNKNOWN if was_cut_out(name, self.body.body.scope) else None
        value = self.evaluator.force(working)
        if name in self.inputs or self.evaluator.checking:
            return value
        # A study may read a result without judging its check, so refused inputs must withhold the result too.
        uses_before = self.evaluator.count_of_uses()
        refusal = self.body.refusal()
        self.evaluator.set_aside(uses_before)
        return Missing(refusal, undecided=True).standing_for(value) if refusal else value

    def has_default_for(self, name: str) -> bool:
        return name in self.inputs and name not in self.arguments.fields

    def check(self) -> None:
        refuse_unknown_fields(self.arguments, [*self.inputs, "title"], f"the rule `{self.rule.name}`", noun="input")
        refuse_requirements(self.arguments)
        self.arguments.check_lets()
        list(self.arguments.blocks())
        if self._statement and not self._statement.name:
            self.arguments.refuse(
                self._statement.kind, "this check needs a name", f"write `check my_name: {self.rule.name} {{`"
            )
        for working in self.inputs.values():
            self.evaluator.force(working)
        self._title()
        self.body.check()
        for name in self._prescribed():
            if name not in self.inputs:
                advice = suggest(name, self.inputs, "its inputs are")
                self.body.refuse(self.body.model.place_of("prescribed"), f"the rule has no input `{name}`", advice)

    def judge(self) -> Judgement:
        notices: list[Notice | Doubt] = []
        requirements = self.body.judge(notices)
        if not self.body.body.scope.unknown:
            self.body.body.scope.untaken = all(requirement.verdict == "not_applicable" for requirement in requirements)
        results = {name: self.evaluator.force(working) for name, working in self.lets().items()}
        return Judgement(
            name=self.label,
            kind="check",
            title=self._title() or self.body.text("title"),
            requirements=tuple(requirements),
            notices=tuple(one for one in notices if isinstance(one, Notice)),
            doubts=doubts_among(notices, requirements),
            source=self.body.text("source"),
            edition=self.body.text("edition"),
            subjects=tuple(working.value for working in self.inputs.values() if isinstance(working.value, ObjectValue)),
            exhibits=self.body.exhibits,
            rule=self.rule.name,
            shipped=self.rule.syntax.span.source.shipped,
            rule_title=self.body.text("title"),
            inputs=tuple(self.inputs.values()),
            overrides=tuple(self._overrides()),
            results={name: value for name, value in results.items() if not isinstance(value, Function)},
        )

    def lets(self) -> dict[str, Working]:
        """The rule's own `let`s, which are the check's results."""
        return {
            name: working for name, working in self.body.body.declared.items() if name in self.body.body.scope.names
        }

    def _title(self) -> str:
        if "title" not in self.arguments.fields or "title" in self.inputs:
            return ""
        title = self.evaluator.evaluate_as(TEXT, "`title`", self.arguments.fields["title"].value, self.arguments.scope)
        return title.value if isinstance(title, Text) else ""

    def _no_block(self, statement: syntax.Block, scope: Scope) -> Value:
        self.arguments.refuse(
            statement.kind, "a check holds only the inputs of its rule", "close its brace above this block"
        )
        return UNKNOWN

    def _input(self, declared: syntax.Input, scope: Scope) -> Working:
        """The working of one input: from the check's argument, or else from the rule's default."""
        given = self.arguments.fields.get(declared.name.text)
        expression = given.value if given else declared.default
        return Working(
            name=f"{self.label}.{declared.name.text}",
            role=Role.INPUT if given else Role.DEFAULT,
            scope=self.arguments.scope if given else scope,
            span=given.name.span if given else declared.span,
            compute=partial(self._input_value, declared, scope),
            formula=expression.span if expression else None,
            expression=expression,
        )

    def _prescribed(self) -> list[str]:
        names = self.body.member("prescribed")
        if not isinstance(names, ListValue):
            return list(self.inputs)
        return [name.value for name in names.items if isinstance(name, Text)]

    def _overrides(self) -> Iterator[Override]:
        scope = self.body.body.scope.inner(untaken=True, spare=True)
        prescribed = self._prescribed()
        for declared in self.rule.syntax.inputs:
            name = declared.name.text
            if declared.default and name in self.arguments.fields:
                default = self.evaluator.define(name, Role.LINK, declared.span, declared.default, scope)
                given = self.evaluator.force(self.inputs[name])
                yield Override(
                    name=name, given=given, default=self.evaluator.force(default), is_prescribed=name in prescribed
                )

    def _input_value(self, declared: syntax.Input, scope: Scope) -> Value:
        name = declared.name.text
        evaluator = self.evaluator
        kind = self._kind(declared, scope)
        given = self.arguments.fields.get(name)
        if given:
            value = evaluator.evaluate_as(kind, f"`{name}`", given.value, self.arguments.scope)
            if isinstance(value, ListValue) and value.example is None and declared.default and not declared.kind:
                return kind_shown_by(evaluator.evaluate(declared.default, scope)).conform(value, name)
            return unexcused(value) if self.rule.syntax.span.source.shipped else value
        if declared.default:
            value = evaluator.evaluate_as(kind, f"`{name}`", declared.default, scope)
            if self._statement is None:
                return UNKNOWN.standing_for(kind.example())
            if isinstance(value, Missing) and isinstance(declared.default, syntax.Constant):
                return Missing(
                    f"`{name}` is not given to `{self.label}` ({self.heading.location})", value.like, left_out=True
                )
            return value
        # An argument that is misspelt or broken has an error of its own.
        strangers = (written for written in self.arguments.fields if written not in self.inputs)
        excused = was_cut_out(name, self.arguments.scope) or any(
            closest(written, self.inputs) == name for written in strangers
        )
        if self._statement and not excused:
            error = InputError(f"`{self.label}` gives the rule no `{name}`", f"add `{name} = …`, {kind.noun}")
            evaluator.report(error, self.heading, self.arguments.scope)
        return UNKNOWN.standing_for(kind.example())

    def _kind(self, declared: syntax.Input, scope: Scope) -> Kind:
        try:
            if declared.kind:
                return declared_kind(declared.kind)
            if declared.default is None:
                raise InputError(
                    f"the input `{declared.name.text}` needs a kind or a default",
                    f"write `{declared.name.text}: length`, say",
                )
        except InputError as error:
            self.evaluator.report(error, declared.span, scope)
            return ANYTHING
        if not self.evaluator.checking:
            # The argument's kind was checked before the run, so a default that is not used need not be worked out.
            return ANYTHING
        return kind_shown_by(self.evaluator.evaluate(declared.default, scope))


def judgement_of(block: Check | Provision) -> Judgement:
    if isinstance(block, Check):
        return block.judge()
    notices: list[Notice | Doubt] = []
    requirements = tuple(block.judge(notices))
    title, source, edition = (block.text(name) for name in ("title", "source", "edition"))
    return Judgement(
        name=block.label,
        kind="constraint",
        title=title,
        source=source,
        edition=edition,
        requirements=requirements,
        notices=tuple(one for one in notices if isinstance(one, Notice)),
        doubts=doubts_among(notices, requirements),
        exhibits=block.exhibits,
    )
