"""The built-in functions that read tables."""

from functools import partial

from spec_engine.language.functions.built_in import BuiltIn, Parameter
from spec_engine.language.kinds import ANYTHING, Words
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
            name="csv",
            run=partial(store.once, _csv, store),
            help="A table from a file whose headers carry their units.",
            parameters=(FILE,),
            returns=ANYTHING,
            costly=True,
        ),
        "xlsx": BuiltIn(
            name="xlsx",
            run=partial(store.once, _xlsx, store),
            help="The same, from a sheet of a workbook.",
            parameters=(FILE, SHEET),
            returns=ANYTHING,
            costly=True,
        ),
    }


def _csv(store: InputStore, name: NamedFile) -> Value:
    _, origin = name
    return store.read_sheet(read_table, table_text(store.open(name)), origin)


def _xlsx(store: InputStore, name: NamedFile, sheet: str | None) -> Value:
    _, origin = name
    return store.read_sheet(read_table, read_workbook(store.open(name), sheet), origin)
