"""`morison_loads`: base shear and overturning moment of a fixed structure."""

from collections.abc import Iterator

import numpy as np
from attrs import evolve, frozen

from solvers.common import Array, Pair
from solvers.numerics.curves import Curve
from solvers.structures import fixed
from solvers.waves.design import wavelength
from solvers.waves.spectra import Regular
from spec_engine.analyses.base import ResultsOf, figures, listing, result
from spec_engine.analyses.exhibits import Axis, Exhibit, Figures, Plot, Series
from spec_engine.analyses.plans import Plan, Solved
from spec_engine.graph.nodes import Node
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import ANGLE, LENGTH, NUMBER, TEXT, CurveOf, ListOf, Measure, TupleOf, Words
from spec_engine.marine.environment.wave_limits import airy_doubts
from spec_engine.marine.structures.regular_wave import (
    DESIGN_WAVE,
    SLENDER,
    DesignWaveAnalysis,
    design_waves_of,
    stream_of,
)
from spec_engine.marine.structures.structure import Structure
from spec_engine.model.fields import Fault, defaulted, model, reference, required

_FORCE = Measure("kN")
_MOMENT = Measure("kN*m")
_LOADS = ("base_shear", "overturning_moment", "shear", "moment", "force")
_NO_RISE = 1e-3
"""A crest that adds less than this share to the loads may be left out."""
_LEAST_REACH = 0.9
"""The share of the depth that a structure must reach down, to be taken as standing on the seabed."""
_NO_WIND = "The wind is left out. Give its load, and a rotor's thrust, as a `force`."


@frozen(kw_only=True)
class MemberLoads:
    name: str = result(TEXT, "Member")
    force: float = result(_FORCE, "Greatest load")
    keulegan_carpenter: float = result(NUMBER, "Keulegan–Carpenter number")
    diameter_ratio: float = result(NUMBER, "Diameter over wavelength")


@frozen(kw_only=True)
class MorisonResults:
    base_shear: float = result(_FORCE, "Greatest base shear")
    overturning_moment: float = result(_MOMENT, "Greatest overturning moment")
    wave_height: float = result(LENGTH, "Height of the wave")
    wave_period: float | None = result(Measure("s"), "Its period, for the greatest moment")
    wavelength: float | None = result(LENGTH, "Its length")
    shear: Curve = result(CurveOf(ANGLE, _FORCE), "Base shear against that wave's phase, with the crest at 0°")
    moment: Curve = result(CurveOf(ANGLE, _MOMENT), "Overturning moment, likewise")
    members: tuple[MemberLoads, ...] = result(ListOf(ResultsOf(MemberLoads, "member")), "The load on each member")


@frozen(kw_only=True)
class MorisonPlan(Plan):
    waves: tuple[Regular, ...]
    loads: tuple[Node[fixed.MemberForces], ...]
    """In each of the waves."""
    loads_with_crest: tuple[Node[fixed.MemberForces], ...]
    """The same with the crest loaded, if `stretching` leaves it out; otherwise none."""


