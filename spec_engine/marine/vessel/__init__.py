"""A vessel, its spaces and its loading conditions, and what can be measured without floating it.

- `vessel` is the block, and its inner blocks are in `spaces`, `exposure`, `slender`, `superstructure`, `machinery` and
  `particulars`.
- `loading` adds weights, liquids (`fillings`), damage and extra `matrices` to a vessel.
- `vessel_doubts` and `loading_doubts` find what may be a slip in those blocks.
- `hull_measures` and `damage_measures` are built-in functions for rules, made with `measures`.
- `hull_drawings` and `loading_report` are parts of the report.
"""
