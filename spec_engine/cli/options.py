"""What the commands share: their options, loading a spec, refusing bad input, and delivering files."""

import os
import re
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Annotated

import typer

from spec_engine.cli.progress import ShownProgress
from spec_engine.graph.cache import Cache
from spec_engine.graph.scheduler import Scheduler
from spec_engine.language.diagnostics import Diagnostic, InputError, SpecError
from spec_engine.readers.files import Files
from spec_engine.report.formats.writing import as_bytes, write_whole
from spec_engine.spec import Spec, open_spec, workers_for

_REFUSED, INTERRUPTED = 2, 130
_COLOURS = {
    "PASS, with": "yellow",
    "PASS": "green",
    "FAIL": "red",
    "INCOMPLETE": "yellow",
    "RESERVATION": "yellow",
    "CONFIRMED": "green",
    "NOT CONFIRMED": "red",
}
_MOST_NAMED = 8
_OPEN = ExitStack()

SpecPath = Annotated[Path, typer.Argument(metavar="SPEC", help="The .mspec file.", show_default=False)]
Settings = Annotated[
    list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="Replace a top-level `let`, as in 'kg=9 m'.")
]
Root = Annotated[Path | None, typer.Option(metavar="DIR", help="Read nothing outside this folder.")]
NoCache = Annotated[bool, typer.Option("--no-cache", help="Solve everything afresh, and keep nothing.")]
Only = Annotated[
    list[str] | None, typer.Option(metavar="NAME", help="Run just this check, analysis or value, and what it needs.")
]
Strict = Annotated[bool, typer.Option("--strict", help="Let nothing pass over an open reservation.")]
Html = Annotated[Path | None, typer.Option(metavar="FILE", help="Write the HTML report; - is standard output.")]
TemplateFolder = Annotated[
    Path | None, typer.Option(metavar="DIR", help="A folder of templates that override the shipped ones.")
]


@contextmanager
def refusals() -> Iterator[None]:
    try:
        yield
    except SpecError as error:
        count = len(error.diagnostics)
        typer.echo(f"{error}\n\n{count} errors" if count > 1 else str(error), err=True)
        raise typer.Exit(_REFUSED) from None
    except InputError as error:
        typer.echo(Diagnostic(error.message, error.span, error.advice), err=True)
        raise typer.Exit(_REFUSED) from None
    except KeyboardInterrupt:
        typer.echo("Stopped. Unless the cache is off, what was solved is kept for the next run.", err=True)
        raise typer.Exit(INTERRUPTED) from None
    except (typer.Exit, BrokenPipeError):
        raise
    except MemoryError:
        typer.echo(
            Diagnostic("the memory ran out", None, "nothing was judged; use a coarser mesh or fewer cases"), err=True
        )
        raise typer.Exit(_REFUSED) from None
    except Exception as error:  # left alone, it would exit with 1, which means that a requirement fails
        advice = "nothing was judged; please report this, with the spec"
        typer.echo(Diagnostic(f"mspec itself failed ({type(error).__name__}: {error})", None, advice), err=True)
        raise typer.Exit(_REFUSED) from None


def load(path: Path, settings: list[str] | None, root: Path | None, no_cache: bool = False) -> Spec:
    return open_spec(path, parsed(settings), Files(path.parent, root), solvers(no_cache))


def close_workers() -> None:
    _OPEN.close()


def parsed(settings: list[str] | None) -> dict[str, str]:
    values: dict[str, str] = {}
    for setting in settings or ():
        name, equals, value = (part.strip() for part in setting.partition("="))
        if not equals or name in values:
            problem = (
                f"--set gives `{name}` twice" if equals else f"--set needs a name and a value, but has `{setting}`"
            )
            raise InputError(problem, "write --set 'kg=9 m'")
        values[name] = value
    return values


def solvers(no_cache: bool, jobs: int | None = None, cluster: str | None = None) -> Scheduler:
    _OPEN.callback((workers := workers_for(jobs, cluster)).close)
    return Scheduler(None if no_cache else Cache(), ShownProgress(), workers)


def deliver(
    summary: str, outputs: Sequence[tuple[Path, str, str | bytes]], unnamed: Mapping[Path, str | bytes] | None = None
) -> None:
    """Files first, so that a closed pipe can neither lose them nor change the exit status.

    The `unnamed` files are written together with the outputs, and nothing is said of them.
    """
    files = [(path, name, text) for path, name, text in outputs if str(path) != "-"]
    try:
        write_whole({**(unnamed or {}), **{path: text for path, _, text in files}})
    except OSError as error:
        raise InputError(
            f'"{error.filename}" cannot be written: {error.strerror}', "close it if it is open, or choose another place"
        ) from None
    verdicts = re.compile(rf"(?m)(?:^|(?<=^Verdict: ))({'|'.join(_COLOURS)})\b")
    piped = [text for path, _, text in outputs if str(path) == "-"]
    try:
        typer.echo(
            verdicts.sub(lambda word: typer.style(word[0], fg=_COLOURS[word[0]], bold=True), summary), err=bool(piped)
        )
        typer.echo(b"".join(map(as_bytes, piped)), nl=False)
        lines = [f"The {name} is in {path}\n" for path, name, _ in files]
        lines = [f"{len(files)} files are in {files[0][0].parent}\n"] if len(files) > _MOST_NAMED else lines
        typer.echo("".join(lines), err=True, nl=False)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
