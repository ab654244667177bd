"""Reading the files that a spec names, as far as that knows no discipline: text, tables and workbooks."""
