"""The dimensions that have a name, and the units in which the trade shows them."""

from functools import cache

from spec_engine.language.diagnostics import with_article
from spec_engine.language.units import NONE, Dimension, Unit, parse_unit

# The coherent SI unit, then the usual ones. Where two names share a dimension, messages use the first.
NAMED: dict[str, tuple[str, ...]] = {
    "length": ("m", "m", "mm", "ft"),
    "area": ("m^2", "m^2", "ft^2"),
    "volume": ("m^3", "m^3", "L", "ft^3"),
    "mass": ("kg", "t", "kg", "long_ton"),
    "time": ("s", "s", "min", "h"),
    "angle": ("rad", "deg", "rad"),
    "speed": ("m/s", "m/s", "kn"),
    "acceleration": ("m/s^2", "m/s^2"),
    "frequency": ("rad/s", "rad/s", "Hz", "rpm"),
    "density": ("kg/m^3", "kg/m^3", "t/m^3"),
    "force": ("N", "kN", "MN", "tf"),
    "moment": ("N*m", "kN*m", "MN*m", "tf*m"),
    "energy": ("N*m", "kWh", "MJ"),
    "pressure": ("Pa", "kPa", "Pa", "bar"),
    "stress": ("Pa", "MPa"),
    "power": ("W", "kW", "MW", "hp"),
    "voltage": ("V", "V", "kV"),
    "current": ("A", "A", "kA"),
    "temperature": ("K", "K", "degC"),
    "lever_area": ("m*rad", "m*rad", "m*deg"),
    "mass_moment": ("kg*m", "t*m"),
    "moment_of_inertia": ("kg*m^2", "t*m^2", "kg*m^2"),
    "mass_per_length": ("kg/m", "kg/m", "t/m"),
    "force_per_length": ("N/m", "kN/m", "N/m"),
    "linear_damping": ("N*s/m", "kN*s/m"),
    "rotational_damping": ("N*m*s/rad", "kN*m*s/rad", "MN*m*s/rad"),
    "rotational_stiffness": ("N*m/rad", "kN*m/rad", "MN*m/rad"),
    "spectral_density": ("m^2*s/rad", "m^2*s/rad", "m^2/Hz"),
    "specific_fuel_consumption": ("kg/J", "g/kWh"),
}
_NOUNS = {"lever_area": "length times an angle"}
_BASE_UNITS = ("kg", "m", "rad", "s", "K", "A")


@cache
def _names() -> dict[Dimension, str]:
    return {parse_unit(units[0]).dimension: name for name, units in reversed(NAMED.items())}


def noun(dimension: Dimension) -> str:
    """The dimension in the words of an error: "this is a length"."""
    if dimension == NONE:
        return "a plain number"
    if name := _names().get(dimension):
        return with_article(_NOUNS.get(name, name.replace("_", " ")))
    return f"a quantity in {si_text(dimension)}"


def usual_units(dimension: Dimension) -> tuple[str, ...]:
    """The units to suggest for a dimension."""
    name = _names().get(dimension)
    return NAMED[name][1:] if name else (si_text(dimension),)


def usual_unit(dimension: Dimension) -> Unit:
    """The unit in which to show a value that has none of its own."""
    name = _names().get(dimension)
    return parse_unit(NAMED[name][1]) if name else Unit(si_text(dimension), 1.0, dimension)


def si_text(dimension: Dimension) -> str:
    """The coherent SI unit, written so that the language reads it back."""
    if name := _names().get(dimension):
        return NAMED[name][0]
    above = []
    below = []
    for unit, power in zip(_BASE_UNITS, dimension, strict=True):
        term = unit if abs(power) == 1 else f"{unit}^{abs(power):.12g}"
        if power > 0:
            above.append(term)
        elif power < 0:
            below.append(term)
    if not below:
        return "*".join(above)
    numerator = "*".join(above) or "1"
    denominator = below[0] if len(below) == 1 else f"({'*'.join(below)})"
    return f"{numerator}/{denominator}"
