"""What the commands share: their options, loading a spec, refusing bad input, and delivering files."""

import os
import re
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Annotated

import typer
from attrs import frozen

from spec_engine.cli.progress import ShownProgress
from spec_engine.graph.cache import Cache
from spec_engine.graph.scheduler import Scheduler
from spec_engine.language.diagnostics import Diagnostic, InputError, SpecError
from spec_engine.readers.files import Files
from spec_engine.report.formats.writing import as_bytes, write_whole
from spec_engine.spec import Spec, open_spec, workers_for

# Exit statuses.
_REFUSED = 2
INTERRUPTED = 130
_COLOURS = {
    "PASS, with": "yellow",
    "PASS": "green",
    "FAIL": "red",
    "INCOMPLETE": "yellow",
    "RESERVATION": "yellow",
    "CONFIRMED": "green",
    "NOT CONFIRMED": "red",
}
_VERDICTS = re.compile(rf"(?m)(?:^|(?<=^Verdict: ))({'|'.join(_COLOURS)})\b")
# More files than this are counted, and not named.
_MOST_NAMED = 8
_OPEN_WORKERS = ExitStack()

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


@frozen
class Output:
    """A file that a command was asked for."""

    path: Path
    title: str
    """What the user is told that it is."""
    content: str | bytes

    @property
    def is_piped(self) -> bool:
        return str(self.path) == "-"


@contextmanager
def refusals() -> Iterator[None]:
    """Turn whatever goes wrong into a message and an exit status."""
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
    return open_spec(path, parsed_settings(settings), Files(path.parent, root), scheduler_for(no_cache))


def close_workers() -> None:
    _OPEN_WORKERS.close()


def parsed_settings(settings: list[str] | None) -> dict[str, str]:
    """The text of each value that --set gives, by name."""
    advice = "write --set 'kg=9 m'"
    values: dict[str, str] = {}
    for setting in settings or ():
        name, equals, value = (part.strip() for part in setting.partition("="))
        if not equals:
            raise InputError(f"--set needs a name and a value, but has `{setting}`", advice)
        if name in values:
            raise InputError(f"--set gives `{name}` twice", advice)
        values[name] = value
    return values


def scheduler_for(no_cache: bool, jobs: int | None = None, cluster: str | None = None) -> Scheduler:
    """A scheduler that shows its progress, and whose workers are closed when the command ends."""
    workers = workers_for(jobs, cluster)
    _OPEN_WORKERS.callback(workers.close)
    cache = None if no_cache else Cache()
    return Scheduler(cache, ShownProgress(), workers)


def deliver(summary: str, outputs: Sequence[Output], unnamed: Mapping[Path, str | bytes] | None = None) -> None:
    """Write the outputs and print the summary.

    Files go first, so that a closed pipe can neither lose them nor change the exit status. The `unnamed` files are
    written together with the outputs, and nothing is said of them.
    """
    files = [output for output in outputs if not output.is_piped]
    piped = [as_bytes(output.content) for output in outputs if output.is_piped]
    contents = dict(unnamed or {})
    for file in files:
        contents[file.path] = file.content
    try:
        write_whole(contents)
    except OSError as error:
        raise InputError(
            f'"{error.filename}" cannot be written: {error.strerror}', "close it if it is open, or choose another place"
        ) from None
    try:
        typer.echo(_coloured(summary), err=bool(piped))
        typer.echo(b"".join(piped), nl=False)
        typer.echo(_whereabouts(files), err=True, nl=False)
    except BrokenPipeError:
        # Python would otherwise fail again as it flushes the stream on leaving.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _coloured(summary: str) -> str:
    return _VERDICTS.sub(lambda word: typer.style(word[0], fg=_COLOURS[word[0]], bold=True), summary)


def _whereabouts(files: Sequence[Output]) -> str:
    if len(files) > _MOST_NAMED:
        return f"{len(files)} files are in {files[0].path.parent}\n"
    return "".join(f"The {file.title} is in {file.path}\n" for file in files)
