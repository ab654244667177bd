"""How large an input may be. Each is far above real use, and keeps a run within 2 GB."""

FILE_BYTES = 1 << 30
"""The size of any file that is read whole, packed or unpacked."""
TEXT_BYTES = 128 << 20
WORKBOOK_BYTES = 200 << 20
SPEC_CHARACTERS = 2_000_000
NESTING = 100
IMPORT_DEPTH = 50
LIST_ITEMS = 1_000_000
NESTED_ITEMS = 100_000
"""The items in lists, tuples and tables that are inside each other more than `ORDINARY_NESTING` deep."""
ORDINARY_NESTING = 4
TABLE_CELLS = 2_000_000
FACES = 2_000_000
COMBINED_FACES = 1_200_000
"""The faces in one union, difference or intersection, unless all but the largest shape have only `FEW_FACES`."""
FEW_FACES = 200_000
VARIANTS = 200_000
STEPS = 20_000_000
"""The steps in one evaluation of a spec. An operation, or an item of a list, is one step."""
CELLS_FOR_A_STEP = 4
"""The cells of a column that is held as an array take little time and memory, and so count for less."""
STEPS_FOR_A_NAME = 25
"""A named value, a call or a statement in a loop keeps its workings, and so counts for more."""
