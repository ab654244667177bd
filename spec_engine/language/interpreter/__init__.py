"""From the syntax tree to values, lazily, with a record of each one's working.

- `evaluator` works out a name when it is first used, and records what it used.
- `expressions`, `conditions`, `comprehensions` and `calls` say what each form of expression means.
- `repeats` spares a loop from working out a costly expression again in each round.
- `bodies` declares the names of a file or a block, and unrolls its loops into `families`.
- `trials` checks a function that may never be called.
"""
