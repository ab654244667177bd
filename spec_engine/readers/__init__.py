"""Reading the files that a spec names, as far as that knows no discipline: text, tables and workbooks.

A file comes in through `files`, which keeps its fingerprint, and `decoding` makes text of it. `input_store` reads each
file only once, `file_kinds` has the language's kinds for it, and `named_files` lists those that belong to a spec.

A table then takes these steps:

1. `workbooks` turns a sheet of a workbook into delimited text; `number_formats` says what its cells showed.
2. `sheet_layout` finds the header and the rows, and gives the `Sheet` of `sheets`.
3. `marks` and `ceilings` tell decimal marks from thousands marks.
4. `tables` makes a table of the language, for the functions in `table_functions`.
5. `totals` looks for rows that add up others, by their numbers (`sums`) and by their names (`total_names`).
"""
