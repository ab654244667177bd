"""What the heading of a top-level block names, and what to say where it names nothing."""

from spec_engine.language import syntax
from spec_engine.language.diagnostics import (
    InputError,
    joined,
    suggest,
    with_article,
)
from spec_engine.marine.analysis_types import analysis_types
from spec_engine.marine.block_types import TOP_LEVEL, TYPED_FORMS, holders_of
from spec_engine.model.fields import Model

_KEYWORDS = [*TOP_LEVEL, "analysis", "check", "constraint", "sweep", "limit", "accept"]


def class_of(statement: syntax.Block) -> type[Model]:
    keyword = statement.kind.text
    written = statement.type
    forms = {cls.variant: cls for cls in TYPED_FORMS.get(keyword, ())}
    if not written or not forms:
        return TOP_LEVEL[keyword]
    if written.text not in forms:
        advice = suggest(written.text, forms, "leave the type out, or use one of")
        raise InputError(f"there is no type `{written.text}` of {keyword}", advice, written.span)
    return forms[written.text]


def type_of(statement: syntax.Block, noun: str, example: str) -> syntax.Word:
    if statement.type is None:
        keyword = statement.kind.text
        name = statement.name.text if statement.name else "my_name"
        raise InputError(
            f"this {keyword} names no {noun}", f"write `{keyword} {name}: {example} {{`, say", statement.heading
        )
    return statement.type


def advice_on_keyword(keyword: str) -> str:
    holders = holders_of(keyword)
    if keyword in ("clause", "warn", "assume", "reserve"):
        holders += ["rule", "constraint"]
    if keyword in ("vary", "record"):
        holders += ["sweep", "limit"]
    if holders:
        return f"it belongs inside {joined([with_article(holder) for holder in holders])}"
    if keyword in analysis_types():
        return f"write `analysis my_name: {keyword} {{`"
    return suggest(keyword, [*_KEYWORDS, "rule"], "the kinds are")
