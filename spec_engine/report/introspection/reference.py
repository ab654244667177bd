"""`mspec describe`, made from the definitions."""

import inspect
import textwrap
from collections.abc import Iterator
from pathlib import Path

from spec_engine.analyses.base import Analysis, ResultsOf, ResultSpec, result_specs
from spec_engine.checks import drawings, listings, load_line_mark, rule_blocks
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
from spec_engine.report.introspection.layout import WIDTH, titled_list
from spec_engine.reservations.accepting import Accept
from spec_engine.reservations.codes import CODES
from spec_engine.studies import fields as studies

_LONGEST_NOUN = 80
"""A table whose columns take more than this to list is described by its title alone."""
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
    """What there is to say of a block, an analysis, a function or a topic. With no name, a list of them all."""
    if name is None:
        return _overview()
    if name == "analysis":
        return "\n".join(_analysis_list()).strip()
    if classes := _classes_called(name):
        return "\n\n".join("\n".join(_describe_block(cls)) for cls in classes)
    if name == "check":
        return _CHECK
    if name == "reservations":
        rows = [(own, f"{code.when} {code.advice}") for own, code in CODES.items()]
        return "\n".join([textwrap.fill(_RESERVATIONS, WIDTH), *titled_list("Codes", rows)])
    if name == "units":
        plain, prefixed, prefixes = unit_names()
        rows = [("Plain", " ".join(plain)), ("With prefixes", " ".join(prefixed)), ("Prefixes", " ".join(prefixes))]
        return "\n".join(titled_list("Units", rows))
    functions = built_in_functions()
    if name == "functions":
        return "\n".join(map(_function_entry, functions.values()))
    if name in functions:
        return _describe_function(functions[name])
    known = [*block_classes(), *JUDGING, *analysis_types(), *functions, "units", "functions", "reservations"]
    raise InputError(
        f"there is nothing called `{name}` to describe", suggest(name, known) or "`mspec describe` lists what there is"
    )


def _classes_called(name: str) -> list[type[Model]]:
    """The class of a block, an analysis or a typed form. Only blocks inside analyses can share a name."""
    if cls := (block_classes() | JUDGING).get(name) or find_analysis(name):
        return [cls]
    for form in typed_forms():
        if form.variant == name:
            return [form]
    return inner_to_analyses().get(name, [])


def _function_entry(function: BuiltIn | Given) -> str:
    text = textwrap.indent(textwrap.fill(function.help, WIDTH - 4), "    ")
    return f"{function.signature}\n{text}"


def _describe_function(function: BuiltIn | Given) -> str:
    parameters = getattr(function, "parameters", None) or ()
    rows = [(parameter.name, parameter.kind.noun) for parameter in parameters]
    return "\n".join([function.signature, function.help, *titled_list("Takes", rows)])


def typed_forms() -> list[type[Model]]:
    """The classes of the blocks that are written with a type after their name, at the top level or inside another."""
    forms = [form for variants in TYPED_FORMS.values() for form in variants]
    for cls in block_classes().values():
        for spec in inner_specs(cls).values():
            forms += spec.variants
    return forms


def inner_to_analyses() -> dict[str, list[type[Model]]]:
    """The classes of the blocks that go inside built-in analyses, at any depth, by their keyword."""
    classes: list[type[Model]] = [cls for cls in map(find_analysis, BUILT_IN) if cls]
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


def _analysis_list() -> list[str]:
    return titled_list("Analysis types", [(name, help_of(find_analysis(name))) for name in analysis_types()])


def _overview() -> str:
    inner = {name: cls for name, cls in block_classes().items() if name not in TOP_LEVEL}
    lines = [
        *titled_list("Blocks", [(name, help_of(cls)) for name, cls in TOP_LEVEL.items()]),
        *titled_list("Inner blocks", [(name, help_of(cls)) for name, cls in inner.items()]),
        *_analysis_list(),
        *titled_list("Judging", [("check", _CHECK), *((name, help_of(cls)) for name, cls in JUDGING.items())]),
        *titled_list(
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


def help_of(cls: type | None) -> str:
    """A class's docstring, on one line."""
    return " ".join((inspect.getdoc(cls) or "").split())


def _describe_block(cls: type[Model]) -> Iterator[str]:
    yield textwrap.fill(f"{cls.variant or cls.keyword}: {help_of(cls)}", WIDTH)
    if holders := holders_of(cls.keyword):
        yield f"It goes inside: {', '.join(holders)}."
    if not cls.variant:
        forms = [form for form in typed_forms() if form.keyword == cls.keyword]
        yield from titled_list("Types", [(form.variant, help_of(form)) for form in forms])
    yield from titled_list("Fields", [(name, field_text(spec)) for name, spec in field_specs(cls).items()])
    yield from titled_list(
        "Inner blocks",
        [(spec.cls.keyword, f"{help_of(spec.cls)} Reached as `{name}`.") for name, spec in inner_specs(cls).items()],
    )
    if issubclass(cls, Analysis):
        yield from _result_lists(cls.results)
        yield from ("", "Method", textwrap.fill(cls.method, WIDTH, initial_indent="  ", subsequent_indent="  "))


def _result_lists(results: type) -> Iterator[str]:
    """An analysis's results, and then each set of results that lies inside them."""
    sets = [ResultsOf(results, "")]
    for held in sets:
        specs = result_specs(held.cls)
        title = f"Results of each {held.keyword}" if held.keyword else "Results"
        yield from titled_list(title, [(name, result_text(spec)) for name, spec in specs.items()])
        for spec in specs.values():
            kind = getattr(spec.kind, "item", spec.kind)
            if isinstance(kind, ResultsOf) and kind not in sets and kind.keyword not in analysis_types():
                sets.append(kind)


def result_text(spec: ResultSpec) -> str:
    """A sentence on what a result is."""
    kind = spec.kind
    if isinstance(kind, ResultsOf) and kind.keyword in analysis_types():
        return f"{spec.title}: see `mspec describe {kind.keyword}`."
    if isinstance(kind, TableOf) and len(kind.noun) >= _LONGEST_NOUN:
        return f"{spec.title}."
    return f"{spec.title}: {kind.noun}."


def field_text(spec: FieldSpec) -> str:
    """A field's help, its kind, and its default or that it is required."""
    need = "Required." if spec.required else ""
    if spec.default:
        default = spec.default_text or show(spec.kind.to_value(spec.default(None), ""))
        need = f"Default: {default}."
    noun = spec.kind.noun
    return f"{spec.help} {noun[0].upper()}{noun[1:]}. {need}"
