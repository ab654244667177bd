"""Taking a part out of a spec that fails never gives a pass without a reservation, unless nothing could tell.

"Nothing could tell" means that what is left is just what the author of a complete model of another ship would write.
It is decided here from the parts that are left, and never by asking the program:

- An opening: an unprotected one is left, and those that are left lie on both sides or on the centre plane.
- A windage: another is left, and it reaches as high as the centre of the deck cargo.
- A weight's row: its table has another row, and for a row of the lightship, the vessel states no `lightweight`.
- A check's optional input: its default is the regulation's own figure, or a figure that the vessel itself gives.
"""

import random
from collections import Counter

import pytest
from attrs import evolve, frozen

from helpers import run

SEED = 14
ROUNDS = 6
DEPTH = 6
INPUTS_WITH_A_TRUE_DEFAULT = {"wind_pressure", "greatest_heel", "passenger_mass", "service_speed", "wind_speed"}


@frozen
class Part:
    kind: str
    text: str
    place: float = 0
    """An opening's y, or the z of a windage's top or a row's centre."""


@frozen
class Ship:
    rule: str
    parts: tuple[Part, ...]
    lightweight: int | None = None

    def of(self, kind):
        return [part for part in self.parts if part.kind == kind]

    def lines(self, kind):
        return "\n".join(part.text for part in self.of(kind))

    def weights(self, kind):
        # The first row is in no ship, so that the table stays a table when the others are gone.
        return f"""
        let rows = table {{\n| item | mass [t] | y [m] | z [m] |\n| "unused" | 0 | 0 | 0 |\n{self.lines(kind)}\n}}
        for row in [one for one in rows if one.mass > 0 t] {{ weight {kind} {{ mass = row.mass, cog = (30 m, row.y, row.z) }} }}"""

    def text(self):
        stated = f"particulars {{ lightweight = {self.lightweight} t }}" if self.lightweight else ""
        return f"""
        vessel v {{ hull = box((0, 60) m, (-6, 6) m, (0, {DEPTH}) m), reference_speed = 8 kn
          {stated}\n{self.lines("opening")}\n{self.lines("windage")}\n{self.weights("lightship")} }}
        loading l {{ vessel = v\n{self.weights("cargo")} }}
        analysis s: stability {{ loading = l }}
        check c: {self.rule}\nstability = s\n{self.lines("input")} }}
        rule own(stability: stability) {{ clause "1" {{
          require stability.flooding_angle >= 40 deg
          require max(stability.sides.windage_area) <= 500 m^2
        }} }}
        accept not_judged {{ reason = "Each ship here has one check.", by = "Test" }}"""


def opening(number, y, z):
    return Part("opening", f"opening vent_{number} {{ at = (30, {y}, {z}) m }}", y)


def windage(number, top):
    outline = f"[(2, {DEPTH}), (58, {DEPTH}), (58, {top}), (2, {top})] m"
    return Part("windage", f"windage part_{number} {{ profile = {outline} }}", top)


def row(kind, name, mass, y, z):
    return Part(kind, f'| "{name}" | {mass} | {y} | {z} |', z)


GENERAL = "imo.is_code_2008.general {"
WEATHER = "imo.is_code_2008.weather {"
PASSENGER = "imo.is_code_2008.passenger { crowd_offset = 4 m"
UNIT = 'imo.modu_code.intact { unit = "surface", condition = "operating"'
HOME = "floating_buildings.denmark { wind_pressure = 500 Pa"
OWN = "own {"
SEVERE_INPUTS = [
    (WEATHER, "wind_pressure = 30 kPa"),
    (WEATHER, "greatest_heel = 0.1 deg"),
    (PASSENGER + ", passengers = 100", "service_speed = 60 kn"),
    (PASSENGER + ", passengers = 900", "passenger_mass = 400 kg"),
    (PASSENGER, "passengers = 9000"),
    (UNIT, "wind_speed = 150 m/s"),
    (HOME, "heeling_moment = 9 MN*m"),
]


# A complete ship that passes every rule here, and lists a little to starboard.
SOUND = {
    "opening": [opening(1, 0, 9)],
    "windage": [windage(1, 7)],
    "lightship": [row("lightship", "hull", 2200, -0.01, 3.4)],
    "cargo": [row("cargo", "stores", 50, 0, 3)],
}


def ship_with(rule, lightweight=None, **kinds):
    """The kinds that are not given stay complete, or a reservation on one of them would hide a silent pass."""
    return Ship(rule, tuple(part for parts in (SOUND | kinds).values() for part in parts), lightweight)


def failing_ships(chance):
    """Each with the kind of part that fails it, among others of that kind that are there by chance."""
    for _ in range(ROUNDS):
        low = opening(3, -chance.uniform(5.8, 6), chance.uniform(3.1, 3.2))
        others = chance.choice([[], [opening(1, 0, 9)], [opening(1, 3, 9)], [opening(1, 3, 9), opening(2, -3, 9)]])
        yield "opening", ship_with(chance.choice([GENERAL, WEATHER, UNIT, OWN]), opening=[*others, low])

        rule = chance.choice([WEATHER, UNIT, HOME + ", heeling_moment = 0 kN*m", OWN])
        windages = [*chance.choice([[], [windage(1, 7)], [windage(1, 7)]]), windage(2, chance.uniform(30, 40))]
        cargo = row("cargo", "module", 150, 0, chance.choice([3, 9]))
        yield "windage", ship_with(rule, windage=windages, cargo=[cargo])

        kind = chance.choice(["lightship", "cargo"])
        others = SOUND[kind] if kind == "lightship" else chance.choice([[], SOUND[kind]])
        rows = [*others, row(kind, "tower", chance.randrange(500, 600), 0, 16)]
        lightweight = chance.choice([None, 2700]) if kind == "lightship" else None
        yield kind, ship_with(chance.choice([GENERAL, WEATHER, UNIT]), lightweight, **{kind: rows})
    for rule, text in SEVERE_INPUTS:
        yield "input", ship_with(rule, input=[Part("input", text)])


def nothing_could_tell(left, taken):
    places = [part.place for part in left.of(taken.kind)]
    if taken.kind == "opening":
        return bool(places) and (min(places) < 0) == (max(places) > 0)
    if taken.kind == "windage":
        return bool(places) and max(places) >= max(part.place for part in left.of("cargo"))
    if taken.kind == "input":
        return taken.text.split()[0] in INPUTS_WITH_A_TRUE_DEFAULT
    return bool(places) and not (taken.kind == "lightship" and left.lightweight)


@pytest.mark.slow
def test_leaving_a_part_out_gives_no_bare_pass():
    reserved, excused = Counter(), Counter()
    for kind, ship in failing_ships(random.Random(SEED)):
        assert run(ship.text()).verdict == "fail", ship.text()
        for taken in ship.of(kind):
            left = evolve(ship, parts=tuple(part for part in ship.parts if part is not taken))
            result = run(left.text())
            if result.verdict != "pass":
                continue
            sort = "row" if kind in ("lightship", "cargo") else kind
            if any(not one["accepted"] and "c" in one["checks"] for one in result.reservations):
                reserved[sort] += 1
            else:
                assert nothing_could_tell(left, taken), f"without {taken.text}\n{left.text()}"
                excused[sort] += 1
    # The test says nothing unless verdicts do turn, and the excuse is not all that it meets.
    assert set(reserved) == {"opening", "windage", "row", "input"}
    assert reserved.total() >= 12 and reserved.total() > excused.total() > 0
