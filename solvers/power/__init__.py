"""Electrical power: the quality of a recorded supply, and the balance of a plant.

`survey` reads a record of any length in one pass, with these:

- `blocks` cuts it into overlapping blocks of evenly spaced samples.
- `tracking` follows the phase of the fundamental, so that a cycle is a true one at any frequency.
- `alternating` measures an AC block: the rms voltage and the frequency over each cycle, and the distortion,
  THD = √(Σ Uₕ²) / U₁ for h ≥ 2, over each window of about 200 ms.
- `harmonics` gives it the subgroups Uₕ, after IEC 61000-4-7.
- `direct` measures a DC block: its level, ripple and cyclic variation.
- `clipping` finds samples that were cut off.

`excursions` then times the spells that the voltage or the frequency spends outside a band.

`balance` shares a demand among shore, generators and batteries, and follows each battery's energy by dE/dt = −P.

All is in SI, but that a supply's frequency is in hertz. An AC voltage is between lines. A deviation is a share of the
nominal value, so −0.1 is a dip of a tenth. A place in a block is counted in samples, and need not be whole.
"""
