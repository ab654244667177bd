"""`morison_loads`: base shear and overturning moment of a fixed structure."""

from collections.abc import Iterator

import numpy as np
from attrs import evolve, frozen

from solvers.common import Array, Pair
from solvers.numerics.curves import Curve
from solvers.structures import fixed
from solvers.waves.design import wavelength
from spec_engine.analyses.base import ResultsOf, figures, listing, result
from spec_engine.analyses.exhibits import Axis, Exhibit, Figures, Plot, Series
from spec_engine.analyses.plans import Solved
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

_FORCE, _MOMENT = Measure("kN"), Measure("kN*m")
_LOADS = ("base_shear", "overturning_moment", "shear", "moment", "force")
_NO_RISE = 1e-3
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


@model
class MorisonLoads(DesignWaveAnalysis):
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
        elif not (depth := self.environment.depth):
            yield Fault("environment", "a fixed structure needs the depth of the water", "add `depth = …` to it")
        elif heights := [end[2] for one in self.structure.members for end in (one.start, one.end)]:
            if min(heights) > -0.9 * depth or max(heights) <= -depth:
                message = f"the structure runs from z = {min(heights):g} m, but the seabed is at z = {-depth:g} m"
                yield Fault("structure", message, "measure z up from still water, and take it down to the seabed")
            if design_waves_of(self.environment)[0].amplitude >= depth:
                yield Fault("environment", "the troughs of these waves would lie below the seabed")

    def plan(self) -> dict[str, Node]:
        site = fixed.Site(
            depth=self.environment.water_depth,
            density=self.water_density,
            stream=stream_of(self.environment),
            stretching=self.stretching,
            centre=self.centre,
        )
        members = tuple(member.slender for member in self.structure.members)
        sites = {"wave": site}
        if self._leaves_out_the_crest:
            sites["crest"] = evolve(site, stretching="vertical")
        return {
            f"{name} {n}": Node.of(fixed.loads, members, wave, own)
            for name, own in sites.items()
            for n, wave in enumerate(design_waves_of(self.environment))
        }

    @property
    def _leaves_out_the_crest(self) -> bool:
        return self.stretching == "still_water" and bool(design_waves_of(self.environment)[0].amplitude)

    def _totals(self, loading: fixed.Loading) -> tuple[Array, Array]:
        force, moment = loading.forces.sum(axis=0), loading.moments.sum(axis=0)
        for steady in self.environment.forces:
            arm = np.subtract(steady.at, (*self.centre, -self.environment.water_depth))
            force, moment = force + steady.value, moment + np.cross(arm, steady.value)
        return np.hypot(*force.T[:2]), np.hypot(*moment.T[:2])

    def conclude(self, outputs: Solved) -> MorisonResults:
        found: list[fixed.Loading] = [outputs[f"wave {n}"] for n in range(len(design_waves_of(self.environment)))]
        shears, moments = zip(*map(self._totals, found), strict=True)
        worst, depth = int(np.argmax(np.max(moments, axis=1))), self.environment.water_depth
        wave, shortest = (
            design_waves_of(self.environment)[worst],
            min(wavelength(one.frequency, depth) for one in design_waves_of(self.environment)),
        )
        period = 2 * np.pi / wave.frequency
        return MorisonResults(
            base_shear=max(map(fixed.greatest, shears)),
            overturning_moment=max(map(fixed.greatest, moments)),
            wave_height=2 * wave.amplitude,
            wave_period=period if wave.amplitude else None,
            wavelength=wavelength(wave.frequency, depth) if wave.amplitude else None,
            shear=Curve.straight(fixed.PHASES, shears[worst]),
            moment=Curve.straight(fixed.PHASES, moments[worst]),
            members=tuple(
                MemberLoads(
                    name=self.structure.name_of(member),
                    force=max(fixed.greatest(np.linalg.norm(one.forces[n], axis=1)) for one in found),
                    keulegan_carpenter=found[worst].surface_speeds[n] * period / member.diameter,
                    diameter_ratio=member.diameter / shortest * bool(wave.amplitude),
                )
                for n, member in enumerate(self.structure.members)
            ),
        )

    def warnings(self, results: MorisonResults, outputs: Solved) -> Iterator[str]:
        if self.environment.wind and self.environment.forces:
            yield _NO_WIND

    def reservations(self, results: MorisonResults, outputs: Solved) -> Iterator[Doubt]:
        for member in results.members:
            if member.diameter_ratio > SLENDER and member.force:
                message = (
                    f"`{member.name}` is {member.diameter_ratio:.2f} wavelengths wide, and Morison's equation holds "
                    f"up to {SLENDER}. It scatters the waves, which needs a diffraction analysis."
                )
                yield Doubt("outside_range", message, through=_LOADS)
        if design_waves_of(self.environment)[0].amplitude:
            yield from airy_doubts(design_waves_of(self.environment), self.environment.water_depth, _LOADS)
            yield from self._crest_doubts(results, outputs)
        elif not self.environment.waves:
            message = f"`{self.environment.label}` has no waves, so the loads leave them out."
            yield Doubt("left_out", message, "Add `waves`, or accept this for sheltered water.", through=_LOADS)
        if self.environment.wind and not self.environment.forces:
            yield Doubt("left_out", _NO_WIND, through=_LOADS)

    def _crest_doubts(self, results: MorisonResults, outputs: Solved) -> Iterator[Doubt]:
        top = max(end[2] for one in self.structure.members for end in (one.start, one.end))
        if abs(top) < results.wave_height / 2:
            yield Doubt(
                "left_out",
                f"The structure stops at z = {top:g} m, below the crest. If it goes higher, the load is understated.",
                f"Carry its members up to z = {results.wave_height / 2:.3g} m, or accept that it ends there.",
                through=_LOADS,
            )
        if self._leaves_out_the_crest and (rise := self._rise_with_the_crest(results, outputs)) > _NO_RISE:
            yield Doubt(
                "left_out",
                f"Nothing above still water is loaded. With the crest, the loads are up to {100 * rise:.3g} % greater.",
                'Leave `stretching` out, or make it "wheeler".',
                through=_LOADS,
                error=rise,
            )

    def _rise_with_the_crest(self, results: MorisonResults, outputs: Solved) -> float:
        crested: list[fixed.Loading] = [outputs[f"crest {n}"] for n in range(len(design_waves_of(self.environment)))]
        shears, moments = zip(*map(self._totals, crested), strict=True)
        forces = np.linalg.norm([one.forces for one in crested], axis=-1).max(axis=(0, 2))
        with_crest = np.array([np.max(shears), np.max(moments), *forces])
        without = np.array([results.base_shear, results.overturning_moment, *(one.force for one in results.members)])
        return float(np.max(with_crest[without > 0] / without[without > 0], initial=1) - 1)

    def exhibits(self, results: MorisonResults, outputs: Solved) -> Iterator[Exhibit]:
        yield Figures(
            "Loads", figures(results, "base_shear", "overturning_moment", "wave_height", "wave_period", "wavelength")
        )
        yield listing("Members", results.members)
        for title, curve, unit in (("Base shear", results.shear, "kN"), ("Overturning moment", results.moment, "kN*m")):
            series = [Series("", np.column_stack([curve.x, curve.y]))]
            yield Plot(title, Axis("Phase of the wave", "deg"), Axis(title, unit), series)
        ends = np.array([(one.start, one.end, (np.nan,) * 3) for one in self.structure.members]).reshape(-1, 3)
        depth, middle = self.environment.water_depth, self.centre[0]
        series = [
            Series("Members", ends[:, ::2]),
            Series("Still water", np.zeros((1, 2)), "water"),
            Series("Seabed", np.array([[middle - depth, -depth], [middle + depth, -depth]]), "thin"),
        ]
        yield Plot("The members' axes, from the side", Axis("x", "m"), Axis("z", "m"), series, to_scale=True)
