"""Units and dimensions. A unit is turned into SI once, and values are SI from then on."""

import re
from functools import cache, lru_cache
from typing import Any, NamedTuple

from attrs import frozen

from spec_engine.language.diagnostics import InputError, closest, joined
from spec_engine.shipped import shipped_folder

_PREFIXES = ("n", "u", "µ", "μ", "m", "c", "d", "h", "k", "M", "G", "T")
_TAKE_PREFIXES = ("m", "g", "s", "rad", "L", "Hz", "N", "Pa", "bar", "J", "W", "Wh", "V", "A", "VA", "var", "Ah", "ohm")
_TONS = "write t (1000 kg), long_ton (2240 lb) or short_ton (2000 lb)"
_AMBIGUOUS = {
    "ton": _TONS,
    "tons": _TONS,
    "mt": f"{_TONS}; for a moment, t*m or tf*m",
    "MT": f"{_TONS}; for a million tonnes, 1e6 t",
    "Mt": f"{_TONS}; for a million tonnes, 1e6 t",
    "nm": "write nmi for the nautical mile, N*m for the newton metre, or 1e-9 m",
    "NM": "write nmi for the nautical mile, or N*m for the newton metre",
}
_SPELT_OUT = {
    "m": "metre metres meter meters M",
    "t": "tonne tonnes T te Te",
    "kn": "knot knots kts",
    "deg": "degree degrees",
    "rad": "radian radians",
    "s": "sec secs second seconds",
    "h": "hr hrs hour hours",
    "day": "d days",
    "ft": "foot feet",
    "inch": "in inches",
    "degC": "C",
    "m^2": "sqm",
    "m^3": "cbm",
    "long_ton": "LT",
    "t*m": "tm",
}
_NEVER_MEANT = frozenset(["Mm", "Ms", "Mg", "mPa", "mN", "mJ", "mHz"])
_SIGNS = {
    "°C": "degC",
    "°": "deg",
    "%": "percent",
    "·": "*",
    "⁻¹": "^-1",
    "⁻²": "^-2",
    "⁻³": "^-3",
    "²": "^2",
    "³": "^3",
}
_NAME = re.compile(r"[^\W\d]\w*")


class Dimension(NamedTuple):
    mass: float = 0
    length: float = 0
    angle: float = 0
    time: float = 0
    temperature: float = 0
    current: float = 0

    def times(self, other: "Dimension", power: float = 1) -> "Dimension":
        return _product(self, other, power)


@lru_cache(maxsize=4096)
def _product(first: Dimension, second: Dimension, power: float) -> Dimension:
    if second == NONE:
        return first
    # Rounded so that the cube of a cube root is what it was.
    exponents = (mine + power * theirs for mine, theirs in zip(first, second, strict=True))
    return Dimension(*(round(e, 3) if abs(e - round(e, 3)) < 1e-9 else e for e in exponents))


NONE = Dimension()


@frozen
class Unit:
    text: str
    factor: float
    dimension: Dimension
    offset: float = 0.0

    def to_si(self, number: float) -> float:
        return number * self.factor + self.offset

    def from_si(self, value: float) -> float:
        return (value - self.offset) / self.factor


@cache
def _registry() -> tuple[Any, frozenset[str]]:
    import pint

    registry: Any = pint.UnitRegistry(None)
    registry.load_definitions(shipped_folder("grammar").joinpath("units.txt").read_text("utf-8").splitlines())
    prefixed = {prefix + name for prefix in _PREFIXES for name in _TAKE_PREFIXES}
    return registry, frozenset({name for name in registry if not name.startswith(("delta", "Δ"))} | prefixed)


