"""The manual's reference page."""

import re
from collections.abc import Iterator, Sequence

from spec_engine.checks import packs
from spec_engine.language import syntax
from spec_engine.marine.analysis_types import BUILT_IN
from spec_engine.marine.block_types import block_classes
from spec_engine.report.introspection.reference import JUDGING, describe, inner_to_analyses, typed_forms
from spec_engine.report.introspection.rule_reference import written_field


def whole_reference() -> str:
    """All that `mspec describe` can say, as Markdown for the manual."""
    blocks = [*block_classes(), *(cls.variant for cls in typed_forms()), *inner_to_analyses()]
    return "\n".join(
        [
            "# Reference\n\n`mspec describe everything` makes this page from the definitions.\n",
            "[Blocks](#blocks) · [Analyses](#analyses) · [Rules and studies](#rules-and-studies) · "
            "[Reservations](#reservations) · [Functions and units](#functions-and-units) · "
            "[Shipped rules](#shipped-rules)\n",
            "## Blocks\n",
            *(_section(name, describe(name)) for name in blocks),
            "## Analyses\n",
            *(_section(name, describe(name)) for name in BUILT_IN),
            "## Rules and studies\n",
            *(_section(name, describe(name)) for name in JUDGING),
            f"## Reservations\n\n```text\n{describe('reservations')}\n```\n",
            "## Functions and units\n",
            *(_section(name, describe(name).strip()) for name in ("functions", "units")),
            "## Shipped rules\n",
            "A figure is *confirmed* if the legal text has it, or two public sources agree on it. "
            "`mspec rules NAME` has each clause's.\n",
            "| Rule | Source | Edition | Basis of its clauses |\n|---|---|---|---|",
            *(_rule_row(name, rule) for name, rule in packs.shipped_rules().items()),
        ]
    )


def _section(name: str, text: str) -> str:
    return f"### `{name}`\n\n```text\n{text}\n```\n"


def _rule_row(name: str, rule: syntax.Rule) -> str:
    source = written_field(rule.body, "source")
    edition = written_field(rule.body, "edition")
    # A basis may be a formula, which names those that it can come to.
    written = " ".join(_written_bases(rule.body))
    bases = [basis for basis in ("confirmed", "one_source", "unconfirmed") if re.search(rf"\b{basis}\b", written)]
    return f"| `{name}` | {source} | {edition} | {', '.join(bases).replace('_', ' ') or 'no rule figure'} |"


def _written_bases(body: Sequence[syntax.Statement]) -> Iterator[str]:
    yield written_field(body, "basis")
    for statement in body:
        if isinstance(statement, syntax.Block | syntax.Loop):
            yield from _written_bases(statement.body)
