"""A floating body's response to waves.

Its six motions x are in earth axes, about a reference point. At each frequency, with a time factor exp(+iωt),

    (C - ω² (M + A(ω)) + iω (B(ω) + B′)) x = X(ω, β),

where M is the mass, C the stiffness, A and B the added mass and radiation damping, and X the load of a wave of unit
amplitude and heading β. B′ holds any other damping, with quadratic drag linearised for the sea. In a sea of spectrum S,
a response H has the variance ∫ |H|² S dω, and its peaks follow Rayleigh's distribution.

The terms of the equation:
    rigid_body          position, mass and hydrostatic stiffness
    morison             slender members, cut into strips
    hydrodynamic_data   the table of A, B and X, with its errors
    equation            the equation itself, and its natural frequencies

The response to a sea:
    drag_linearisation  the linear drag that takes the same power
    seaway              the statistics of one sea
    resonance           resonances that have almost no damping
    long_term           the statistics of a scatter table
    transfer            the same, for any response that is given as a table

One motion, in the time domain:
    decay               period and damping from a record of free decay
    rolling             large roll on a whole GZ curve
"""