@cache
def parse_unit(text: str) -> Unit:
    if not text:
        return Unit("", 1.0, NONE)
    plain = text
    for sign, spelling in _SIGNS.items():
        plain = plain.replace(sign, spelling)
    registry, known = _registry()
    for name in _NAME.findall(plain):
        if name in _AMBIGUOUS:
            raise InputError(f"`{name}` means different things to different people", _AMBIGUOUS[name])
        if name not in known:
            raise InputError(f"`{name}` is not a unit", _advice(name, plain, known))
    term = rf"{_NAME.pattern}(\^-?([1-9](\.\d+)?|0\.\d*[1-9]))?"
    factor = rf"({term}|\({term}([*/]{term})*\)(\^-?[1-4])?)"
    if len(plain) > 40 or not re.fullmatch(rf"(1/)?{factor}([*/]{factor})*", plain):
        raise InputError(f"`{text}` is not a unit", "write a unit with no spaces in it, such as kg/m^3 or kN*m")
    if re.search(r"/[^/]*\*", re.sub(r"\(.*?\)", "", plain)):
        raise InputError(f"`{text}` can be read in two ways", "put brackets round all that divides, as in g/(t*nmi)")
    try:
        return _converted(text, registry, registry.parse_units(plain))
    except ArithmeticError:
        raise InputError(f"`{text}` is too large or too small a unit") from None


def unit_in_a_header(text: str) -> Unit:
    """As people write it in a spreadsheet: `tonnes`, `KW`, `t/m3` or `kN m`. Only what has one meaning is taken."""
    known = _registry()[1] - set(_AMBIGUOUS)

    def meant(found: re.Match[str]) -> str:
        name, power = found[1], f"^{found[2]}" * bool(found[2])
        if name in known or name in _AMBIGUOUS:
            return name + power
        spelt = {unit for unit, spellings in _SPELT_OUT.items() if name.lower() in spellings.lower().split()}
        alike = {unit for unit in known if unit.lower() == name.lower() and unit not in _NEVER_MEANT}
        alike |= {f"{unit}*m" for unit in ("N", "kN", "MN") if name.lower() == f"{unit.lower()}m"}
        return (choices.pop() if len(choices := spelt | alike) == 1 else name) + power

    joined_up = re.sub(r"(?<=[^\W\d])[ .](?=[^\W\d])", "*", re.sub(r"\s*([*/])\s*", r"\1", text))
    return parse_unit(re.sub(r"(?<!°)\b([^\W\d²³]+)([23]\b)?", meant, joined_up.replace("º", "°")))


def _converted(text: str, registry: Any, units: Any) -> Unit:
    dimension = Dimension(**{name.strip("[]"): float(power) for name, power in units.dimensionality.items()})
    offset = registry.Quantity(0.0, units).to_root_units().magnitude
    return Unit(text, float(registry.get_root_units(units, check_nonmult=False)[0]), dimension, float(offset))


def _advice(name: str, whole: str, known: frozenset[str]) -> str:
    usable = known - set(_AMBIGUOUS)
    meant = [unit for unit, spellings in _SPELT_OUT.items() if name in spellings.split()]
    if powered := re.fullmatch(r"(\D+)(\d)", name):
        meant += [f"{powered[1]}^{powered[2]}"] * (powered[1] in usable)
    meant = meant or sorted(unit for unit in usable if unit.lower() == name.lower())
    meant = (
        meant or [f"{name[:at]}*{name[at:]}" for at in range(len(name), 0, -1) if {name[:at], name[at:]} <= usable][:1]
    )
    if meant:
        return f"did you mean {joined([f'`{unit}`' for unit in meant])}?"
    if name != whole and not whole.startswith(name):
        return f"to multiply or divide by `{name}`, put spaces round the * or /"
    near = closest(name, usable)
    return (
        f"did you mean `{near}`?"
        if near
        else f"to multiply by `{name}`, write `* {name}`; `mspec describe units` lists the units"
    )


def unit_names() -> tuple[list[str], tuple[str, ...], tuple[str, ...]]:
    """The units that take no prefix, those that do, and the prefixes."""
    prefixed = {prefix + name for prefix in ("", *_PREFIXES) for name in _TAKE_PREFIXES}
    return sorted(_registry()[1] - prefixed - {"percent"} | {"%"}, key=str.lower), _TAKE_PREFIXES, _PREFIXES
