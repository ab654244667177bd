"""Every built-in function. One that reads a new kind of file is listed here."""

from spec_engine.language.functions import BUILT_INS
from spec_engine.language.values import Value
from spec_engine.marine.environment.ndbc_function import ndbc_functions
from spec_engine.marine.geometry.shapes import shape_functions
from spec_engine.marine.mooring.moordyn.function import mooring_functions
from spec_engine.marine.power.records.waveform import waveform_functions
from spec_engine.marine.seakeeping.wamit.function import wamit_functions
from spec_engine.marine.vessel.hull_measures import hull_measures
from spec_engine.model.company import image_functions
from spec_engine.readers.input_store import InputStore
from spec_engine.readers.table_functions import table_functions


def built_ins(store: InputStore) -> dict[str, Value]:
    return {
        **BUILT_INS,
        **hull_measures(store.scheduler),
        **shape_functions(store),
        **table_functions(store),
        **image_functions(store),
        **wamit_functions(store),
        **ndbc_functions(store),
        **mooring_functions(store),
        **waveform_functions(store),
    }
