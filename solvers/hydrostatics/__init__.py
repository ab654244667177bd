"""Buoyancy and stability, integrated exactly over a hull's triangles.

A body of mass m floats in water of density rho where

    rho V = m        its hull displaces its weight
    x_B = x_G        its buoyancy is neither ahead of its centre of gravity nor abaft it

and its righting lever there is GZ = y_G - y_B. V and B are the volume under water and its centre. A flooded space
loses its buoyancy, and the liquid in a slack tank keeps its volume and stays level, which moves G.

Vessel axes have x forward, y to port and z up. Earth axes are those turned by the heel and then by the trim, so that
their z is vertical. Heel is positive to starboard, and trim by the bow. A `level` is the height of the water above
the centre of the hull's bounding box, unless it says otherwise. Angles are in radians, and all else is in SI.

    kernel         the compiled inner loops, which clip a hull and float it
    immersion      the volume, the waterplane and their moments below a waterplane
    liquids        where the liquid in a tank lies, and tank tables
    at_level       the same with the vessel level, without the kernel, for checking a spec
    floating       the sinkage and trim at a given heel, and the lever there
    levers         the lever as a continuous curve
    equilibrium    the heel at which the vessel comes to rest
    stability      the GZ curve to each side, and its angles
    shifting_kg    the positions for one KG, from those for another
    particulars    draughts, centres, metacentres and form coefficients
    cross_curves   KN
    windage        the areas that a wind from the side meets
    axes           the search for the weakest axis of heel
"""
