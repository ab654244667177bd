"""`hanging_riser`: offset, tension and stress of a pipe that hangs from a vessel."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from attrs import evolve, frozen

from solvers.common import Array, Point, SolverError
from solvers.numerics.curves import Curve
from solvers.structures import riser
from spec_engine.analyses.base import figures, result
from spec_engine.analyses.exhibits import Axis, Exhibit, Figures, Plot, Series, grid_of
from spec_engine.analyses.plans import Solved
from spec_engine.analyses.result_functions import FunctionOf
from spec_engine.graph.nodes import Node
from spec_engine.language.doubts import Doubt
from spec_engine.language.functions.built_in import Parameter
from spec_engine.language.kinds import ANGLE, LENGTH, NUMBER, POSITIVE_LENGTH, CurveOf, Measure, TupleOf, Words
from spec_engine.marine.environment.steady_loads import SPEED
from spec_engine.marine.environment.wave_limits import breaking_doubts
from spec_engine.marine.seakeeping.motions import Motions
from spec_engine.marine.structures.regular_wave import DESIGN_WAVE, DesignWaveAnalysis, design_waves_of, stream_of
from spec_engine.marine.structures.riser_top import carried, water_at
from spec_engine.marine.vessel.vessel import PointOfInterest
from spec_engine.model.fields import Fault, defaulted, model, optional, reference, required

_FORCE, _STRESS, _COEFFICIENT = Measure("kN"), Measure("MPa"), Measure("", least=0, most=5)
_LARGEST_SLOPE, _LARGE_SLOPE = np.radians([30, 10])
_LARGE_SWING = 0.3
_TENSIONS = ("max_tension", "tension")
_SIDEWAYS = ("max_offset", "amplitude", "max_angle", "top_moment", "top_stress", "max_stress", "offsets", "stress")
_IN_WAVES = (*_SIDEWAYS, *_TENSIONS)
_IN_CURRENT = (*_SIDEWAYS, "offset", "offset_by_modes")


@frozen(kw_only=True)
class RiserResults:
    offset: float = result(LENGTH, "Offset of the end in the current alone")
    max_offset: float = result(LENGTH, "Its greatest offset, with the waves")
    amplitude: float = result(LENGTH, "Half of its travel in a wave")
    max_angle: float = result(ANGLE, "Greatest angle from the vertical")
    top_tension: float = result(_FORCE, "Effective tension at the top, at rest")
    max_tension: float = result(_FORCE, "Greatest tension")
    top_moment: float = result(Measure("kN*m"), "Greatest bending moment at the top")
    top_stress: float = result(_STRESS, "Greatest stress at the top")
    max_stress: float = result(_STRESS, "Greatest stress anywhere")
    stress_error: float = result(Measure("%"), "Change in stress in the last refinement")
    offsets: Curve = result(CurveOf(LENGTH, LENGTH), "The greatest offset, against the distance from the top")
    tension: Curve = result(CurveOf(LENGTH, _FORCE), "The greatest tension, likewise")
    stress: Curve = result(CurveOf(LENGTH, _STRESS), "The greatest stress, likewise")
    offset_by_modes: Callable[[float], float] = result(
        FunctionOf((Parameter("count", Measure("", least=1, most=30)),), lambda: LENGTH),
        "`offset` with the pipe held to a cantilever's first modes, to compare with published work",
    )


@model
class HangingRiser(DesignWaveAnalysis):
    """A riser or a drill pipe that hangs free, with a mass at its end. Offsets are from below the top's mean place."""

    keyword = "hanging_riser"
    title = "Hanging riser"
    method = (
        "The pipe is a tensioned beam of cubic elements, under Morison's load for the flow relative to it. Its steady "
        "cycle in a linear wave is found by harmonic balance, and elements and harmonics are doubled until the stress "
        f"changes by under 0.5 %. {DESIGN_WAVE} Stress is that of the effective tension plus bending. The method holds "
        "for small angles, and leaves out vortex-induced vibration, pressure stresses and the waves' inertia load on "
        "the end mass."
    )
    results = RiserResults

    length: float = required(POSITIVE_LENGTH, "From the top to the end.")
    diameter: float = required(POSITIVE_LENGTH, "The outer diameter.")
    wall: float = required(POSITIVE_LENGTH, "The thickness of the wall.")
    cd: float = required(Measure("", above=0, most=5), "The drag coefficient.")
    ca: float = required(_COEFFICIENT, "The added mass coefficient.")
    modulus: float = defaulted(Measure("GPa", least=1e8), "Young's modulus.", 206e9)
    density: float = defaulted(Measure("kg/m^3", least=100), "That of the wall.", 7850.0)
    contents_density: float = defaulted(
        Measure("kg/m^3", least=0), "That of what fills it.", lambda self: self.water_density, "that of the water"
    )
    top: str = defaulted(Words(("clamped", "pinned")), "How it is held.", "clamped")
    end_mass: float | None = optional(Measure("t", least=0), "The mass at its end, with any added mass.")
    end_weight: float | None = optional(Measure("kN", least=0), "The weight of that in water.")
    end_drag_area: float = defaulted(Measure("m^2", least=0), "Its area times its drag coefficient.", 0.0)
    motions: Motions | None = optional(reference(Motions), "The vessel's motions, in the same environment.")
    at: PointOfInterest | None = optional(reference(PointOfInterest), "The point of that vessel from which it hangs.")
    top_motion: Point | None = optional(
        TupleOf(Measure("m", least=0), ("x", "y", "z")),
        "In place of those: amplitudes at the wave's period, taken at the worst phase. The top is at z = 0.",
    )
    drift_speed: float = defaulted(SPEED, "The vessel's slow speed against the current.", 0.0)

    def faults(self) -> Iterator[Fault]:
        yield from self.environment.one_sea_faults(self.keyword)
        if 2 * self.wall > self.diameter:
            yield Fault("wall", "the wall is thicker than half of the diameter")
        if (self.end_mass is None) != (self.end_weight is None):
            yield Fault("end_mass", "`end_mass` and `end_weight` go together", "give both")
        if (self.motions is None) != (self.at is None) or (self.motions and self.top_motion):
            yield Fault("motions", "give `motions` with `at`, or `top_motion`, or none of them")
        elif self.motions and self.motions.environment is not self.environment:
            yield Fault("motions", f"these motions are not for `{self.environment.label}`", "use one environment")
        elif self.motions and self.at not in self.motions.loading.vessel.points:
            yield Fault("at", f"this is not a point of `{self.motions.loading.vessel.label}`")
        if not self.motions and self.length > self.environment.water_depth:
            yield Fault("length", f"the pipe is longer than the water is deep, {self.environment.water_depth:g} m")
        if self.top_motion and not design_waves_of(self.environment)[0].amplitude:
            yield Fault("top_motion", "it takes its period from the waves, and there are none", "add `waves`")

    @property
    def pipe(self) -> riser.Pipe:
        names = ("length", "diameter", "wall", "modulus", "density", "contents_density", "cd", "ca", "end_drag_area")
        return riser.Pipe(
            **{name: getattr(self, name) for name in names},
            is_clamped=self.top == "clamped",
            end_mass=self.end_mass or 0.0,
            end_weight=self.end_weight or 0.0,
        )

    @property
    def water(self) -> riser.Water:
        depth, stream = self.environment.water_depth, stream_of(self.environment)
        if not stream.speed:
            stream = evolve(stream, heading=design_waves_of(self.environment)[0].heading)
        return riser.Water(density=self.water_density, depth=depth, stream=stream, drift_speed=self.drift_speed, top=0)

    def plan(self) -> dict[str, Node]:
        water: Any = self.water
        vessel: dict[str, Node] = {}
        if self.motions and self.at:
            vessel = self.motions.plan()
            inputs = [vessel[name] for name in ("loads", "rig", "pose", "seaway", "sea")]
            cases: list[Any] = [
                Node.of(carried, *inputs, self.at.at, wave) for wave in design_waves_of(self.environment)
            ]
            water = Node.of(water_at, water, vessel["pose"], vessel.get("mean"), self.at.at, self.length)
        else:
            motion = np.array([*(self.top_motion or (0, 0, 0)), 0, 0], dtype=complex)
            cases = [riser.Case(wave, motion) for wave in design_waves_of(self.environment)]
        solve = riser.at_worst_phase if self.top_motion and any(self.top_motion[:2]) else riser.alone
        responses = Node.of(_together, water, *(Node.of(solve, self.pipe, water, case) for case in cases))
        return {"responses": responses} | vessel

    def conclude(self, outputs: Solved) -> RiserResults:
        water, *found = outputs["responses"]
        down = max((one.down for one in found), key=len)

        def envelope(values: Callable[[riser.Response], Array]) -> Curve:
            return Curve.straight(down, np.max([np.interp(down, one.down, values(one)) for one in found], axis=0))

        def by_modes(count: float) -> float:
            if self.top != "clamped":
                raise SolverError("a cantilever's modes are for a clamped top")
            return riser.offset_by_modes(self.pipe, water, round(count))

        tension = envelope(lambda one: one.tension + one.swing)
        return RiserResults(
            offset=found[0].steady[-1],
            max_offset=max(one.greatest[-1] for one in found),
            amplitude=max(one.end_amplitude for one in found),
            max_angle=max(one.slope for one in found),
            top_tension=found[0].tension[0],
            max_tension=tension.y.max(),
            top_moment=max(one.top_moment for one in found),
            top_stress=max(one.stress[0] for one in found),
            max_stress=max(one.stress.max() for one in found),
            stress_error=max(one.error for one in found),
            offsets=envelope(lambda one: one.greatest),
            tension=tension,
            stress=envelope(lambda one: one.stress),
            offset_by_modes=by_modes,
        )

    def reservations(self, results: RiserResults, outputs: Solved) -> Iterator[Doubt]:
        yield from self._gaps()
        yield from breaking_doubts(design_waves_of(self.environment), self.environment.water_depth, _IN_WAVES)
        if results.max_angle > _LARGE_SLOPE:
            message = (
                f"The pipe leans by up to {np.degrees(results.max_angle):.3g}°, and the method is for angles up to "
                f"{np.degrees(_LARGE_SLOPE):.0f}°."
            )
            yield Doubt("outside_range", message, through=(*_IN_CURRENT, *_TENSIONS))
        if (swing := results.max_tension / results.top_tension - 1) > _LARGE_SWING:
            message = (
                f"Heave changes the tension by {100 * swing:.0f} %. Over {100 * _LARGE_SWING:.0f} %, that can excite "
                "sideways motion, which is not modelled."
            )
            yield Doubt("outside_range", message, through=_SIDEWAYS)
        if self.motions and design_waves_of(self.environment)[0].amplitude:
            heave_share = swing / (1 + swing)
            yield from self.motions.panel_reservations(outputs, _SIDEWAYS)
            yield from self.motions.panel_reservations(outputs, _TENSIONS, lambda error: error * heave_share)
            yield from self.motions.motion_reservations(outputs, _IN_WAVES)

    def _gaps(self) -> Iterator[Doubt]:
        """A zero that is written is the author's word, and raises none."""
        for name, through in (("waves", _IN_WAVES), ("current", _IN_CURRENT)):
            if not getattr(self.environment, name):
                message = f"`{self.environment.label}` has no {name}, so the results leave that out."
                yield Doubt("left_out", message, f"Add `{name}` to it.", through=through)
        if (self.end_mass or self.end_weight) and not self.is_written("end_drag_area"):
            message = "The mass at its end has no drag, so the offsets and the stresses may be understated."
            yield Doubt("left_out", message, "Give `end_drag_area`.", through=_IN_CURRENT)
        if not self.motions and not self.top_motion and design_waves_of(self.environment)[0].amplitude:
            advice = (
                "For a vessel that moves, give `motions` and `at`. For a fixed top, write `top_motion = (0, 0, 0) m`."
            )
            yield Doubt("left_out", "The top is held still in the waves.", advice, through=_IN_WAVES)

    def exhibits(self, results: RiserResults, outputs: Solved) -> Iterator[Exhibit]:
        yield Figures("The pipe", figures(results)[:10])
        worst = max(outputs["responses"][1:], key=lambda one: one.stress.max())
        kinds = {"Elements": NUMBER, "Harmonics": NUMBER, "Stress at the top": _STRESS, "Greatest stress": _STRESS}
        yield grid_of("Convergence, in the governing wave", kinds, worst.steps)
        for title, curve, unit in (
            ("Offset", results.offsets, "m"),
            ("Tension", results.tension, "kN"),
            ("Stress", results.stress, "MPa"),
        ):
            series = [Series("Greatest", np.column_stack([curve.x, curve.y]))]
            series += [Series("In the current alone", np.column_stack([worst.down, worst.steady]))] * (unit == "m")
            yield Plot(f"{title} along the pipe", Axis("Distance from the top", "m"), Axis(title, unit), series)


def _together(water: riser.Water, *groups: tuple[riser.Response, ...]) -> tuple[Any, ...]:
    found = [one for group in groups for one in group]
    if (slope := max(one.slope for one in found)) > _LARGEST_SLOPE:
        raise SolverError(f"the pipe would lean by {np.degrees(slope):.0f}°, which is far beyond a linear beam")
    return (water, *found)
