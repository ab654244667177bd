"""Shapes, and the files that hulls are read from."""
