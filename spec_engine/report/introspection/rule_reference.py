"""`mspec rules`, made from the text of the shipped rule packs."""

from collections.abc import Iterable, Iterator, Sequence

from spec_engine.checks import packs
from spec_engine.language import syntax
from spec_engine.language.diagnostics import InputError, suggest
from spec_engine.report.introspection.layout import titled_list


def describe_rules(name: str | None) -> str:
    """One rule in full, or a list of those in a pack, or of them all."""
    rules = packs.shipped_rules()
    if name in rules:
        return "\n".join(_describe_rule(name, rules[name]))
    rows = [(own, about_rule(rule.body)) for own, rule in rules.items() if name is None or own.startswith(f"{name}.")]
    if not rows:
        raise InputError(f"there is no rule `{name}`", suggest(name or "", rules, "the rules are"))
    return "\n".join(titled_list("Shipped rules", rows)).strip()


def written_field(body: Iterable[syntax.Statement], name: str) -> str:
    """A field's text, or its formula as it is written. It is empty if the body has no such field."""
    for statement in body:
        if isinstance(statement, syntax.Field) and statement.name.text == name:
            value = statement.value
            return value.value if isinstance(value, syntax.TextLiteral) else _on_one_line(value.span.text)
    return ""


def about_rule(body: Sequence[syntax.Statement]) -> str:
    """The title of a rule or a clause, with its source, edition and basis."""
    title = written_field(body, "title")
    origin = [written_field(body, name) for name in ("source", "edition", "basis")]
    return f"{title} ({', '.join(filter(None, origin))})" if any(origin) else title


def _describe_rule(name: str, rule: syntax.Rule) -> Iterator[str]:
    yield name
    yield about_rule(rule.body)
    yield f"Written in {rule.span.location}"
    inputs = []
    for declared in rule.inputs:
        kind_and_default = declared.span.text[len(declared.name.text) :].lstrip(": ")
        inputs.append((declared.name.text, kind_and_default))
    yield from titled_list("Inputs", inputs)
    results = [
        (statement.name.text, _on_one_line(statement.value.span.text))
        for statement in rule.body
        if isinstance(statement, syntax.Let) and statement.parameters is None
    ]
    yield from titled_list("Results", results)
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
        elif in_clause and _decides(statement):
            yield f"      {_on_one_line(statement.span.text)}"


def _decides(statement: syntax.Statement) -> bool:
    return isinstance(statement, syntax.Require | syntax.Let) or statement.span.text.startswith("applies")


def _on_one_line(text: str) -> str:
    return " ".join(text.split())
