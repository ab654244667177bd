"""`hanging_riser`: offset, tension and stress of a pipe that hangs from a vessel."""

from collections.abc import Iterator

import numpy as np
from attrs import evolve, frozen

from solvers.common import Point, SolverError
from solvers.structures import riser
from spec_engine.analyses.exhibits import Exhibit
from spec_engine.analyses.plans import Plan, Solved
from spec_engine.graph.nodes import Node
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import POSITIVE_LENGTH, Measure, TupleOf, Words
from spec_engine.marine.environment.steady_loads import SPEED
from spec_engine.marine.environment.wave_limits import breaking_doubts
from spec_engine.marine.seakeeping.motions import Motions
from spec_engine.marine.seakeeping.motions_doubts import seaway_doubts
from spec_engine.marine.seakeeping.plans.motion_plan import SeawayPlan
from spec_engine.marine.seakeeping.plans.wave_doubts import error_in_seas, panel_doubts
from spec_engine.marine.structures.hanging_riser_results import RiserResults, riser_exhibits, riser_results
from spec_engine.marine.structures.regular_wave import DESIGN_WAVE, DesignWaveAnalysis, design_waves_of, stream_of
from spec_engine.marine.structures.riser_top import carried, water_at
from spec_engine.marine.vessel.vessel import PointOfInterest
from spec_engine.model.fields import Fault, defaulted, model, optional, reference, required

_COEFFICIENT = Measure("", least=0, most=5)
# A pipe that leans by more than the first has a reservation, and by more than the second has no results.
_LARGE_SLOPE = np.radians(10)
_LARGEST_SLOPE = np.radians(30)
# A tension that swings by more than this share of its mean can excite sideways motion.
_LARGE_SWING = 0.3

_TENSIONS = ("max_tension", "tension")
_SIDEWAYS = ("max_offset", "amplitude", "max_angle", "top_moment", "top_stress", "max_stress", "offsets", "stress")
_IN_WAVES = (*_SIDEWAYS, *_TENSIONS)
_IN_CURRENT = (*_SIDEWAYS, "offset", "offset_by_modes")


@frozen(eq=False, kw_only=True)
class PipeResponses:
    """The pipe's responses to all the design waves, and the water that it hangs in."""

    water: riser.Water
    responses: tuple[riser.Response, ...]


def _together(water: riser.Water, *of_each_wave: tuple[riser.Response, ...]) -> PipeResponses:
    responses = tuple(response for of_wave in of_each_wave for response in of_wave)
    slope = max(response.slope for response in responses)
    if slope > _LARGEST_SLOPE:
        raise SolverError(f"the pipe would lean by {np.degrees(slope):.0f}°, which is far beyond a linear beam")
    return PipeResponses(water=water, responses=responses)


@frozen(kw_only=True)
class RiserPlan(Plan):
    pipe: Node[PipeResponses]
    vessel: SeawayPlan | None = None
    """The plan of the `motions` that carry the top, if any do."""


