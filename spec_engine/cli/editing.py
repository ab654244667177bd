"""The commands for those who write specs."""

import codecs
from pathlib import Path
from typing import Annotated

import typer

from spec_engine.cli.options import refusals
from spec_engine.language.diagnostics import InputError
from spec_engine.readers.decoding import encoding_of
from spec_engine.readers.files import File, Files
from spec_engine.readers.named_files import specs_in
from spec_engine.report.formats.writing import write_whole


def fmt(
    places: Annotated[list[Path], typer.Argument(metavar="SPEC...", help="Files, or folders of .mspec files.")],
    check: Annotated[
        bool, typer.Option("--check", help="Change nothing, and exit with 1 if a file would change.")
    ] = False,
) -> None:
    """Lay specs out in the one style. Comments, line breaks and the encoding are kept."""
    with refusals():
        paths = []
        for place in places:
            if place.is_dir():
                paths += specs_in(place)
            else:
                paths.append(place)
        if not paths:
            raise InputError("there is no .mspec file to lay out")
        files = [Files(path.parent).read(path, str(path)) for path in paths]
        changed = {}
        for file in files:
            content = _laid_out(file)
            if content != file.content:
                changed[file.path] = content
        if not check:
            _write(changed)
    for path in changed:
        typer.echo(f"{path} {'would change' if check else 'is laid out anew'}", err=True)
    if check and changed:
        raise typer.Exit(1)


def _write(contents: dict[Path, bytes]) -> None:
    try:
        write_whole(contents)
    except OSError as error:
        message = f'"{error.filename}" cannot be written: {error.strerror}'
        raise InputError(message, "no file was changed; make it writable, or leave it out") from None


def _laid_out(file: File) -> bytes:
    """The file's new content, with its own encoding and line ends."""
    from spec_engine.editing.formatting import formatted

    text = formatted(file.source())
    if file.unpacked() != file.content:
        raise InputError(f'"{file.name}" is packed', "unpack it first")
    encoding = encoding_of(file.content).name
    old_text = file.content.decode(encoding)
    if "\r\n" in old_text:
        text = text.replace("\n", "\r\n")
    if text == old_text:
        return file.content
    if encoding == "utf-8-sig" and not file.content.startswith(codecs.BOM_UTF8):
        return text.encode("utf-8")
    return text.encode(encoding)


def lsp(stdio: Annotated[bool, typer.Option("--stdio", hidden=True)] = True) -> None:
    """Serve an editor by the Language Server Protocol, on standard input and output."""
    with refusals():
        try:
            from spec_engine.editing.server import serve
        except ImportError:
            raise InputError("`mspec lsp` needs pygls", "install mspec-engine with its extra: `.[editor]`") from None
    serve()
