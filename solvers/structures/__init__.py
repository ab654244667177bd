"""Loads on hulls, fixed structures and hanging pipes, and the fatigue of a detail.

- `girder`: shear Q and bending M along a hull in still water, from dQ/dx = weight − buoyancy and dM/dx = Q.
  Hogging is positive.
- `fixed`: Morison's load on fixed members, f = ρ (1 + Ca) (π D²/4) du/dt + ½ ρ Cd D |u| u, for the flow u across each.
- `riser`: a hanging pipe, m ÿ + EI y⁗ − (T y′)′ = f, refined until its stress settles. `pipe` has its inputs and its
  statics, `harmonic_balance` its cycle in a wave, and `beams` the finite elements.
- `design_waves`: the regular wave that gives one or two loads their long-term values.
- `fatigue`: Miner's sum, D = Σ n/N, on an S-N curve of two slopes.

All is in SI. z is up from still water, but distances along a pipe run down from its top. A heading is the direction in
which waves or a current travel, anticlockwise from +x.
"""
