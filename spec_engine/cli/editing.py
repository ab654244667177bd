"""The commands for those who write specs."""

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
        paths = [path for place in places for path in (specs_in(place) if place.is_dir() else [place])]
        if not paths:
            raise InputError("there is no .mspec file to lay out")
        files = [Files(path.parent).read(path, str(path)) for path in paths]
        changed = {file.path: content for file in files if (content := _laid_out(file)) != file.content}
        try:
            write_whole({} if check else changed)
        except OSError as error:
            message = f'"{error.filename}" cannot be written: {error.strerror}'
            raise InputError(message, "no file was changed; make it writable, or leave it out") from None
    for path in changed:
        typer.echo(f"{path} {'would change' if check else 'is laid out anew'}", err=True)
    raise typer.Exit(int(check and bool(changed)))


def _laid_out(file: File) -> bytes:
    from spec_engine.editing.formatting import formatted

    text, content = formatted(file.source()), file.unpacked()
    encoding = encoding_of(content).name
    if content != file.content:
        raise InputError(f'"{file.name}" is packed', "unpack it first")
    text = text.replace("\n", "\r\n") if "\r\n" in content.decode(encoding) else text
    if text == content.decode(encoding):
        return content
    return text.encode("utf-8" if encoding == "utf-8-sig" and not content.startswith(b"\xef\xbb\xbf") else encoding)


def lsp(stdio: Annotated[bool, typer.Option("--stdio", hidden=True)] = True) -> None:
    """Serve an editor by the Language Server Protocol, on standard input and output."""
    with refusals():
        try:
            from spec_engine.editing.server import serve
        except ImportError:
            raise InputError("`mspec lsp` needs pygls", "install mspec-engine with its extra: `.[editor]`") from None
    serve()
