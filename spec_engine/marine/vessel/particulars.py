"""A ship's registered figures and cargo gear, for the energy rules to read."""

from spec_engine.language.kinds import POSITIVE_LENGTH, ListOf, Measure, Words
from spec_engine.marine.vessel.machinery import POWER
from spec_engine.model.fields import Model, model, optional, required

_MASS = Measure("t", above=0)
_VOLUME = Measure("m^3", above=0)
_FEATURES = (
    "common_structural_rules",
    "chemical_tanker",
    "shuttle_tanker",
    "propulsion_redundancy",
    "carries_lng",
    "self_unloading",
    "high_speed_craft",
    "refrigerated_containers",
    "ice_breaking",
)


@model
class Particulars(Model):
    """What the correction factors of the energy indices are worked out from."""

    keyword = "particulars"
    named = False
    is_strict = True

    summer_draught: float | None = optional(POSITIVE_LENGTH, "With it, the next three can come from the hull.")
    length: float | None = optional(POSITIVE_LENGTH, "Between perpendiculars.")
    breadth: float | None = optional(POSITIVE_LENGTH, "Moulded.")
    displacement_volume: float | None = optional(_VOLUME, "At the summer draught.")
    lightweight: float | None = optional(_MASS, "The ship's own mass.")
    cargo_volume: float | None = optional(_VOLUME, "Of all the cargo tanks or holds.")
    features: tuple[str, ...] | None = optional(ListOf(Words(_FEATURES)), "What earns the ship a correction.")
    unenhanced_deadweight: float | None = optional(_MASS, "Without its voluntary structural enhancement.")
    deadweight_without_side_loaders: float | None = optional(_MASS, "Of a general cargo ship that has them.")
    deadweight_without_ramps: float | None = optional(_MASS, "Likewise, for ro-ro ramps.")
    propulsion_limit: float | None = optional(POWER, "A verified, fixed limit on a ship with a shaft generator.")
    open_water_power: float | None = optional(POWER, "The installed power of the design that has no ice class.")


@model
class Crane(Model):
    """A cargo crane. It adds no weight."""

    keyword = "crane"

    safe_working_load: float = required(_MASS, "What it may lift.")
    reach: float = required(POSITIVE_LENGTH, "At which it may lift that.")
