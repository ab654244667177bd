"""A loading's weights, tanks and damage, as a stability booklet lists them."""

from collections.abc import Iterator, Sequence

from spec_engine.analyses.exhibits import Grid, grid_of
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import LENGTH, NUMBER, TEXT, Measure
from spec_engine.marine.vessel.fillings import NOMINALLY_FULL, SHARE_ROUNDING, Filling
from spec_engine.marine.vessel.loading import Loading
from spec_engine.marine.vessel.spaces import Compartment
from spec_engine.marine.vessel.vessel import Vessel, Weight
from spec_engine.model.fields import or_missing

MASS = Measure("t")
VOLUME = Measure("m^3")
SHARE = Measure("%")
MASS_MOMENT = Measure("t*m")
_CENTRE = dict.fromkeys("xyz", LENGTH)
# If more weights than this replace others, they are counted and not named.
_MOST_NOTES = 3
_CARRIES_LIQUIDS = ("tanker", "gas_carrier", "lng_carrier", "combination_carrier")


def loading_tables(loading: Loading) -> Iterator[Grid]:
    """The table of weights, and those of tanks and of flooded spaces if it has any."""
    fillings = loading.fillings
    yield _weights_table(loading, fillings)
    if fillings:
        yield _tanks_table(loading.vessel, fillings)
    if loading.all_flooded:
        yield _flooded_table(loading.vessel, loading.all_flooded)


def _weights_table(loading: Loading, fillings: Sequence[Filling]) -> Grid:
    mass, cog = loading.mass_and_cog
    weights = loading.all_weights
    rows: list[Sequence[object]] = [(weight.label, weight.mass, *weight.cog) for weight in weights]
    liquid_mass = sum(filling.mass for filling in fillings)
    if liquid_mass:
        moments = [sum(filling.mass * filling.cog[axis] for filling in fillings) for axis in range(3)]
        liquid_cog = [moment / liquid_mass for moment in moments]
        rows.append(("Tanks", liquid_mass, *liquid_cog))
    rows.append(("Total", mass, *cog))
    return grid_of("Weights", {"Item": TEXT, "Mass": MASS, **_CENTRE}, rows, _note_on_weights(weights))


def _note_on_weights(weights: Sequence[Weight]) -> str:
    notes = [f"`{weight.label}` replaces the weight of its name." for weight in weights if weight.replaces]
    if len(notes) > _MOST_NOTES:
        notes = [f"{len(notes)} of these weights replace those of their names."]
    if any(weight.mass < 0 for weight in weights):
        notes.append("A negative mass is a deduction.")
    return " ".join(notes)


def _tanks_table(vessel: Vessel, fillings: Sequence[Filling]) -> Grid:
    columns = {
        "No.": NUMBER,
        "Tank": TEXT,
        "Full": SHARE,
        "Density": Measure("kg/m^3"),
        "Mass": MASS,
        **_CENTRE,
        "Free-surface moment": MASS_MOMENT,
    }
    numbers = _numbers_of_spaces(vessel)
    rows = []
    for filling in fillings:
        name = vessel.name_of(filling.tank)
        moment = filling.free_surface_moment + filling.allowance
        rows.append((numbers[filling.tank], name, filling.share, filling.density, filling.mass, *filling.cog, moment))
    note = (
        "The centres and moments are those with the vessel level; GM takes the surfaces at the actual trim. A tank "
        "that is not listed is empty or flooded."
    )
    if any(filling.liquid and filling.liquid.gm_heel for filling in fillings):
        note += " A nominally full cargo tank is taken as 98 % full, and its moment for GM is that at 5° of heel."
    if any(filling.allowance for filling in fillings):
        note += (
            " Where the greatest moment is asked for, the tank shifts as if half full, and any excess over that "
            "raises the centre of gravity."
        )
    return grid_of("Tanks", columns, rows, note)


def _flooded_table(vessel: Vessel, flooded: Sequence[Compartment]) -> Grid:
    columns = {"No.": NUMBER, "Space": TEXT, "Moulded volume": VOLUME, "Permeability": NUMBER}
    numbers = _numbers_of_spaces(vessel)
    rows = [
        (numbers[space], vessel.name_of(space), space.inside(vessel.hull).volume, space.permeability)
        for space in flooded
    ]
    return grid_of("Flooded spaces", columns, rows)


def _numbers_of_spaces(vessel: Vessel) -> dict[Compartment, int]:
    """The numbers that the drawings give them."""
    return {space: number for number, space in enumerate(vessel.spaces, 1)}


def full_tank_doubts(loading: Loading) -> Iterator[Doubt]:
    """A doubt if a tanker's full tanks have no `use`, since a cargo tank would keep a free surface."""
    vessel = loading.vessel
    if or_missing(lambda: vessel.type) not in _CARRIES_LIQUIDS:
        return
    names = [
        f"`{vessel.name_of(filling.tank)}`"
        for filling in loading.fillings
        if filling.share >= NOMINALLY_FULL - SHARE_ROUNDING and filling.tank.use is None
    ]
    if names:
        yield Doubt(
            "left_out",
            f'{", ".join(names)}: a tank that is 98 % full or more has no free surface, unless it has `use = "cargo"`.',
            "Give each of these tanks its `use`.",
            subject=loading,
        )
