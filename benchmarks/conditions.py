"""Forty conditions of DTMB 5415, solved and judged, beside NavalToolbox's bare curves, in processor time."""

import statistics
import tempfile
from pathlib import Path

import navaltoolbox

from benchmarks.measuring import MSPEC, command, processor_seconds, reference_data, report
from benchmarks.release import release_command

_CONDITIONS = [(7000e3 + 50e3 * number, 7 + 0.02 * number) for number in range(40)]
# The heels that `stability` prints by default. Its own curve runs to 180° on both sides.
_HEELS = [float(heel) for heel in range(0, 91, 5)]
_LCG = 71.67
_CONDITION = """
loading laden_{number} {{ vessel = frigate, weight all {{ mass = {mass} kg, cog = ({lcg}, 0, {kg}) m }} }}
analysis intact_{number}: stability {{ loading = laden_{number} }}
check general_{number}: imo.is_code_2008.general {{ stability = intact_{number} }}
"""


def main() -> None:
    """mspec's time is that of a whole process with no cache, and the peer's is that of its curves alone."""
    hull = reference_data() / "hull_dtmb5415/dtmb5415.stl"
    calculator = navaltoolbox.StabilityCalculator(navaltoolbox.Vessel(navaltoolbox.Hull(str(hull))), 1025.0)

    def peer(heels: list[float]) -> float:
        return processor_seconds(lambda: [calculator.gz_curve(mass, (_LCG, 0, kg), heels) for mass, kg in _CONDITIONS])

    text = f'vessel frigate {{ hull = mesh("{hull.as_posix()}", unit = 1 m) }}'
    for number, (mass, kg) in enumerate(_CONDITIONS):
        text += _CONDITION.format(number=number, mass=mass, lcg=_LCG, kg=kg)
    with tempfile.TemporaryDirectory() as folder:
        spec = Path(folder) / "conditions.mspec"
        spec.write_text(text)

        def seconds_of(*program: str) -> float:
            run = command(*program, "run", spec, "--no-cache", "--jobs", 1)
            return statistics.median(processor_seconds(run) for _ in range(3))

        ours = seconds_of(MSPEC)
        before = seconds_of(*release_command())
    theirs = peer(_HEELS)
    figure = f"{ours:.1f} s against {theirs:.0f} s, {theirs / ours:.1f} times faster"
    report("40 conditions, solved and judged", figure, "10 times", theirs >= 10 * ours)
    print(f"  Release 0.2.0 takes {before:.1f} s, {theirs / before:.1f} times faster.")
    print(f"  The peer is much quicker at small heels: its curves to 60° take {peer(_HEELS[:13]):.1f} s.")
