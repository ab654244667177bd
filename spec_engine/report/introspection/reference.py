"""`mspec describe` and `mspec rules`, made from the definitions."""

import inspect
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from spec_engine.analyses.base import Analysis, ResultsOf, ResultSpec, result_specs
from spec_engine.checks import drawings, listings, load_line_mark, packs, rule_blocks
from spec_engine.language import syntax
from spec_engine.language.diagnostics import InputError, suggest
from spec_engine.language.display import show
from spec_engine.language.functions.built_in import BuiltIn, Given
from spec_engine.language.table_kinds import TableOf
from spec_engine.language.units import unit_names
from spec_engine.marine.analysis_types import BUILT_IN, analysis_types, find_analysis
from spec_engine.marine.block_types import TOP_LEVEL, TYPED_FORMS, block_classes, holders_of
from spec_engine.marine.functions import built_ins
from spec_engine.model.fields import FieldSpec, Model, field_specs, inner_specs
from spec_engine.readers.files import Files
from spec_engine.readers.input_store import InputStore
from spec_engine.reservations.accepting import Accept
from spec_engine.reservations.codes import CODES
from spec_engine.studies import fields as studies

_WIDTH = 100
JUDGING: dict[str, type[Model]] = {
    cls.keyword: cls
    for cls in (
        rule_blocks.Constraint,
        rule_blocks.Rule,
        rule_blocks.Clause,
        rule_blocks.Warn,
        rule_blocks.Assume,
        rule_blocks.Reserve,
        Accept,
        rule_blocks.Refuse,
        rule_blocks.DraughtLimit,
        drawings.CurvePlot,
        drawings.Trace,
        load_line_mark.LoadLineMark,
        listings.FigureList,
        listings.Figure,
        listings.ColumnGrid,
        listings.Column,
        studies.Sweep,
        studies.Limit,
        studies.Vary,
        studies.Recording,
    )
}
_CHECK = "`check name: rule { input = … }` applies a rule. `mspec rules` lists the shipped rules."
_RESERVATIONS = (
    "A reservation is a doubt that could turn a pass into a fail. Mend the model, or close it with "
    '`accept CODE { reason = "…", by = "…" }`. With --strict, nothing passes over one that is open.'
)


def describe(name: str | None) -> str:
    functions = built_in_functions()
    if name is None or name == "analysis":
        return _overview(analyses_only=name is not None)
    if cls := (block_classes() | JUDGING).get(name) or find_analysis(name):
        return "\n".join(_describe_block(cls))
    if variants := [cls for cls in typed_forms() if name == cls.variant]:
        return "\n".join(_describe_block(variants[0]))
    if inner := inner_to_analyses().get(name):
        return "\n\n".join("\n".join(_describe_block(cls)) for cls in inner)
    if name == "check":
        return _CHECK
    if name == "reservations":
        rows = [(name, f"{code.when} {code.advice}") for name, code in CODES.items()]
        return "\n".join([textwrap.fill(_RESERVATIONS, _WIDTH), *_table("Codes", rows)])
    if name == "units":
        plain, prefixed, prefixes = unit_names()
        return "\n".join(
            _table(
                "Units",
                [("Plain", " ".join(plain)), ("With prefixes", " ".join(prefixed)), ("Prefixes", " ".join(prefixes))],
            )
        )
    if name == "functions":
        helps = (textwrap.indent(textwrap.fill(function.help, _WIDTH - 4), "    ") for function in functions.values())
        return "\n".join(
            f"{function.signature}\n{text}" for function, text in zip(functions.values(), helps, strict=True)
        )
    if function := functions.get(name):
        parameters = [
            (parameter.name, parameter.kind.noun) for parameter in getattr(function, "parameters", None) or ()
        ]
        return "\n".join([function.signature, function.help, *_table("Takes", parameters)])
    known = [*block_classes(), *JUDGING, *analysis_types(), *functions, "units", "functions", "reservations"]
    raise InputError(
        f"there is nothing called `{name}` to describe", suggest(name, known) or "`mspec describe` lists what there is"
    )


def typed_forms() -> list[type[Model]]:
    inside = (spec.variants for cls in block_classes().values() for spec in inner_specs(cls).values())
    return [variant for variants in (*TYPED_FORMS.values(), *inside) for variant in variants]


def inner_to_analyses() -> dict[str, list[type[Model]]]:
    classes: list[type[Model]] = [one for one in map(find_analysis, BUILT_IN) if one]
    found: dict[str, list[type[Model]]] = {}
    for cls in classes:
        for spec in inner_specs(cls).values():
            if spec.cls not in classes:
                classes.append(spec.cls)
                found.setdefault(spec.cls.keyword, []).append(spec.cls)
    return found


def built_in_functions() -> dict[str, BuiltIn | Given]:
    everything = built_ins(InputStore(Files(Path())))
    return {name: value for name, value in everything.items() if isinstance(value, BuiltIn | Given)}


def _overview(analyses_only: bool) -> str:
    analyses = _table("Analysis types", [(name, help_of(find_analysis(name))) for name in analysis_types()])
    if analyses_only:
        return "\n".join(analyses).strip()
    inner = {name: cls for name, cls in block_classes().items() if name not in TOP_LEVEL}
    lines = [
        *_table("Blocks", [(name, help_of(cls)) for name, cls in TOP_LEVEL.items()]),
        *_table("Inner blocks", [(name, help_of(cls)) for name, cls in inner.items()]),
        *analyses,
        *_table("Judging", [("check", _CHECK), *((name, help_of(cls)) for name, cls in JUDGING.items())]),
        *_table(
            "Also",
            [
                ("functions", "The built-in functions and shapes."),
                ("units", "The units."),
                ("reservations", "The codes of the doubts that could turn a pass."),
                ("corrections", "The results that each release has corrected."),
                ("everything", "All of it, as Markdown."),
            ],
        ),
    ]
    return "\n".join(lines).strip()


