"""The warnings and reservations of `mooring_tensions`."""

from collections.abc import Iterator, Sequence

import numpy as np
from attrs import evolve

from solvers.common import Array, Mask
from solvers.mooring.spread import spread_of
from solvers.motions.hydrodynamic_data import HydrodynamicData
from solvers.motions.rigid_body import MOTIONS
from solvers.station_keeping.extremes import Extremes
from solvers.waves.spectra import Regular
from spec_engine.language.doubts import Doubt
from spec_engine.marine.mooring import mooring_doubts as doubts
from spec_engine.marine.mooring.mooring_layout import breaking_load
from spec_engine.marine.seakeeping.plans.site import MooredSite
from spec_engine.marine.seakeeping.plans.wave_doubts import error_in_seas, panel_doubts
from spec_engine.marine.station_keeping.line_results import first_greatest
from spec_engine.marine.station_keeping.mooring_tensions_results import StormCase

_TENSIONS = ("max_tension", "utilisation", "anchor_tension", "anchor_horizontal", "anchor_uplift", "grounded_length")
IN_MOTION = (*_TENSIONS, "max_offset", "slow_motion", "wave_motion")
"""The results that rest on the motion about the mean position."""
_DAMAGED = ("damaged", "broken_cases")

_LARGE_SWING = np.radians(30)
_LITTLE_DAMPING = 0.005
# A slow motion with an rms of less than this, in metres or radians, is none.
_STILL = 1e-3
_LARGE_ANGLE = np.radians(20)
# An angle is taken to reach this many times its rms.
_PEAK_FACTOR = 3
# Dynamics that would add more than this share to a tension are a reservation whatever the margin.
_DYNAMICS_MATTER = 0.1
# A line with less than this share of the greatest utilisation decides nothing.
_MAY_GOVERN = 0.5
_MOST_CASES_NAMED = 2


def _listed(cases: Sequence[StormCase], chosen: Mask) -> str:
    names = [case.name for case, is_chosen in zip(cases, chosen, strict=True) if is_chosen]
    text = "; ".join(names[:_MOST_CASES_NAMED])
    if len(names) > _MOST_CASES_NAMED:
        text += f"; and {len(names) - _MOST_CASES_NAMED} more cases"
    return text


def _share(part: Array, whole: Array) -> Array:
    """A quotient that stays finite where the whole is zero, as the tension of a broken line is."""
    return part / np.maximum(whole, 1e-300)


def storm_warnings(found: Extremes, cases: Sequence[StormCase]) -> Iterator[str]:
    has_swung = (found.holding & (found.swing > _LARGE_SWING)).any(axis=1)
    if has_swung.any():
        yield (
            f"The vessel drifts as far as {found.mean_offset[has_swung].max():.0f} m, and lines swing by more than "
            f"30° about their anchors, which are taken to hold in any direction: {_listed(cases, has_swung)}."
        )
    moves_slowly = found.slow_rms[:, [0, 1, 5]] > _STILL  # in surge, sway and yaw
    is_underdamped = np.asarray((moves_slowly & (found.damping < _LITTLE_DAMPING)).any(axis=1))
    if is_underdamped.any():
        yield (
            "Slow motion has less than 0.5 % of critical damping, so it is overstated: "
            f"{_listed(cases, is_underdamped)}. Give `low_frequency_damping`, or `drag` parts."
        )


