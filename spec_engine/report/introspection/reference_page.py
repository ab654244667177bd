"""The manual's reference page."""

import re
from collections.abc import Iterator, Sequence

from spec_engine.checks import packs
from spec_engine.language import syntax
from spec_engine.marine.analysis_types import BUILT_IN
from spec_engine.marine.block_types import block_classes
from spec_engine.report.introspection.reference import JUDGING, describe, inner_to_analyses, typed_forms, written_field


def whole_reference() -> str:
    """As Markdown, for the manual."""

    def section(name: str, text: str) -> str:
        return f"### `{name}`\n\n```text\n{text}\n```\n"

    blocks = [*block_classes(), *(cls.variant for cls in typed_forms()), *inner_to_analyses()]
    rules, rows = packs.shipped_rules(), []
    for name, rule in rules.items():
        source, edition = (written_field(rule.body, field) for field in ("source", "edition"))
        # A basis may be a formula, which names those that it can come to.
        written = " ".join([written_field(rule.body, "basis"), *_bases(rule.body)])
        bases = [one for one in ("confirmed", "one_source", "unconfirmed") if re.search(rf"\b{one}\b", written)]
        rows.append(f"| `{name}` | {source} | {edition} | {', '.join(bases).replace('_', ' ') or 'no rule figure'} |")
    return "\n".join(
        [
            "# Reference\n\n`mspec describe everything` makes this page from the definitions.\n",
            "[Blocks](#blocks) · [Analyses](#analyses) · [Rules and studies](#rules-and-studies) · "
            "[Reservations](#reservations) · [Functions and units](#functions-and-units) · "
            "[Shipped rules](#shipped-rules)\n",
            "## Blocks\n",
            *(section(name, describe(name)) for name in blocks),
            "## Analyses\n",
            *(section(name, describe(name)) for name in BUILT_IN),
            "## Rules and studies\n",
            *(section(name, describe(name)) for name in JUDGING),
            f"## Reservations\n\n```text\n{describe('reservations')}\n```\n",
            "## Functions and units\n",
            *(section(name, describe(name).strip()) for name in ("functions", "units")),
            "## Shipped rules\n",
            "A figure is *confirmed* if the legal text has it, or two public sources agree on it. "
            "`mspec rules NAME` has each clause's.\n",
            "| Rule | Source | Edition | Basis of its clauses |\n|---|---|---|---|",
            *rows,
        ]
    )


def _bases(body: Sequence[syntax.Statement]) -> Iterator[str]:
    for statement in body:
        if isinstance(statement, syntax.Block | syntax.Loop):
            yield from (written_field(statement.body, "basis"), *_bases(statement.body))
