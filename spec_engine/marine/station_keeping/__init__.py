"""A moored vessel in weather: its offsets, and its lines' tensions and fatigue.

`mooring_statics` finds one mean position. `mooring_tensions` and `mooring_fatigue` add the motion about it, and both
build on the `StationPlan` of `station_plan`, as would any other analysis of a moored vessel that moves.
"""
