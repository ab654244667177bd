"""A loading's weights, tanks and damage, as a stability booklet lists them."""

from collections.abc import Iterator, Sequence

from spec_engine.analyses.exhibits import Grid, grid_of
from spec_engine.language.doubts import Doubt
from spec_engine.language.kinds import LENGTH, NUMBER, TEXT, Measure
from spec_engine.marine.vessel.loading import NOMINALLY_FULL, Loading
from spec_engine.model.fields import or_missing

MASS, VOLUME, SHARE, MASS_MOMENT = Measure("t"), Measure("m^3"), Measure("%"), Measure("t*m")
_CENTRE = dict.fromkeys("xyz", LENGTH)
_MOST_NOTES = 3
_CARRIES_LIQUIDS = ("tanker", "gas_carrier", "lng_carrier", "combination_carrier")


def loading_tables(loading: Loading) -> Iterator[Grid]:
    vessel, fillings, (mass, cog) = loading.vessel, loading.fillings, loading.mass_and_cog
    rows: list[Sequence[object]] = [(weight.label, weight.mass, *weight.cog) for weight in loading.all_weights]
    if liquid := sum(one.mass for one in fillings):
        rows.append(("Tanks", liquid, *(sum(one.mass * one.cog[n] for one in fillings) / liquid for n in range(3))))
    notes = [f"`{weight.label}` replaces the weight of its name." for weight in loading.all_weights if weight.replaces]
    if len(notes) > _MOST_NOTES:
        notes = [f"{len(notes)} of these weights replace those of their names."]
    if any(weight.mass < 0 for weight in loading.all_weights):
        notes.append("A negative mass is a deduction.")
    yield grid_of("Weights", {"Item": TEXT, "Mass": MASS, **_CENTRE}, [*rows, ("Total", mass, *cog)], " ".join(notes))
    numbers = {space: number for number, space in enumerate(vessel.spaces, 1)}
    if fillings:
        yield grid_of(
            "Tanks",
            {"No.": NUMBER, "Tank": TEXT, "Full": SHARE, "Density": Measure("kg/m^3"), "Mass": MASS, **_CENTRE}
            | {"Free-surface moment": MASS_MOMENT},
            [
                (
                    numbers[f.tank],
                    vessel.name_of(f.tank),
                    f.share,
                    f.density,
                    f.mass,
                    *f.cog,
                    f.free_surface_moment + f.allowance,
                )
                for f in fillings
            ],
            "The centres and moments are those with the vessel level; GM takes the surfaces at the actual trim. A "
            "tank that is not listed is empty or flooded."
            + " A nominally full cargo tank is taken as 98 % full, and its moment for GM is that at 5° of heel."
            * any(one.liquid and one.liquid.gm_heel for one in fillings)
            + " Where the greatest moment is asked for, the tank shifts as if half full, and any excess over that "
            "raises the centre of gravity." * any(one.allowance for one in fillings),
        )
    if loading.all_flooded:
        yield grid_of(
            "Flooded spaces",
            {"No.": NUMBER, "Space": TEXT, "Moulded volume": VOLUME, "Permeability": NUMBER},
            [
                (numbers[s], vessel.name_of(s), s.inside(vessel.hull).volume, s.permeability)
                for s in loading.all_flooded
            ],
        )


def full_tank_doubts(loading: Loading) -> Iterator[Doubt]:
    vessel = loading.vessel
    if or_missing(lambda: vessel.type) not in _CARRIES_LIQUIDS:
        return
    full = [one.tank for one in loading.fillings if one.share >= NOMINALLY_FULL - 1e-6 and one.tank.use is None]
    if full:
        yield Doubt(
            "left_out",
            f"{', '.join(f'`{vessel.name_of(tank)}`' for tank in full)}: a tank that is 98 % full or more has no free "
            'surface, unless it has `use = "cargo"`.',
            "Give each of these tanks its `use`.",
            subject=loading,
        )
