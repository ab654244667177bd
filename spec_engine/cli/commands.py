"""The commands and their options."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

from spec_engine.cli import editing, examples, reviewing, watching
from spec_engine.cli.exporting import bookkeeping_for
from spec_engine.cli.options import (
    Html,
    NoCache,
    Only,
    Output,
    Root,
    Settings,
    SpecPath,
    Strict,
    TemplateFolder,
    close_workers,
    deliver,
    load,
    parsed_settings,
    refusals,
    scheduler_for,
)
from spec_engine.graph.cache import Cache
from spec_engine.language.diagnostics import InputError, suggest
from spec_engine.readers.files import Files
from spec_engine.report.formats.targets import refuse_clashes, template_files
from spec_engine.spec import Spec, open_spec

_EXIT_STATUSES = {"pass": 0, "not_applicable": 0, "fail": 1, "incomplete": 3}

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        from spec_engine.report.provenance import version_of

        typer.echo(f"mspec {version_of('mspec-engine')}")
        raise typer.Exit


@app.callback()
def _mspec(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Marine engineering calculations and rule checks from one readable file.

    Exit status: 0 nothing fails or is incomplete; 1 something fails; 2 the spec, a file or the command is wrong;
    3 nothing fails, but something is incomplete.
    """
    context.call_on_close(close_workers)


@app.command()
def run(
    spec: Annotated[Path, typer.Argument(metavar="SPEC", help="The .mspec file, or a folder of them.")],
    html: Html = None,
    pdf: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the PDF report.")] = None,
    json: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the JSON result; - is standard output.")
    ] = None,
    junit: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the verdicts as JUnit XML.")] = None,
    templates: TemplateFolder = None,
    all_cases: Annotated[bool, typer.Option("--all-cases", help="Report each of many load cases in full.")] = False,
    settings: Settings = None,
    only: Only = None,
    strict: Strict = False,
    root: Root = None,
    no_cache: NoCache = False,
    jobs: Annotated[int | None, typer.Option(metavar="N", help="Processes to use; by default, as many as pay.")] = None,
    cluster: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run the solvers on a Dask scheduler.")] = None,
    watch: Annotated[bool, typer.Option("--watch", help="Run again whenever an input is saved.")] = False,
) -> None:
    """Solve, judge and print a summary."""
    from spec_engine.folder import Folder

    with refusals():
        if spec.is_dir() and (settings or only or watch):
            raise InputError("--set, --only and --watch are for one spec, but this is a folder", "name the .mspec file")
        scheduler = scheduler_for(no_cache, jobs, cluster)
    targets = [path for path in (html, pdf, json, junit) if path]
    asked_for: set[Path] = set()

    def attempt() -> None:
        nonlocal asked_for
        with refusals():
            files = Files(spec.parent, root)
            asked_for = files.asked_for
            scheduler.outputs.age()
            loaded: Folder | Spec
            if spec.is_dir():
                loaded = Folder(spec, root, scheduler)
            else:
                loaded = open_spec(spec, parsed_settings(settings), files, scheduler)
            refuse_clashes(targets, loaded.inputs | template_files(templates))
            result = loaded.run(strict) if isinstance(loaded, Folder) else loaded.run(only=only or (), strict=strict)
            outputs = []
            if json:
                outputs.append(Output(json, "JSON result", result.to_json()))
            if junit:
                outputs.append(Output(junit, "JUnit result", result.to_junit()))
            if html:
                outputs.append(Output(html, "report", result.to_html(templates, all_cases)))
            if pdf:
                outputs.append(Output(pdf, "PDF report", result.to_pdf(templates, all_cases)))
            # The run may have read more files.
            refuse_clashes(targets, loaded.inputs)
            deliver(str(result), outputs)
        raise typer.Exit(_EXIT_STATUSES[result.verdict])

    def watched() -> list[Path]:
        paths = list(asked_for)
        if templates:
            paths += templates.rglob("*.*")
        return paths

    with refusals():
        if watch:
            watching.watch(attempt, watched)
        attempt()


app.command()(reviewing.diff)
app.command()(reviewing.verify)
app.command()(editing.fmt)
app.command()(editing.lsp)


@app.command()
def check(spec: SpecPath, settings: Settings = None, root: Root = None) -> None:
    """Find every error that needs no solver, and solve nothing."""
    with refusals():
        for gap in load(spec, settings, root).foreseen_gaps:
            typer.echo(f"warning: {gap}", err=True)
        typer.echo(f"{spec}: no errors", err=True)


@app.command()
def explain(
    spec: SpecPath,
    name: Annotated[
        str, typer.Argument(metavar="NAME", help="A value, any expression, a check, or a clause as in general.2.2.4.")
    ],
    settings: Settings = None,
    root: Root = None,
    no_cache: NoCache = False,
) -> None:
    """Show the workings of one value or requirement, down to the input lines."""
    with refusals():
        typer.echo(load(spec, settings, root, no_cache).explain(name))


