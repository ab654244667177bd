"""The reservations of `mooring_tensions`."""

from collections.abc import Iterator, Sequence

import numpy as np
from attrs import evolve

from solvers.common import Array, Mask
from solvers.mooring.spread import spread_of
from solvers.motions.rigid_body import MOTIONS
from solvers.station_keeping.extremes import Extremes
from solvers.waves.spectra import Regular
from spec_engine.analyses.plans import Solved
from spec_engine.language.doubts import Doubt
from spec_engine.marine.mooring import mooring_doubts as doubts
from spec_engine.marine.mooring.mooring_layout import breaking_load
from spec_engine.marine.station_keeping.mooring_tensions_results import first_greatest
from spec_engine.marine.station_keeping.station_plan import MovingAnalysis

_TENSIONS = ("max_tension", "utilisation", "anchor_tension", "anchor_horizontal", "anchor_uplift", "grounded_length")
_MOTIONS = ("max_offset", "slow_motion", "wave_motion")
_DAMAGED = ("damaged", "broken_cases")
_LARGE_ANGLE = np.radians(20)
# Dynamics that would add more than this share to a tension are a reservation whatever the margin.
_DYNAMICS_MATTER = 0.1
# A line with less than this share of the greatest utilisation decides nothing.
_MAY_GOVERN = 0.5


def listed(names: Sequence[str] | np.ndarray) -> str:
    more = f"; and {len(names) - 2} more cases" if len(names) > 2 else ""
    return "; ".join(names[:2]) + more


