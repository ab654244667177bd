"""The built-in function that reads a MoorDyn file."""

from functools import partial

from attrs import evolve, frozen

from solvers.common import Point
from spec_engine.language.functions.built_in import BuiltIn, Parameter
from spec_engine.language.kinds import POINT
from spec_engine.language.source import Span
from spec_engine.language.values import Value
from spec_engine.marine.mooring.moordyn.reader import MoorDynFile, read_moordyn
from spec_engine.readers.file_kinds import FileName, Sealed
from spec_engine.readers.input_store import InputStore

MOORDYN_FILE = Sealed("a MoorDyn file", "MoorDyn file", 'write moordyn("file.dat")')


@frozen(eq=False)
class PlacedFile:
    """A MoorDyn file, and where its origin is in vessel axes."""

    content: MoorDynFile
    origin: Point


def mooring_functions(store: InputStore) -> dict[str, Value]:
    """The `moordyn` function, by its name. It reads each file once."""
    parameters = (Parameter("file", FileName()), Parameter("origin", POINT, (0.0, 0.0, 0.0)))
    about = "A MoorDyn input file, for the `file` of a mooring. `origin` is that of the file, in vessel axes."
    run = partial(store.once, _moordyn, store)
    return {"moordyn": BuiltIn("moordyn", run, about, parameters, MOORDYN_FILE, costly=True)}


def _moordyn(store: InputStore, name: tuple[str, Span | None], origin: Point) -> PlacedFile:
    source = store.open(name).source()
    content = read_moordyn(source)
    store.files.raised += [evolve(doubt, subject=source.name) for doubt in content.doubts]
    return PlacedFile(content, origin)
