"""The reviewer's commands."""

from pathlib import Path
from typing import Annotated

import typer

from spec_engine.cli.options import (
    Html,
    NoCache,
    Output,
    Root,
    SpecPath,
    Strict,
    TemplateFolder,
    deliver,
    load,
    refusals,
    scheduler_for,
)
from spec_engine.language.diagnostics import InputError
from spec_engine.readers.files import Files
from spec_engine.report.formats.targets import refuse_clashes, template_files
from spec_engine.report.wording import overridden_figures, remarks_on
from spec_engine.spec import open_spec

_LOOSEST_TOLERANCE = 0.01
_MOST_OVERRIDES_LISTED = 20


def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD", help="A spec or a JSON result.")],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="Likewise.")],
    html: Html = None,
    templates: TemplateFolder = None,
    strict: Strict = False,
    root: Root = None,
    no_cache: NoCache = False,
) -> None:
    """Show the inputs, margins and verdicts that changed, and which inputs reach each flipped verdict."""
    from spec_engine.review.difference import compare
    from spec_engine.review.stored import is_result, read_result

    with refusals():
        sides = [read_result(path) if is_result(path) else load(path, None, root, no_cache) for path in (old, new)]

        def guard_inputs() -> None:
            inputs = {old, new, *template_files(templates)}
            for side in sides:
                if not isinstance(side, dict):
                    inputs.update(side.inputs)
            refuse_clashes([html] if html else [], inputs)

        guard_inputs()
        before, after = (side if isinstance(side, dict) else side.run(strict=strict).to_dict() for side in sides)
        labels = (old.name, new.name)
        if old.name == new.name:
            labels = (str(old), str(new))
        difference = compare(before, after, labels)
        outputs = []
        if html:
            from spec_engine.report.formats.html import as_html
            from spec_engine.report.formats.templating import Templates

            outputs.append(Output(html, "comparison", as_html(difference, "difference", Templates(templates))))
        # The runs may have read more files.
        guard_inputs()
        deliver(str(difference), outputs)


def verify(
    result: Annotated[Path, typer.Argument(metavar="RESULT", help="The JSON result that was submitted.")],
    spec: SpecPath,
    tolerance: Annotated[float, typer.Option(metavar="SHARE", help="How far a number may differ, relatively.")] = 1e-6,
    root: Root = None,
) -> None:
    """Recompute without the cache, and confirm that a result follows from a spec. Exits with 1 if it does not."""
    from spec_engine.review import verification
    from spec_engine.review.stored import read_result

    with refusals():
        if not 0 <= tolerance <= _LOOSEST_TOLERANCE:
            raise InputError(
                f"--tolerance must be from 0 to {_LOOSEST_TOLERANCE:g}", "write --tolerance 1e-4 for 0.01 %"
            )
        if result.suffix.lower() == ".mspec":
            raise InputError(f'"{result}" is a spec', "write the result first: mspec verify RESULT SPEC")
        submitted = read_result(result)
        scheduler = scheduler_for(no_cache=True)
        loaded = open_spec(spec, submitted.get("settings"), Files(spec.parent, root), scheduler)
        fresh = loaded.run(only=submitted.get("only") or (), strict=bool(submitted.get("strict")))
        outcome = fresh._outcome
        overrides = []
        for check in outcome.checks:
            if check.shipped:
                overrides += [f"{check.name} has {line}" for line in overridden_figures(check, pretty=False)]
        remarks = [*remarks_on(outcome), *overrides[:_MOST_OVERRIDES_LISTED]]
        found = verification.verify(submitted, fresh.to_dict(), tolerance, remarks)
        deliver(str(found), [])
    if found.faults:
        raise typer.Exit(1)
