"""Plots and drawings as SVG, with their text as text.

`figure` lays a plot out. `marks` says how each style of series looks, `scales` chooses the range and the ticks of an
axis, `legend` draws the key, and `svg` writes the elements. Lengths on the page are in points, and y runs down it.
"""
