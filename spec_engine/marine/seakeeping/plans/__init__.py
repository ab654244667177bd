"""The plans from which every analysis of a vessel in waves or on a mooring is composed.

Each is built from a `Site` and the plans before it:

    Site ─ CalmPlan ─ WavePlan ─┬─ MotionPlan ─ SeawayPlan
                                └─ UnmooredPlan ─┬─ MeanPlan
                                                 └─ StationPlan (in `station_keeping`)

- `site`: the loading, its environment, and any mooring or WAMIT files.
- `calm_plan`: where the vessel rests in calm water.
- `wave_plan`: its wave loads, from a source, and its hydrostatic stiffness. Another way to find wave loads is another
  `WaveSource`, and nothing after this plan need know of it.
- `mean_plan`: the vessel on its mooring, and its mean position in some weather.
- `motion_plan`: its equation of motion, and its response to one sea.

The functions that their nodes call are in `panel_solve`, `file_loads`, `motion_matrices` and `response_nodes`. What
the analyses all say of the outputs is in `validity`, `wave_report` and `wave_doubts`.
"""
