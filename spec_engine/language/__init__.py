"""From text to values. It knows no kind of block.

- `parsing/` turns a `source` into `syntax`, and `interpreter/` turns that into `values`.
- `units` and `dimensions` take a unit into SI, and `operators` and `functions/` work on the values.
- `cells` holds a list as an array, and `columns` works on whole lists, cell by cell.
- `kinds` and `table_kinds` say what a field, an argument or a result may hold.
- `scopes` hold the names, and `workings` the record of how each one's value was reached.
- `diagnostics`, `doubts`, `display` and `names` put all this into the user's words.
"""
