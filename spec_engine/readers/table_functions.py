"""The built-in functions that read tables."""

from functools import partial

from spec_engine.language.functions.built_in import BuiltIn, Parameter
from spec_engine.language.kinds import (
    ANYTHING,
    Words,
)
from spec_engine.language.values import Value
from spec_engine.readers.file_kinds import FileName, NamedFile
from spec_engine.readers.input_store import InputStore
from spec_engine.readers.tables import read_table
from spec_engine.readers.workbooks import read_workbook, table_text

FILE = Parameter("file", FileName())
SHEET = Parameter("sheet", Words(), None)


def table_functions(store: InputStore) -> dict[str, Value]:
    return {
        "csv": BuiltIn(
            "csv",
            partial(store.once, _csv, store),
            "A table from a file whose headers carry their units.",
            (FILE,),
            ANYTHING,
            costly=True,
        ),
        "xlsx": BuiltIn(
            "xlsx",
            partial(store.once, _xlsx, store),
            "The same, from a sheet of a workbook.",
            (FILE, SHEET),
            ANYTHING,
            costly=True,
        ),
    }


def _csv(store: InputStore, name: NamedFile) -> Value:
    return store.read_sheet(read_table, table_text(store.open(name)), name[1])


def _xlsx(store: InputStore, name: NamedFile, sheet: str | None) -> Value:
    return store.read_sheet(read_table, read_workbook(store.open(name), sheet), name[1])
