"""Closed triangle meshes: making, mending and measuring them.

Lengths are in metres and angles in radians, with x forward, y to port and z up. A mesh is `vertices`, of shape (n, 3),
and `faces`, (m, 3), which number their corners anticlockwise as seen from outside. Loose `triangles` are (m, 3, 3).
Edge number 3 f + k runs from corner k of face f, so `edge // 3` is an edge's face. A section is a list of segments,
(s, 2, 3), or (s, 2, 2) once the coordinate along its normal is dropped.

A face with corners a, b and c has the area vector A = (b - a) × (c - a) / 2. By the divergence theorem, a closed mesh
has the volume V = Σ a · A / 3, which is exact. Most tolerances are shares of a mesh's `size`, its greatest extent.

- The mesh itself: `solid`, and `topology` for how its faces join up.
- Making one: `primitives`, `booleans`, and `lofting` with `rungs` for a table of offsets.
- Mending one: `repair`, which uses `seams`, `interior` and `holes`, and `sketch` to show what it cannot mend.
- Remaking one with other triangles: `remeshing`.
- Measuring one: `sections`, `lines_plan`, `shell` for the moulded breadth, and `penetration` for a side damage.
- Its decks: `deck` finds them, `freeboard_deck` finds the lowest line of them, and `deck_faults` its dips.
"""
