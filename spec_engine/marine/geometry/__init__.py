"""Shapes, and the files that hulls are read from.

`shapes` has the functions that a spec calls. `mesh_files` and `offset_tables` read the files.
"""
