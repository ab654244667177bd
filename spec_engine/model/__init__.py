"""How a class declares a kind of block, and the `project` and `company` blocks."""