def help_of(cls: Any) -> str:
    return " ".join((inspect.getdoc(cls) or "").split())


def _describe_block(cls: type[Model]) -> Iterator[str]:
    yield textwrap.fill(f"{cls.variant or cls.keyword}: {help_of(cls)}", _WIDTH)
    if holders := holders_of(cls.keyword):
        yield f"It goes inside: {', '.join(holders)}."
    yield from _table(
        "Types",
        [(one.variant, help_of(one)) for one in typed_forms() if one.keyword == cls.keyword and not cls.variant],
    )
    yield from _table("Fields", [(name, field_text(spec)) for name, spec in field_specs(cls).items()])
    yield from _table(
        "Inner blocks",
        [(spec.cls.keyword, f"{help_of(spec.cls)} Reached as `{name}`.") for name, spec in inner_specs(cls).items()],
    )
    if issubclass(cls, Analysis):
        sets = [ResultsOf(cls.results, "")]
        for held in sets:
            specs = result_specs(held.cls)
            title = f"Results of each {held.keyword}" if held.keyword else "Results"
            yield from _table(title, [(name, result_text(spec)) for name, spec in specs.items()])
            for spec in specs.values():
                kind = getattr(spec.kind, "item", spec.kind)
                if isinstance(kind, ResultsOf) and kind not in sets and kind.keyword not in analysis_types():
                    sets.append(kind)
        yield from ("", "Method", textwrap.fill(cls.method, _WIDTH, initial_indent="  ", subsequent_indent="  "))


def result_text(spec: ResultSpec) -> str:
    kind = spec.kind
    if isinstance(kind, ResultsOf) and kind.keyword in analysis_types():
        return f"{spec.title}: see `mspec describe {kind.keyword}`."
    return f"{spec.title}." if isinstance(kind, TableOf) and len(kind.noun) >= 80 else f"{spec.title}: {kind.noun}."


def field_text(spec: FieldSpec) -> str:
    need = "Required." if spec.required else ""
    if spec.default:
        need = f"Default: {spec.default_text or show(spec.kind.to_value(spec.default(None), ''))}."
    return f"{spec.help} {spec.kind.noun[0].upper()}{spec.kind.noun[1:]}. {need}"


def _table(title: str, rows: Sequence[tuple[str, str]]) -> list[str]:
    width = max((len(name) for name, _ in rows), default=0) + 4
    lines = [
        textwrap.fill(
            text.strip() or "-", _WIDTH, initial_indent=f"  {name}".ljust(width), subsequent_indent=" " * width
        )
        for name, text in rows
    ]
    return ["", title, *lines] if rows else []


def describe_rules(name: str | None) -> str:
    rules = packs.shipped_rules()
    if name in rules:
        return "\n".join(_describe_rule(name, rules[name]))
    chosen = {own: rule for own, rule in rules.items() if name is None or own.startswith(f"{name}.")}
    if not chosen:
        raise InputError(f"there is no rule `{name}`", suggest(name or "", rules, "the rules are"))
    return "\n".join(_table("Shipped rules", [(own, about_rule(rule.body)) for own, rule in chosen.items()])).strip()


def written_field(body: Iterable[syntax.Statement], name: str) -> str:
    values = (s.value for s in body if isinstance(s, syntax.Field) and s.name.text == name)
    return next(
        (
            value.value if isinstance(value, syntax.TextLiteral) else " ".join(value.span.text.split())
            for value in values
        ),
        "",
    )


def about_rule(body: Sequence[syntax.Statement]) -> str:
    source = ", ".join(filter(None, (written_field(body, name) for name in ("source", "edition", "basis"))))
    return written_field(body, "title") + (f" ({source})" if source else "")


def _describe_rule(name: str, rule: syntax.Rule) -> Iterator[str]:
    yield from (name, about_rule(rule.body), f"Written in {rule.span.location}")
    yield from _table(
        "Inputs",
        [(declared.name.text, declared.span.text[len(declared.name.text) :].lstrip(": ")) for declared in rule.inputs],
    )
    yield from _table(
        "Results",
        [
            (s.name.text, " ".join(s.value.span.text.split()))
            for s in rule.body
            if isinstance(s, syntax.Let) and s.parameters is None
        ],
    )
    if applies := written_field(rule.body, "applies"):
        yield from ("", f"Applies when {applies}")
    yield from ("", "Clauses")
    yield from _clause_lines(rule.body)


def _clause_lines(body: Sequence[syntax.Statement], in_clause: bool = False) -> Iterator[str]:
    for statement in body:
        if isinstance(statement, syntax.Block) and statement.kind.text == "clause" and statement.name:
            yield f"  {statement.name.text}  {about_rule(statement.body)}"
            yield from _clause_lines(statement.body, in_clause=True)
        elif isinstance(statement, syntax.Loop):
            yield from _clause_lines(statement.body, in_clause)
        elif in_clause and (
            isinstance(statement, syntax.Require | syntax.Let) or statement.span.text.startswith("applies")
        ):
            yield f"      {' '.join(statement.span.text.split())}"
