"""Curves, splines and roots, which every discipline uses."""