class StormDoubts:
    """Finds the reservations of a storm's cases. A `group` marks the intact cases, or those with a broken line.

    A doubt that only cases with a broken line raise stands only where a check reads those cases.
    """

    def __init__(
        self,
        site: MooredSite,
        found: Extremes,
        cases: Sequence[StormCase],
        *,
        calm_freeboard: float | None,
        mean_freeboards: Array,
    ) -> None:
        self._environment = site.environment
        self._mooring = site.mooring
        self._lines = site.lines
        self._found = found
        self._cases = cases
        self._calm_freeboard = calm_freeboard
        self._mean_freeboards = mean_freeboards

        self._intact: Mask = np.asarray(found.holding.all(axis=1))
        self._groups = [group for group in (self._intact, ~self._intact) if group.any()]
        # These are by case and segment, and zero in a case that failed.
        self._means = np.nan_to_num(found.mean_segments)
        self._greatest = np.nan_to_num(found.combinations.max(axis=2))
        # What governs is the utilisation, or the tension if a strength is not known.
        strengths = np.array([breaking_load(piece) for piece in doubts.pieces_of(self._mooring)])
        self._severities = self._greatest / strengths if np.isfinite(strengths).all() else self._greatest

    def of_method(self) -> Iterator[Doubt]:
        """The reservations where the quasi-static method may not hold, or leaves something out."""
        yield from self._dynamics()
        for find in (self._snatching, self._surfacing, self._rope, self._overloads, self._awash, self._large_angles):
            of_intact = list(find(self._intact))
            yield from of_intact
            # What is said of the intact cases need not be said again of the others.
            if not of_intact and not self._intact.all():
                for doubt in find(~self._intact):
                    yield evolve(doubt, through=_DAMAGED)
        yield from self._left_out()

    def _dynamics(self) -> Iterator[Doubt]:
        # These are by case and line.
        spread = spread_of(self._lines)
        tensions = spread.by_line(self._greatest)
        severities = spread.by_line(self._severities)
        dynamic_tensions = np.nan_to_num(self._found.dynamic_tension)
        dynamic_severities = _share(severities * dynamic_tensions, tensions)

        for group in self._groups:
            static = severities[group].max(axis=0)
            dynamic = dynamic_severities[group].max(axis=0)
            may_govern = dynamic > _MAY_GOVERN * static.max()
            rises = np.where(may_govern, _share(dynamic, static) - 1, 0)
            if rises.max() <= doubts.SLIGHT:
                continue
            matters = rises.max() > _DYNAMICS_MATTER
            least_rise = _DYNAMICS_MATTER if matters else doubts.SLIGHT
            line = first_greatest(np.where(rises > least_rise, dynamic, 0))
            case = np.flatnonzero(group)[first_greatest(dynamic_severities[group, line])]
            message = (
                f"The tensions are quasi-static, but drag and inertia keep `{self._mooring.legs[line].name}` from "
                "following its catenary at wave frequencies. By a rough estimate its greatest tension would rise from "
                f"{tensions[case, line] / 1e3:.0f} kN to {dynamic_tensions[case, line] / 1e3:.0f} kN "
                f"({self._cases[case].name})."
            )
            through = _TENSIONS if group is self._intact else _DAMAGED
            error = None if matters else float(rises.max())
            yield Doubt("line_dynamics", message, doubts.DYNAMIC_ANALYSIS, through=through, error=error)
            if matters:
                return

    def _snatching(self, group: Mask) -> Iterator[Doubt]:
        snatching = group & (self._found.snatching > 0).any(axis=1)
        if snatching.any():
            message = (
                "A line comes up so stiff that it would snatch the vessel at wave frequencies. This method takes the "
                f"motion to be linear, so the tension may be far out: {_listed(self._cases, snatching)}."
            )
            yield Doubt("line_dynamics", message, "Simulate the vessel and its lines in time.")

    def _surfacing(self, group: Mask) -> Iterator[Doubt]:
        if self._environment.sea:
            yield from doubts.at_the_surface(self._mooring, np.nan_to_num(self._found.surfaced[group]).max(axis=0))

    def _rope(self, group: Mask) -> Iterator[Doubt]:
        lying = doubts.rope_lying(self._mooring, self._found.lying)
        touching = group & lying.any(axis=1)
        if touching.any():
            when = f"with the line at its slackest: {_listed(self._cases, touching)}"
            yield from doubts.rope_on_seabed(self._mooring, lying[touching].max(axis=0), when)
        elif group is self._intact:
            yield from doubts.rope_on_seabed(self._mooring, self._found.calm.lying[0], "in calm water")

    def _overloads(self, group: Mask) -> Iterator[Doubt]:
        return doubts.overloads(self._mooring, self._greatest[group].max(axis=0))

    def _awash(self, group: Mask) -> Iterator[Doubt]:
        is_dry_in_calm = self._calm_freeboard is None or self._calm_freeboard >= 0
        awash = group & (self._mean_freeboards < 0)
        if is_dry_in_calm and awash.any():
            message = (
                "At the mean position the deck edge is under water, which the motions leave out: "
                f"{_listed(self._cases, awash)}."
            )
            yield Doubt("outside_range", message)

    def _large_angles(self, group: Mask) -> Iterator[Doubt]:
        rms = np.hypot(self._found.slow_rms, self._found.fast_rms)
        for motion in MOTIONS[3:]:
            is_large = group & (_PEAK_FACTOR * rms[:, MOTIONS.index(motion)] > _LARGE_ANGLE)
            if is_large.any():
                cases = _listed(self._cases, is_large)
                message = f"The {motion} about the mean passes 20°, which is beyond linear theory: {cases}."
                yield Doubt("outside_range", message, "Give the vessel all its damping, or simulate it in time.")

    def _left_out(self) -> Iterator[Doubt]:
        environment = self._environment
        tension = float(self._greatest[self._intact].max())
        yield from doubts.current_on_lines(self._lines, environment, tension, (*_TENSIONS, "max_offset"))
        yield from doubts.uncorroded_chain(self._mooring, ("breaking_load", "utilisation"), doubts.strength_lost)

        # A stiffer rope raises only the part of the tension that is due to motion.
        of_motion = self._share_of_tension(self._greatest - self._means)
        yield from doubts.soft_polyester(
            self._mooring, self._means.max(axis=0), _TENSIONS, lambda ratio: of_motion * (ratio - 1)
        )

        irregular = [waves for waves in environment.sea if not isinstance(waves, Regular)]
        variance = sum(waves.moment(0) for waves in irregular)
        if variance:
            mean_frequency = sum(waves.moment(1) for waves in irregular) / variance
            for doubt in doubts.shallow_water(environment.water_depth, mean_frequency):
                yield evolve(doubt, through=IN_MOTION)

    def of_wave_loads(self, hydrodynamics: HydrodynamicData) -> Iterator[Doubt]:
        """The reservation `panel_error` on each kind of result, for the share of it that is due to the waves."""
        found = self._found
        of_drift = doubts.drift_share(np.nan_to_num(found.steady_loads))
        mean_tension_by_drift = of_drift[:, None] * np.abs(self._means - found.calm.segments)
        offset_by_waves = found.max_offset - found.mean_offset * (1 - of_drift)
        shares = {
            _TENSIONS: self._share_of_tension(self._greatest - self._means + mean_tension_by_drift),
            ("mean_tension",): self._share_of_tension(mean_tension_by_drift),
            ("max_offset",): float(np.nanmax(_share(offset_by_waves, found.max_offset))),
            ("mean_offset",): float(of_drift.max()),
            ("slow_motion", "wave_motion"): 1.0,
        }
        error = error_in_seas(hydrodynamics, self._environment)
        for through, share in shares.items():
            yield from panel_doubts(hydrodynamics, error, through, doubts.squared(share))

    def _share_of_tension(self, parts: Array) -> float:
        """The greatest that the parts are of their tensions, among the segments that may govern."""
        shares = _share(parts, self._greatest)
        of_groups = []
        for group in self._groups:
            severities = self._severities[group]
            may_govern = severities > _MAY_GOVERN * severities.max()
            of_groups.append(shares[group][may_govern].max(initial=0))
        return float(max(of_groups))
