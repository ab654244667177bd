"""WAMIT's files, rewritten as another run of the same hull would have written them."""

import numpy as np

from solvers.waves.coefficients import transfer
from solvers.waves.dispersion import wavenumber

ROTATION = np.repeat([0, 1], 3)
ROTATIONS = np.add.outer(ROTATION, ROTATION)


def rows_of(path):
    lines = [line.split() for line in path.read_text().splitlines() if "WAMIT" not in line]
    return np.array([line for line in lines if len(line) > 2 and (path.suffix != ".1" or len(line) == 5)], dtype=float)


def rewrite(stem, folder, column="period", length=1, depth=np.inf, rise=0, conjugate=False, headings=None, hst=True):
    """As "run" in `folder`. `rise` lifts the origin, which leaves a .hst file with the weight's share as it is."""
    ones, threes, stiffness = (rows_of(stem.with_name(stem.name + suffix)) for suffix in (".1", ".3", ".hst"))
    move, texts = transfer(np.array([0, 0, -rise])), {".1": [], ".3": []}
    for period in np.unique(ones[ones[:, 0] > 0, 0]):
        frequency = 2 * np.pi / period
        first = {"period": period, "frequency": frequency, "wavenumber": wavenumber(frequency, depth) * length}[column]
        rows, matrices = ones[ones[:, 0] == period], np.zeros((2, 6, 6))
        matrices[:, rows[:, 1].astype(int) - 1, rows[:, 2].astype(int) - 1] = rows[:, 3:].T
        added, damping = move @ matrices @ move.T / length ** (3 + ROTATIONS)
        texts[".1"] += [f"{first:.6E} {i + 1} {j + 1} {added[i, j]} {damping[i, j]}" for i, j in np.ndindex(6, 6)]
        rows = threes[threes[:, 0] == period]
        for heading in headings or np.unique(rows[:, 1]):
            loads = move @ (rows[rows[:, 1] == heading, 5:] @ (1, -1j if conjugate else 1j)) / length ** (2 + ROTATION)
            texts[".3"] += [f"{first:.6E} {heading} {n + 1} 0 0 {one.real} {one.imag}" for n, one in enumerate(loads)]
    if hst:
        texts[".hst"] = [f"{i:.0f} {j:.0f} {c / length ** (2 + (i > 3) + (j > 3))}" for i, j, c in stiffness]
    for suffix, lines in texts.items():
        (folder / f"run{suffix}").write_text("\n".join(lines))
    return folder