@model
class MorisonLoads(DesignWaveAnalysis[MorisonPlan]):
    """The loads of waves, current and `force`s on a fixed structure. Shear and moment are horizontal magnitudes."""

    keyword = "morison_loads"
    title = "Morison loads"
    method = (
        "Morison's equation is summed along each member, for the flow across it, through one period of a linear wave "
        f"on the current. {DESIGN_WAVE} It holds for rigid members under a fifth of a wavelength wide, in waves that "
        "do not break. Weight, buoyancy, shielding, slamming and vibration are left out."
    )
    results = MorisonResults

    structure: Structure = required(reference(Structure), "The members.")
    stretching: str = defaulted(
        Words(("vertical", "wheeler", "still_water")),
        'The flow near the surface. "vertical" carries that of still water up to the crest, "wheeler" stretches the '
        'whole profile, and "still_water" loads nothing above z = 0.',
        "vertical",
    )
    centre: Pair = defaulted(TupleOf(LENGTH, ("x", "y")), "Moments are about the seabed here.", (0.0, 0.0))

    def faults(self) -> Iterator[Fault]:
        yield from self.environment.one_sea_faults(self.keyword)
        if not (self.environment.waves or self.environment.current or self.environment.forces):
            yield Fault("environment", "nothing in this environment loads the structure", "add `waves` or a `current`")
            return
        depth = self.environment.depth
        if not depth:
            yield Fault("environment", "a fixed structure needs the depth of the water", "add `depth = …` to it")
            return
        heights = self._end_heights
        if not heights:
            return
        if min(heights) > -_LEAST_REACH * depth or max(heights) <= -depth:
            message = f"the structure runs from z = {min(heights):g} m, but the seabed is at z = {-depth:g} m"
            yield Fault("structure", message, "measure z up from still water, and take it down to the seabed")
        if design_waves_of(self.environment)[0].amplitude >= depth:
            yield Fault("environment", "the troughs of these waves would lie below the seabed")

    @property
    def _end_heights(self) -> list[float]:
        return [end[2] for member in self.structure.members for end in (member.start, member.end)]

    def plan(self) -> MorisonPlan:
        site = fixed.Site(
            depth=self.environment.water_depth,
            density=self.water_density,
            stream=stream_of(self.environment),
            stretching=self.stretching,
            centre=self.centre,
        )
        members = tuple(member.slender for member in self.structure.members)
        waves = design_waves_of(self.environment)

        def in_each_wave(site: fixed.Site) -> tuple[Node[fixed.MemberForces], ...]:
            return tuple(Node.of(fixed.loads, members, wave, site) for wave in waves)

        leaves_out_the_crest = self.stretching == "still_water" and waves[0].amplitude
        return MorisonPlan(
            waves=waves,
            loads=in_each_wave(site),
            loads_with_crest=in_each_wave(evolve(site, stretching="vertical")) if leaves_out_the_crest else (),
        )

    def _shears_and_moments(self, in_waves: list[fixed.MemberForces]) -> tuple[Array, Array]:
        """The base shear and the overturning moment with the steady forces, each by wave and phase."""
        shears = []
        moments = []
        for loads in in_waves:
            force = loads.forces.sum(axis=0)
            moment = loads.moments.sum(axis=0)
            for steady in self.environment.forces:
                arm = np.subtract(steady.at, (*self.centre, -self.environment.water_depth))
                force = force + steady.value
                moment = moment + np.cross(arm, steady.value)
            shears.append(np.hypot(force[:, 0], force[:, 1]))
            moments.append(np.hypot(moment[:, 0], moment[:, 1]))
        return np.array(shears), np.array(moments)

    def conclude(self, solved: Solved[MorisonPlan]) -> MorisonResults:
        in_waves = [solved[node] for node in solved.plan.loads]
        shears, moments = self._shears_and_moments(in_waves)
        worst = int(np.argmax(np.max(moments, axis=1)))
        wave = solved.plan.waves[worst]
        return MorisonResults(
            base_shear=max(map(fixed.greatest, shears)),
            overturning_moment=max(map(fixed.greatest, moments)),
            wave_height=2 * wave.amplitude,
            wave_period=2 * np.pi / wave.frequency if wave.amplitude else None,
            wavelength=wavelength(wave.frequency, self.environment.water_depth) if wave.amplitude else None,
            shear=Curve.straight(fixed.PHASES, shears[worst]),
            moment=Curve.straight(fixed.PHASES, moments[worst]),
            members=tuple(self._member_loads(solved.plan.waves, in_waves, worst)),
        )

    def _member_loads(
        self, waves: tuple[Regular, ...], in_waves: list[fixed.MemberForces], worst: int
    ) -> Iterator[MemberLoads]:
        """Each member's results. `worst` is the index of the wave that gives the greatest moment."""
        period = 2 * np.pi / waves[worst].frequency
        shortest = min(wavelength(wave.frequency, self.environment.water_depth) for wave in waves)
        for index, member in enumerate(self.structure.members):
            yield MemberLoads(
                name=self.structure.name_of(member),
                force=max(fixed.greatest(np.linalg.norm(loads.forces[index], axis=1)) for loads in in_waves),
                keulegan_carpenter=in_waves[worst].surface_speeds[index] * period / member.diameter,
                diameter_ratio=member.diameter / shortest if waves[worst].amplitude else 0.0,
            )

    def warnings(self, results: MorisonResults, solved: Solved[MorisonPlan]) -> Iterator[str]:
        if self.environment.wind and self.environment.forces:
            yield _NO_WIND

    def reservations(self, results: MorisonResults, solved: Solved[MorisonPlan]) -> Iterator[Doubt]:
        for member in results.members:
            if member.diameter_ratio > SLENDER and member.force:
                message = (
                    f"`{member.name}` is {member.diameter_ratio:.2f} wavelengths wide, and Morison's equation holds "
                    f"up to {SLENDER}. It scatters the waves, which needs a diffraction analysis."
                )
                yield Doubt("outside_range", message, through=_LOADS)
        if solved.plan.waves[0].amplitude:
            yield from airy_doubts(solved.plan.waves, self.environment.water_depth, _LOADS)
            yield from self._crest_doubts(results, solved)
        elif not self.environment.waves:
            message = f"`{self.environment.label}` has no waves, so the loads leave them out."
            yield Doubt("left_out", message, "Add `waves`, or accept this for sheltered water.", through=_LOADS)
        if self.environment.wind and not self.environment.forces:
            yield Doubt("left_out", _NO_WIND, through=_LOADS)

    def _crest_doubts(self, results: MorisonResults, solved: Solved[MorisonPlan]) -> Iterator[Doubt]:
        top = max(self._end_heights)
        if abs(top) < results.wave_height / 2:
            yield Doubt(
                "left_out",
                f"The structure stops at z = {top:g} m, below the crest. If it goes higher, the load is understated.",
                f"Carry its members up to z = {results.wave_height / 2:.3g} m, or accept that it ends there.",
                through=_LOADS,
            )
        if not solved.plan.loads_with_crest:
            return
        rise = self._rise_with_the_crest(results, [solved[node] for node in solved.plan.loads_with_crest])
        if rise > _NO_RISE:
            yield Doubt(
                "left_out",
                f"Nothing above still water is loaded. With the crest, the loads are up to {100 * rise:.3g} % greater.",
                'Leave `stretching` out, or make it "wheeler".',
                through=_LOADS,
                error=rise,
            )

    def _rise_with_the_crest(self, results: MorisonResults, crested: list[fixed.MemberForces]) -> float:
        """The greatest share by which the crest raises the shear, the moment or any member's load."""
        shears, moments = self._shears_and_moments(crested)
        member_forces = np.linalg.norm([loads.forces for loads in crested], axis=-1).max(axis=(0, 2))
        with_crest = np.array([np.max(shears), np.max(moments), *member_forces])
        without = np.array(
            [results.base_shear, results.overturning_moment, *(member.force for member in results.members)]
        )
        is_loaded = without > 0
        return float(np.max(with_crest[is_loaded] / without[is_loaded], initial=1) - 1)

    def exhibits(self, results: MorisonResults, solved: Solved[MorisonPlan]) -> Iterator[Exhibit]:
        yield Figures(
            "Loads", figures(results, "base_shear", "overturning_moment", "wave_height", "wave_period", "wavelength")
        )
        yield listing("Members", results.members)
        for title, curve, unit in (("Base shear", results.shear, "kN"), ("Overturning moment", results.moment, "kN*m")):
            series = [Series("", np.column_stack([curve.x, curve.y]))]
            yield Plot(title, Axis("Phase of the wave", "deg"), Axis(title, unit), series)
        yield self._side_view()

    def _side_view(self) -> Plot:
        pen_up = (np.nan, np.nan, np.nan)
        ends = np.array([(member.start, member.end, pen_up) for member in self.structure.members]).reshape(-1, 3)
        depth = self.environment.water_depth
        middle = self.centre[0]
        series = [
            Series("Members", ends[:, ::2]),
            Series("Still water", np.zeros((1, 2)), "water"),
            Series("Seabed", np.array([[middle - depth, -depth], [middle + depth, -depth]]), "thin"),
        ]
        return Plot("The members' axes, from the side", Axis("x", "m"), Axis("z", "m"), series, to_scale=True)
