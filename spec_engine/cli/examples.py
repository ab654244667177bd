"""The shipped examples. Each is a folder that holds a spec of the same name and the files that it reads."""

from pathlib import Path

from spec_engine.language.diagnostics import InputError, suggest
from spec_engine.readers.named_files import is_spec
from spec_engine.shipped import shipped_folder

DEFAULT = "barge"


def _specs() -> dict[str, Path]:
    folder = shipped_folder("specs") / "examples"
    return {path.stem: path for path in sorted(folder.glob("*/*.mspec")) if path.stem == path.parent.name}


def listing() -> dict[str, str]:
    """The opening comment of each example, by name."""
    comments = {}
    for name, path in _specs().items():
        first_line = path.read_text(encoding="utf-8").partition("\n")[0]
        comments[name] = first_line.lstrip("# ")
    return comments


def copy(name: str, folder: Path) -> list[Path]:
    """Copy an example into a folder, and give the files written, the spec first."""
    specs = _specs()
    stem = Path(name).stem if is_spec(Path(name)) else name
    spec = specs.get(stem)
    if spec is None:
        raise InputError(f"there is no example `{name}`", suggest(name, specs, "the examples are"))
    return copy_files(sorted(spec.parent.iterdir(), key=lambda path: (path != spec, path.name)), folder)


def copy_files(originals: list[Path], folder: Path) -> list[Path]:
    """Copy files into a folder, and give their new paths. Nothing is overwritten."""
    targets = [folder / original.name for original in originals]
    for target in targets:
        if target.exists() or target.is_symlink():
            raise InputError(f'"{target}" exists already', "move it, or choose another place with --folder")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for original, target in zip(originals, targets, strict=True):
            target.write_bytes(original.read_bytes())
    except OSError as error:
        raise InputError(
            f'"{folder}" cannot be written to: {error.strerror}', "choose another place with --folder"
        ) from None
    return targets