@app.command()
def graph(
    spec: SpecPath,
    dot: Annotated[bool, typer.Option("--dot", help="Write Graphviz's DOT in place of text.")] = False,
    settings: Settings = None,
    root: Root = None,
) -> None:
    """Show what each value, block and solver depends on."""
    with refusals():
        typer.echo(load(spec, settings, root).graph(dot))


@app.command()
def export(
    spec: SpecPath,
    folder: Annotated[Path, typer.Option(metavar="DIR", help="Where to put the files.")] = Path(),
    settings: Settings = None,
    only: Only = None,
    strict: Strict = False,
    root: Root = None,
    no_cache: NoCache = False,
) -> None:
    """Write every table as CSV, and each wave_loads analysis as WAMIT's .1, .3 and .hst files."""
    with refusals():
        loaded = load(spec, settings, root, no_cache)
        result = loaded.run(only=only or (), strict=strict)
        texts = result.exports()
        outputs = [Output(folder / name, "export", text) for name, text in texts.items()]
        if not outputs and result.verdict != "incomplete":
            raise InputError("there is nothing to export", "add an analysis or a check")
        refuse_clashes([output.path for output in outputs], loaded.inputs)
        books = bookkeeping_for(folder, texts)
        refuse_clashes([books.record], loaded.inputs)
        deliver(str(result), outputs, unnamed=books.files if outputs else None)
        if books.copies:
            typer.echo(
                f"{len(books.copies)} file(s) of an earlier export were in no record, and may have been edited, "
                f"so each is kept as a copy, such as {next(iter(books.copies))}",
                err=True,
            )
    raise typer.Exit(_EXIT_STATUSES[result.verdict])


@app.command()
def cache(
    action: Annotated[str | None, typer.Argument(metavar="[clear]", help="`clear` empties it.")] = None,
    clear: Annotated[bool, typer.Option("--clear", help="The same as `clear`.")] = False,
) -> None:
    """Show where solver results are kept and how large they are, or clear them."""
    with refusals():
        if action not in (None, "clear"):
            raise InputError(f"`mspec cache` cannot `{action}`", "write `mspec cache` or `mspec cache clear`")
        store = Cache()
        try:
            if clear or action:
                store.clear()
        except OSError as error:
            raise InputError(f"{store.folder} cannot be cleared: {error.strerror}") from None
        sizes = [size for _, size, _ in store.entries()]
        typer.echo(f"{store.folder}: {len(sizes)} entries, {sum(sizes) / 1e6:.1f} MB of {store.limit / 1e6:g} MB")


@app.command()
def rules(name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="A rule or a pack.")] = None) -> None:
    """List the shipped rules, or show one's inputs and clauses."""
    from spec_engine.report.introspection.rule_reference import describe_rules

    with refusals():
        typer.echo(describe_rules(name))


@app.command()
def describe(
    kind: Annotated[
        str | None, typer.Argument(metavar="[KIND]", help="A block, an analysis type or a function.")
    ] = None,
) -> None:
    """Show the fields and results of a kind of block."""
    from spec_engine.report.introspection.reference import describe
    from spec_engine.report.introspection.reference_page import whole_reference
    from spec_engine.review.corrections import describe_corrections

    whole_texts: dict[str | None, Callable[[], str]] = {
        "everything": whole_reference,
        "corrections": describe_corrections,
    }
    with refusals():
        typer.echo(whole_texts[kind]() if kind in whole_texts else describe(kind))


@app.command()
def new(
    example: Annotated[str, typer.Argument(metavar="[EXAMPLE]", help="The example to start from.")] = examples.DEFAULT,
    folder: Annotated[Path, typer.Option(metavar="DIR", help="Where to put it.")] = Path(),
    list_them: Annotated[bool, typer.Option("--list", help="List the examples.")] = False,
) -> None:
    """Start a spec from a shipped example."""
    with refusals():
        if list_them:
            typer.echo("\n".join(f"{name:<16}{about}" for name, about in examples.listing().items()))
            return
        written = examples.copy(example, folder)
        spec = written[0]
        names = " and ".join(str(path) for path in written)
        typer.echo(f"Wrote {names}. Next: mspec run {spec} --html {spec.with_suffix('.html')}")


@app.command("templates")
def copy_templates(
    names: Annotated[list[str] | None, typer.Argument(metavar="[NAME]...", help="The fragments to copy.")] = None,
    folder: Annotated[Path, typer.Option(metavar="DIR", help="Where to put them.")] = Path("templates"),
) -> None:
    """List the report's fragments, or copy some to edit for --templates."""
    from spec_engine.report.formats.templating import shipped_templates

    with refusals():
        shipped = shipped_templates()
        if not names:
            typer.echo("\n".join(shipped))
            return
        unknown = next((name for name in names if name not in shipped), None)
        if unknown:
            raise InputError(f'there is no fragment "{unknown}"', suggest(unknown, shipped, "they are", quote='"'))
        for path in examples.copy_files([shipped[name] for name in names], folder):
            typer.echo(f"Wrote {path}")
