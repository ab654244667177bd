"""Where an output may not go: over an input, over a read-only file, or where another output goes."""

import os
from collections.abc import Collection, Iterable
from pathlib import Path

from spec_engine.language.diagnostics import InputError
from spec_engine.readers.named_files import is_spec
from spec_engine.report.formats.writing import require_writable


def refuse_clashes(targets: Collection[Path], inputs: Iterable[Path]) -> None:
    """Refuse any output that could not be written, or should not be.

    Call it before the solvers start, to save their time, and again before writing, when all has been read.
    """
    if len({os.path.realpath(path) for path in targets}) < len(targets):
        raise InputError("two outputs are sent to the same place", "give each its own file")
    files = [path for path in targets if str(path) != "-"]
    refuse_inputs(files, inputs)
    for path in files:
        try:
            require_writable(path)
            if path.is_dir():
                raise InputError(f'"{path}" is a folder', "add the file's name")
        except OSError as error:
            raise InputError(f'"{path}" cannot be written: {error.strerror}', "choose another place") from None


def refuse_inputs(targets: Iterable[Path], inputs: Iterable[Path]) -> None:
    """Refuse an output that would replace an input, or any spec."""
    guarded = set(map(_identity, inputs))
    for path in targets:
        if _identity(path) in guarded or is_spec(path) or is_spec(Path(os.path.realpath(path))):
            raise InputError(f'"{path}" is an input, and would be overwritten', "choose another name for the output")


def template_files(folder: Path | None) -> set[Path]:
    """The fragments and fonts that a report is made from. A wrong folder is refused."""
    if folder is None:
        return set()
    from spec_engine.report.formats.templating import FORMS, Templates

    templates = Templates(folder)
    fragments = (folder / inner / name for inner in ("", *FORMS) for name in templates.own)
    return {path.resolve() for path in (*fragments, *templates.fonts) if path.is_file()}


def _identity(path: Path) -> tuple[int, int] | str:
    """A key that is the same for every link to a file, and for every spelling of its name."""
    resolved = os.path.realpath(path)
    try:
        status = Path(resolved).stat()
    except OSError:
        return resolved
    return (status.st_dev, status.st_ino) if status.st_ino else resolved
