"""A moored vessel in a seaway: its motions, and the tensions and fatigue of its lines.

This is the quasi-static method of API RP 2SK. The motion is the sum of three parts:

1. A mean position, where the lines balance the wind, the current and the mean wave drift.
2. Motion at wave frequencies, from the vessel's response with the stiffness of that position.
3. Slow motion, driven by gusts and by Newman's approximation of the drift force.

Both motions are linear and Gaussian: (K − ω² M + i ω B) x = F, with quadratic drag linearised into B. In each band a
fairlead has a significant motion, 2σ, and a most probable largest in N cycles, σ √(2 ln N). It is moved by

    max(largest slow + significant in waves, significant slow + largest in waves)

along the way that tightens its line most, and the line is solved there as a static catenary.

The conventions are those of `solvers.mooring`. The six motions are about the vessel's reference point, in level axes
that turn with its mean yaw. "Segment" as an axis runs through the segments of all the lines in turn.

Modules:

    cases              load cases, and their mean positions
    wave_response      motion at wave frequencies, and drift
    slow_drift         slow motion, with:
      slow_drag          the drag that damps it
      slow_frequencies   the frequencies that it is summed over
    moving             both motions, about the mean position of each case
    excursions         how far they move the fairleads, and the lines' pull there
    extremes           the greatest offsets and tensions
    fatigue            the cycles of tension
    screening          a rough measure of what the lines' own dynamics would add
    headings           how well the cases cover the compass
"""
