"""Mooring lines, the steady loads on a moored vessel, and where it comes to rest.

Each line is an elastic catenary in the upright plane through its anchor and its fairlead. With s its unstretched length
from the anchor, w its weight in water, EA its stiffness, H and V the parts of its tension, and T = √(H² + V²),

    dV/ds = w,    dx/ds = H/T + H/EA,    dz/ds = V/T + V/EA,

wherever it is clear of the seabed and the surface. The vessel is at rest where its buoyancy and weight, the lines' pull
and the steady loads sum to zero in all six degrees of freedom, and the balance is stable.

Conventions:

- Earth axes have z upward from the still water, so the seabed is at z = −depth. A line's own heights are above the
  seabed.
- A *position* is six numbers: the place of the vessel's reference point in earth axes, then heel, trim and yaw.
- A *load* is three forces and three moments. A *stiffness* is how fast a load falls as the vessel moves.
- A heading is where a flow travels to.
- Segments, and the joints between them, run from the anchor.

Modules:

    lines               the records: a segment, a line, a mooring
    chain               the strength, mass and stiffness of chain
    arcs                a line's properties as arrays, and the closed forms of its arcs
    catenary            the tensions and stiffness of lines whose ends are given, found by:
      catenary_problems   the unknowns, and a first guess at them
      catenary_newton     Newton's method, for plain heavy lines
      catenary_search     bracketed searches, for any line
    profiles            a solved line's shape
    clashes             where that shape runs through the hull
    spread              all the lines' pull, and its resultant
    statics             the pull in one position, and load-offset curves
    exposure            the loads of wind and current, by heading
    weather             what acts on the vessel, and its steady loads at any yaw
    balance             the sum of all the loads in a position, and its stiffness
    position            the search for the position of rest

Motion about that position is in `solvers.station_keeping`.
"""
