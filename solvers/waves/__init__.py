"""Waves, and the loads that they put on a hull, by linear potential theory.

Earth axes have z up from still water. A heading β is where the waves travel to, anticlockwise from +x. Complex
amplitudes go with exp(+iωt), so a wave of unit amplitude in water of depth h has the elevation

    η = exp(-ik (x cos β + y sin β)),    ω² = g k tanh kh.

Deep water has an infinite depth. On the wetted surface S, the potential φ of a radiated or scattered wave obeys

    φ/2 + ∫ φ ∂G/∂n dS = ∫ G ∂φ/∂n dS,

where the Green function G = -1/4πr + ... meets the conditions at the free surface, at the seabed and far away.
Loads are per unit of water density. The six motions are surge, sway, heave, roll, pitch and yaw, in that order.

The sea:
    dispersion        wavenumbers, and the decay of a wave with depth
    spectra           regular and irregular seas
    design            regular waves that stand for a sea, and their limits
    currents          a current's speed against depth

The panel solve, in the order of its steps:
    panels            the wetted surface, its symmetry and its triangles
    green             what is asked of Capytaine, whose Green function `delhommeau` extends
    edges             a correction of the Rankine terms at sharp edges
    wave_term         the part of G that changes with frequency, interpolated by the compiled loop in `kernel`
    influence         the matrices of the equation, and the part of them that is kept between frequencies
    potentials        radiation, diffraction and drift at one frequency
    frequency_choice  which frequencies to solve
    accuracy          the errors of interpolation and of the panels

Tables of loads, from the panel solve or from a file:
    coefficients      added mass, damping, excitation and drift at any frequency and heading
    haskind           which waves a table belongs to
    long_waves        the hydrostatics that a table implies
"""