class StormDoubts:
    """A doubt that only cases with a broken line raise stands only where a check reads those cases."""

    def __init__(self, analysis: MovingAnalysis, outputs: Solved, names: Sequence[str]) -> None:
        self._analysis, self._mooring, self._outputs = analysis, analysis.mooring, outputs
        self._found: Extremes = outputs["extremes"]
        self._names = np.array(names)
        self._spread = spread_of(analysis.lines_in_water())
        self._greatest = np.nan_to_num(self._found.combinations.max(axis=2))
        self._intact: Mask = self._found.holding.all(axis=1)
        self._groups = [group for group in (self._intact, ~self._intact) if group.any()]
        strengths = np.array([breaking_load(piece) for piece in doubts.pieces_of(self._mooring)])
        self._strengths = strengths if np.isfinite(strengths).all() else np.ones(len(strengths))

    def every_doubt(self) -> Iterator[Doubt]:
        yield from self._dynamics()
        for kind in (self._snatching, self._surfacing, self._rope, self._overloads, self._awash, self._large_angles):
            # What is said of the intact cases need not be said again of the others.
            intact = list(kind(self._intact))
            yield from intact
            if not intact and not self._intact.all():
                yield from (evolve(doubt, through=_DAMAGED) for doubt in kind(~self._intact))
        yield from self._left_out()
        yield from self._wave_loads()

    def _dynamics(self) -> Iterator[Doubt]:
        tensions = self._spread.by_line(self._greatest)
        severities = self._spread.by_line(self._greatest / self._strengths)
        dynamic = np.nan_to_num(self._found.dynamic_tension)
        dynamic_severities = severities * dynamic / np.maximum(tensions, 1e-300)
        for group in self._groups:
            static, shaken = severities[group].max(axis=0), dynamic_severities[group].max(axis=0)
            rises = np.where(shaken > _MAY_GOVERN * static.max(), shaken / np.maximum(static, 1e-300) - 1, 0)
            if rises.max() <= doubts.SLIGHT:
                continue
            matters = rises.max() > _DYNAMICS_MATTER
            line = first_greatest(np.where(rises > (_DYNAMICS_MATTER if matters else doubts.SLIGHT), shaken, 0))
            case = np.flatnonzero(group)[first_greatest(dynamic_severities[group, line])]
            message = (
                f"The tensions are quasi-static, but drag and inertia keep `{self._mooring.legs[line].name}` from "
                f"following its catenary at wave frequencies. By a rough estimate its greatest tension would rise from "
                f"{tensions[case, line] / 1e3:.0f} kN to {dynamic[case, line] / 1e3:.0f} kN ({self._names[case]})."
            )
            through = _TENSIONS if group is self._intact else _DAMAGED
            error = None if matters else float(rises.max())
            yield Doubt("line_dynamics", message, doubts.DYNAMIC_ANALYSIS, through=through, error=error)
            if matters:
                return

    def _snatching(self, group: Mask) -> Iterator[Doubt]:
        if (snatching := group & (self._found.snatching > 0).any(axis=1)).any():
            message = (
                "A line comes up so stiff that it would snatch the vessel at wave frequencies. This method takes the "
                f"motion to be linear, so the tension may be far out: {listed(self._names[snatching])}."
            )
            yield Doubt("line_dynamics", message, "Simulate the vessel and its lines in time.")

    def _surfacing(self, group: Mask) -> Iterator[Doubt]:
        if self._analysis.environment.sea:
            yield from doubts.at_the_surface(self._mooring, np.nan_to_num(self._found.surfaced[group]).max(axis=0))

    def _rope(self, group: Mask) -> Iterator[Doubt]:
        lying = doubts.rope_lying(self._mooring, self._found.lying)
        if (touching := group & lying.any(axis=1)).any():
            when = f"with the line at its slackest: {listed(self._names[touching])}"
            yield from doubts.rope_on_seabed(self._mooring, lying[touching].max(axis=0), when)
        elif group is self._intact:
            yield from doubts.rope_on_seabed(self._mooring, self._found.calm.lying[0], "in calm water")

    def _overloads(self, group: Mask) -> Iterator[Doubt]:
        return doubts.overloads(self._mooring, self._greatest[group].max(axis=0))

    def _awash(self, group: Mask) -> Iterator[Doubt]:
        is_dry_in_calm = (self._outputs["equilibrium"].freeboard or 0) >= 0
        if is_dry_in_calm and (awash := group & (self._outputs["freeboards"] < 0)).any():
            message = (
                "At the mean position the deck edge is under water, which the motions leave out: "
                f"{listed(self._names[awash])}."
            )
            yield Doubt("outside_range", message)

    def _large_angles(self, group: Mask) -> Iterator[Doubt]:
        angles = 3 * np.hypot(self._found.slow_rms, self._found.fast_rms)[:, 3:]
        for motion, large in zip(MOTIONS[3:], group & (angles.T > _LARGE_ANGLE), strict=True):
            if large.any():
                cases = listed(self._names[large])
                message = f"The {motion} about the mean passes 20°, which is beyond linear theory: {cases}."
                yield Doubt("outside_range", message, "Give the vessel all its damping, or simulate it in time.")

    def _left_out(self) -> Iterator[Doubt]:
        analysis, environment = self._analysis, self._analysis.environment
        means = np.nan_to_num(self._found.mean_segments)
        moving = self._share_of_tension(self._greatest - means)
        tension = float(self._greatest[self._intact].max())
        yield from doubts.current_on_lines(analysis.lines_in_water(), environment, tension, (*_TENSIONS, "max_offset"))
        yield from doubts.uncorroded_chain(self._mooring, ("breaking_load", "utilisation"), doubts.strength_lost)
        yield from doubts.soft_polyester(
            self._mooring, means.max(axis=0), _TENSIONS, lambda ratio: moving * (ratio - 1)
        )
        irregular = [waves for waves in environment.sea if not isinstance(waves, Regular)]
        if variance := sum(waves.moment(0) for waves in irregular):
            frequency = sum(waves.moment(1) for waves in irregular) / variance
            for doubt in doubts.shallow_water(environment.water_depth, frequency):
                yield evolve(doubt, through=(*_TENSIONS, *_MOTIONS))

    def _wave_loads(self) -> Iterator[Doubt]:
        analysis, outputs, found = self._analysis, self._outputs, self._found
        if not analysis.environment.sea:
            return
        drift = doubts.drift_share(np.nan_to_num(found.steady_loads))
        means = np.nan_to_num(found.mean_segments)
        by_drift = drift[:, None] * np.abs(means - found.calm.segments)
        offsets = (found.max_offset - found.mean_offset * (1 - drift)) / np.maximum(found.max_offset, 1e-300)
        shares = {
            _TENSIONS: self._share_of_tension(self._greatest - means + by_drift),
            ("mean_tension",): self._share_of_tension(by_drift),
            ("max_offset",): float(np.nanmax(offsets)),
            ("mean_offset",): float(drift.max()),
            ("slow_motion", "wave_motion"): 1.0,
        }
        for through, share in shares.items():
            yield from analysis.panel_reservations(outputs, through, doubts.squared(share))
        yield from analysis.motion_reservations(outputs, (*_TENSIONS, *_MOTIONS))

    def _share_of_tension(self, parts: Array) -> float:
        """The greatest that the parts are of their tensions, among the segments that may govern."""
        severities = self._greatest / self._strengths
        shares = parts / np.maximum(self._greatest, 1e-300)
        governing = (shares[group][severities[group] > _MAY_GOVERN * severities[group].max()] for group in self._groups)
        return float(max(part.max(initial=0) for part in governing))
