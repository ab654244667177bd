"""Wave loads on a hull, and its motions.

`wave_loads`, `motions` and `long_term` are composed from the plans in `plans/`, and may read their loads from the files
of `wamit/`. `decay_test` and `nonlinear_roll` deal with one motion in time.
"""
