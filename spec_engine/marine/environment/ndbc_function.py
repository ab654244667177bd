"""The built-in function that reads a spectrum from a buoy's file."""

from functools import partial

from spec_engine.language.functions.built_in import BuiltIn, Parameter
from spec_engine.language.kinds import TEXT
from spec_engine.language.units import parse_unit
from spec_engine.language.values import Value
from spec_engine.marine.environment.environment import SPECTRUM
from spec_engine.marine.environment.ndbc import read_spectrum
from spec_engine.readers.file_kinds import FileName, NamedFile
from spec_engine.readers.input_store import InputStore


def ndbc_functions(store: InputStore) -> dict[str, Value]:
    about = 'A spectrum from an NDBC buoy file, at a time such as "2020-06-08 03:50".'
    parameters = (Parameter("file", FileName()), Parameter("time", TEXT, default=None))
    read_once = partial(store.once, _ndbc, store)
    ndbc = BuiltIn(name="ndbc", run=read_once, help=about, parameters=parameters, returns=SPECTRUM, costly=True)
    return {ndbc.name: ndbc}


def _ndbc(store: InputStore, name: NamedFile, time: str | None) -> list[dict[str, float]]:
    """The rows of the spectrum, in rad/s and m²·s/rad."""
    hertz = parse_unit("Hz").factor
    frequencies, densities, doubts = read_spectrum(store.open(name).source(), time)
    store.files.raised.extend(doubts)
    return [
        {"frequency": frequency * hertz, "density": density / hertz}
        for frequency, density in zip(frequencies, densities, strict=True)
    ]