@model
class HangingRiser(DesignWaveAnalysis[RiserPlan]):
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
        if self.top_motion and not self._has_waves():
            yield Fault("top_motion", "it takes its period from the waves, and there are none", "add `waves`")

    def _has_waves(self) -> bool:
        return bool(design_waves_of(self.environment)[0].amplitude)

    def _pipe(self) -> riser.Pipe:
        return riser.Pipe(
            length=self.length,
            diameter=self.diameter,
            wall=self.wall,
            modulus=self.modulus,
            density=self.density,
            contents_density=self.contents_density,
            cd=self.cd,
            ca=self.ca,
            end_drag_area=self.end_drag_area,
            is_clamped=self.top == "clamped",
            end_mass=self.end_mass or 0.0,
            end_weight=self.end_weight or 0.0,
        )

    def _water(self) -> riser.Water:
        depth = self.environment.water_depth
        stream = stream_of(self.environment)
        # With no current to drift against, the vessel drifts against the waves.
        if not stream.speed:
            stream = evolve(stream, heading=design_waves_of(self.environment)[0].heading)
        return riser.Water(density=self.water_density, depth=depth, stream=stream, drift_speed=self.drift_speed, top=0)

    def plan(self) -> RiserPlan:
        water = self._water()
        if self.motions and self.at:
            return self._plan_on_vessel(water, self.motions.plan(), self.at.at)
        x, y, z = self.top_motion or (0, 0, 0)
        motion = np.array([x, y, z, 0, 0], dtype=complex)
        # The phase of heave changes nothing, as it acts only on the tension.
        solve = riser.at_worst_phase if x or y else riser.alone
        pipe = self._pipe()
        responses = [
            Node.of(solve, pipe, water, riser.Case(wave, motion)) for wave in design_waves_of(self.environment)
        ]
        return RiserPlan(pipe=Node.of(_together, water, *responses))

    def _plan_on_vessel(self, water: riser.Water, vessel: SeawayPlan, top: Point) -> RiserPlan:
        motion = vessel.motion
        pose = motion.waves.pose
        below_vessel = Node.of(water_at, water=water, pose=pose, mean=motion.mean, at=top, length=self.length)
        pipe = self._pipe()
        responses = []
        for wave in design_waves_of(self.environment):
            case = Node.of(
                carried,
                hydrodynamics=motion.waves.hydrodynamics,
                matrices=motion.matrices,
                pose=pose,
                seaway=vessel.seaway,
                sea=vessel.sea,
                at=top,
                wave=wave,
            )
            responses.append(Node.of(riser.alone, pipe, below_vessel, case))
        return RiserPlan(pipe=Node.of(_together, below_vessel, *responses), vessel=vessel)

    def conclude(self, solved: Solved[RiserPlan]) -> RiserResults:
        found = solved[solved.plan.pipe]

        def offset_by_modes(count: float) -> float:
            if self.top != "clamped":
                raise SolverError("a cantilever's modes are for a clamped top")
            return riser.offset_by_modes(self._pipe(), found.water, round(count))

        return riser_results(found.responses, offset_by_modes)

    def reservations(self, results: RiserResults, solved: Solved[RiserPlan]) -> Iterator[Doubt]:
        yield from self._left_out()
        yield from breaking_doubts(design_waves_of(self.environment), self.environment.water_depth, _IN_WAVES)
        if results.max_angle > _LARGE_SLOPE:
            message = (
                f"The pipe leans by up to {np.degrees(results.max_angle):.3g}°, and the method is for angles up to "
                f"{np.degrees(_LARGE_SLOPE):.0f}°."
            )
            yield Doubt("outside_range", message, through=(*_IN_CURRENT, *_TENSIONS))
        swing = results.max_tension / results.top_tension - 1
        if swing > _LARGE_SWING:
            message = (
                f"Heave changes the tension by {100 * swing:.0f} %. Over {100 * _LARGE_SWING:.0f} %, that can excite "
                "sideways motion, which is not modelled."
            )
            yield Doubt("outside_range", message, through=_SIDEWAYS)

        vessel = solved.plan.vessel
        if self.motions and vessel and self._has_waves():
            hydrodynamics = solved[vessel.motion.waves.hydrodynamics]
            error = error_in_seas(hydrodynamics, self.environment)
            due_to_heave = swing / (1 + swing)
            yield from panel_doubts(hydrodynamics, error, _SIDEWAYS)
            yield from panel_doubts(hydrodynamics, error, _TENSIONS, lambda share: share * due_to_heave)
            yield from seaway_doubts(self.motions.loading, vessel, solved, _IN_WAVES)

    def _left_out(self) -> Iterator[Doubt]:
        """The reservations for loads that are not given. A zero that is written is the author's word, and has none."""
        for name, through in (("waves", _IN_WAVES), ("current", _IN_CURRENT)):
            if not getattr(self.environment, name):
                message = f"`{self.environment.label}` has no {name}, so the results leave that out."
                yield Doubt("left_out", message, f"Add `{name}` to it.", through=through)
        if (self.end_mass or self.end_weight) and not self.is_written("end_drag_area"):
            message = "The mass at its end has no drag, so the offsets and the stresses may be understated."
            yield Doubt("left_out", message, "Give `end_drag_area`.", through=_IN_CURRENT)
        if not self.motions and not self.top_motion and self._has_waves():
            advice = (
                "For a vessel that moves, give `motions` and `at`. For a fixed top, write `top_motion = (0, 0, 0) m`."
            )
            yield Doubt("left_out", "The top is held still in the waves.", advice, through=_IN_WAVES)

    def exhibits(self, results: RiserResults, solved: Solved[RiserPlan]) -> Iterator[Exhibit]:
        return riser_exhibits(results, solved[solved.plan.pipe].responses)
