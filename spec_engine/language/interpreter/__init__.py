"""From the syntax tree to values, lazily, with a record of each one's working."""
