"""Curves, splines and roots, which every discipline uses. They need only NumPy, and know no units.

- `curves`: a piecewise cubic y(x), given by its values and slopes, with its exact areas, peaks and crossings.
- `splines`: interpolation as a matrix W of shape (places, knots), so that the values at the places are W @ y.
- `roots`: f(x) = 0 for many separate problems at once, by Newton's method within a bracket.
"""
