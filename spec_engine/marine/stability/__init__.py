"""Hydrostatics, floating positions and righting levers, intact and damaged.

Of a hull or its tanks alone: `hydrostatics`, `hydrostatic_table`, `cross_curves` and `tank_table`.

Of a loading: `equilibrium`, and `stability` with its parts, which are named `stability_…`. `floating_plan` finds where
a loading floats, for these and for the later disciplines.
"""
