"""A vessel and its parts."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np

from solvers.common import Array, Pair, Point, SolverError
from solvers.geometry.booleans import union
from solvers.geometry.primitives import cylinder
from solvers.geometry.solid import Solid
from solvers.hydrostatics.particulars import Datum
from solvers.hydrostatics.windage import Part, Screen
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import BOOLEAN, DATE, EXTENT, LENGTH, POINT, SHAPE, ListOf, Measure, TupleOf, Words
from spec_engine.language.values import Missing
from spec_engine.marine.vessel import vessel_doubts
from spec_engine.marine.vessel.exposure import COEFFICIENT, CurrentCoefficients, Windage, WindCoefficients
from spec_engine.marine.vessel.machinery import (
    AuxiliaryEngine,
    BoilOffPlant,
    EnergySaver,
    FuelTank,
    MainEngine,
    ShaftGenerator,
    ShaftMotor,
)
from spec_engine.marine.vessel.particulars import Crane, Particulars
from spec_engine.marine.vessel.slender import Drag, Member
from spec_engine.marine.vessel.spaces import Compartment, Tank, space_faults
from spec_engine.marine.vessel.superstructure import Superstructure
from spec_engine.model.fields import Fault, Model, UnavailableError, defaulted, inner, model, optional, required

VESSEL_TYPES = (
    "bulk_carrier",
    "tanker",
    "container_ship",
    "general_cargo",
    "gas_carrier",
    "lng_carrier",
    "reefer",
    "combination_carrier",
    "vehicle_carrier",
    "ro_ro_cargo",
    "ro_ro_passenger",
    "cruise_ship",
    "passenger_ship",
    "pontoon",
    "supply_vessel",
    "other",
)
# In sizes of the hull, from its middle: an opening that is farther off is in the wrong unit.
_FARTHEST_OPENING = 5
# As a share of the breadth: a hull whose centroid is farther than this from its middle is lopsided.
_LOPSIDED = 1e-3


@model
class Weight(Model):
    """A mass and its centre. A vessel's own weights are its lightship."""

    keyword = "weight"

    mass: float = required(Measure("t"), "Its mass. A negative one is a deduction.")
    cog: Point = required(POINT, "Its centre of gravity, in vessel axes.")
    radii: Point | None = optional(
        TupleOf(Measure("m", least=0), ("x", "y", "z")), "Radii of gyration about its own centre."
    )
    extent: Pair | None = optional(EXTENT, "The range of x over which it is spread.")
    replaces: bool | None = optional(
        BOOLEAN,
        "In a loading: it takes the place of the weight of its name in the loading's bases or its vessel.",
        strict=True,
    )


@model
class Opening(Model):
    """A place where water can get in."""

    keyword = "opening"

    at: Point = required(POINT, "Its lowest point, in vessel axes.")
    kind: str = defaulted(
        Words(("unprotected", "weathertight")), "Only an unprotected opening sets the flooding angle.", "unprotected"
    )
    mirrored: bool | None = optional(BOOLEAN, "There is one like it across the centre plane.", strict=True)

    is_image = False

    def image(self, centre_plane: float) -> "Opening":
        """The opening like it across the centre plane."""
        x, y, z = self.at
        image = Opening(at=(x, 2 * centre_plane - y, z), kind=self.kind)
        image.label = f"{self.label} (mirrored)"
        image.is_image = True
        image._place = self._place
        return image


@model
class PointOfInterest(Model):
    """A named place on the vessel."""

    keyword = "point"

    at: Point = required(POINT, "Where it is, in vessel axes.")


