"""The box-shaped ships on which the stability and strength rules are tried."""

from helpers import run

HOLD = "compartment hold { shape = box((45, 55) m, (-30, 30) m, (-1, 30) m) }"
VENTS = "for y in [-3, 3] m { opening vent { at = (50 m, y, 16 m) } }"
HOLED = "flooded = [v.hold]"


def checked(
    rule, inputs="", size=(100, 16, 12), draught=6, kg=5.5, vessel=VENTS, loading="", analysis="stability", fields=""
):
    length, breadth, depth = size
    subject = "loads" if analysis == "still_water_loads" else "stability"
    return run(f"""
    vessel v {{ hull = box((0, {length}) m, ({-breadth / 2}, {breadth / 2}) m, (0, {depth}) m)\n{vessel}\n{HOLD * bool(loading == HOLED)} }}
    loading l {{ vessel = v\n{loading}
      weight all {{ mass = {1.025 * length * breadth * draught} t, cog = ({length / 2}, 0, {kg}) m, extent = (0, {length}) m }} }}
    analysis s: {analysis} {{ loading = l, {fields} }}
    check c: {rule} {{ {subject} = s\n{inputs} }}""")


def failed(result):
    return {row["clause"] for row in result.to_dict()["checks"][0]["requirements"] if row["verdict"] == "fail"}


SAIL = VENTS.replace("{", "{{").replace("}", "}}") + "\nwindage sail {{ area = {} m^2, at = (50, 0, 30) m }}"
PASSENGER = "crowding_moment = {} MN*m, service_speed = {} kn"
PONTOON = {"size": (100, 25, 6), "draught": 3, "kg": 7}
SUPPLY = {"size": (60, 16, 6), "draught": 4, "kg": 4.5, "vessel": ""}
MODU = 'unit = "surface", condition = "severe_storm"'
GIRDER = {"analysis": "still_water_loads"}
MODULI = "scantling_draught = 6.5 m, deck_modulus = {} m^3, keel_modulus = 3 m^3"
CARGO = "weight cargo { mass = 3000 t, cog = (50, 0, 5) m, extent = (45, 55) m }"
FAST = 'particulars { features = ["high_speed_craft"] }'
S11 = "iacs.ur_s11.longitudinal_strength"