@model
class Vessel(Model):
    """A ship or a floating structure. x runs forward, y to port and z up."""

    keyword = "vessel"

    hull: Solid = optional(SHAPE, "The watertight envelope that gives buoyancy.", needed=True)
    baseline: float = defaulted(LENGTH, "The z from which draught, KB, KG and KM are measured.", 0.0)
    aft_perpendicular: float = defaulted(
        LENGTH, "The x of the aft draught.", lambda vessel: vessel.hull.bounds[0, 0], "the hull's aft end"
    )
    fore_perpendicular: float = defaulted(
        LENGTH, "The x of the forward draught.", lambda vessel: vessel.hull.bounds[1, 0], "the hull's forward end"
    )
    centre_plane: float = defaulted(
        LENGTH,
        "The y at which draughts are read.",
        lambda vessel: _usual_centre_plane(vessel.hull),
        "the hull's middle, or y = 0 if it is lopsided",
    )
    deck_edge: tuple[Point, ...] | None = optional(
        ListOf(POINT, fewest=1),
        "Points along the deck edge, mirrored if they are all on one side. Found from the hull if left out.",
    )
    reference_point: Point | None = optional(
        POINT, "The point that motions refer to. The centre of gravity if left out."
    )
    type: str | None = optional(Words(VESSEL_TYPES), "The ship type, for rules.")
    deadweight: float | None = optional(Measure("t", above=0), "Summer deadweight.")
    gross_tonnage: float | None = optional(Measure("", above=0), "Gross tonnage.")
    reference_speed: float | None = optional(Measure("kn", least=0), "The speed that rules refer to.")
    contract_date: date | None = optional(DATE, "The date of the building contract.")
    keel_date: date | None = optional(DATE, "When the keel was laid.", strict=True)
    delivery_date: date | None = optional(DATE, "When it was, or will be, delivered.", strict=True)
    propulsion_type: str | None = optional(
        Words(("conventional", "diesel_electric", "steam_turbine", "hybrid")), "How it is driven.", strict=True
    )
    ice_class: str | None = optional(
        Words(("IA Super", "IA", "IB", "IC")), "Its Finnish-Swedish ice class.", strict=True
    )
    shape_coefficient: float = defaulted(COEFFICIENT, "The drag coefficient of the hull above water, in wind.", 1.0)
    current_cd: float = defaulted(COEFFICIENT, "That of the hull under water, where no `drag` part covers it.", 1.0)

    weights: tuple[Weight, ...] = inner(Weight)
    tanks: tuple[Tank, ...] = inner(Tank)
    compartments: tuple[Compartment, ...] = inner(Compartment)
    superstructures: tuple[Superstructure, ...] = inner(Superstructure)
    openings: tuple[Opening, ...] = inner(Opening)
    points: tuple[PointOfInterest, ...] = inner(PointOfInterest)
    members: tuple[Member, ...] = inner(Member)
    drags: tuple[Drag, ...] = inner(Drag)
    windages: tuple[Windage, ...] = inner(Windage)
    wind_coefficients: WindCoefficients | None = inner(WindCoefficients, single=True)
    current_coefficients: CurrentCoefficients | None = inner(CurrentCoefficients, single=True)
    main_engines: tuple[MainEngine, ...] = inner(MainEngine)
    auxiliary_engines: tuple[AuxiliaryEngine, ...] = inner(AuxiliaryEngine)
    fuel_tanks: tuple[FuelTank, ...] = inner(FuelTank)
    shaft_generators: tuple[ShaftGenerator, ...] = inner(ShaftGenerator)
    shaft_motors: tuple[ShaftMotor, ...] = inner(ShaftMotor)
    energy_savers: tuple[EnergySaver, ...] = inner(EnergySaver)
    boil_off_plants: tuple[BoilOffPlant, ...] = inner(BoilOffPlant)
    cranes: tuple[Crane, ...] = inner(Crane)
    particulars: Particulars | None = inner(Particulars, single=True)

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            """Read a field. `openings` comes with the mirror images, so that no analysis can overlook them."""
            value = super().__getattr__(name)
            if name != "openings":
                return value
            images = [opening.image(self.centre_plane) for opening in value if opening.mirrored]
            return (*value, *images)

    @property
    def buoyant_hull(self) -> Solid:
        """The hull and its members, with what they share counted once."""
        try:
            hull = self.hull
            tubes = tuple((member.start, member.end, member.diameter) for member in self.members)
            return _with_members(hull, tubes)
        except SolverError as error:
            cause = f"the members of `{self.label}` cannot be joined to its hull: {error}"
            raise UnavailableError(Missing(cause, undecided=True)) from None

    @property
    def spaces(self) -> tuple[Compartment, ...]:
        return (*self.tanks, *self.compartments)

    @property
    def wind_outlines(self) -> tuple[Solid | Screen, ...]:
        """What the wind meets besides the hull: a solid or a screen for each `windage`."""
        return tuple(windage.part(self.centre_plane, self._breadth) for windage in self.windages)

    @property
    def _breadth(self) -> float:
        return float(np.ptp(self.hull.bounds[:, 1]))

    @property
    def wind_parts(self) -> tuple[Part, ...]:
        """The hull and those outlines, each with its drag coefficient."""
        windages = self.windages
        hull = (self.buoyant_hull, self.shape_coefficient)
        outlines = self.wind_outlines
        coefficients = [windage.shape_coefficient for windage in windages]
        return (hull, *zip(outlines, coefficients, strict=True))

    @property
    def datum(self) -> Datum:
        return Datum(
            baseline=self.baseline,
            aft_perpendicular=self.aft_perpendicular,
            fore_perpendicular=self.fore_perpendicular,
            centre_plane=self.centre_plane,
        )

    @property
    def given_deck_edge(self) -> Array | None:
        """The points of `deck_edge`. One side alone is mirrored, or the other's freeboard would go unchecked."""
        if self.deck_edge is None:
            return None
        points = np.array(self.deck_edge)
        across = points[:, 1] - self.centre_plane
        if across.min() < 0 < across.max():
            return points
        images = points - 2 * np.outer(across, (0, 1, 0))
        return np.vstack([points, images])

    def faults(self) -> Iterator[Fault]:
        if self.fore_perpendicular <= self.aft_perpendicular:
            yield Fault(
                "fore_perpendicular", "the fore perpendicular must lie forward of the aft one", "x runs forward"
            )
        # Weights that wait for a solver must not hide the mistakes below.
        with suppress(UnavailableError):
            for weight in self.weights:
                if weight.is_written("replaces") and weight.replaces:
                    message = "a vessel's own weight has none before it to replace"
                    yield Fault("", message, "`replaces` is for a loading's weights", weight.place_of("replaces"))
        for opening in self.openings:
            if opening.is_image:
                continue
            distance = np.linalg.norm(opening.at - self.hull.bounds.mean(axis=0))
            if distance > _FARTHEST_OPENING * self.hull.size:
                message = f"this opening is far outside the hull, which is {self.hull.size:.4g} m across"
                yield Fault("", message, "check the units of both", opening.place_of("at"))
        if self.spaces:
            yield from space_faults(self.hull, self.spaces)

    def doubts(self) -> Iterator[Doubt]:
        yield from vessel_doubts.wrong_units(self)
        yield from vessel_doubts.openings_to_one_side(self)


@lru_cache(maxsize=8)
def _with_members(hull: Solid, members: tuple[tuple[Point, Point, float], ...]) -> Solid:
    return union([hull, *(cylinder(*member) for member in members)])


def _usual_centre_plane(hull: Solid) -> float:
    starboard, port = hull.bounds[:, 1]
    middle = float(starboard + port) / 2
    # A sponson on one side moves the middle of the bounding box, but not the centre plane.
    is_lopsided = abs(hull.centroid[1] - middle) > _LOPSIDED * (port - starboard)
    return 0.0 if is_lopsided and starboard < 0 < port else middle
