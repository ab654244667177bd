"""Units and dimensions. A unit is turned into SI once, and values are SI from then on."""

import re
from functools import cache, lru_cache, partial
from typing import Any, NamedTuple

from attrs import frozen

from spec_engine.language.diagnostics import InputError, closest, joined
from spec_engine.prepared import digest_of, prepared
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
# Units that differ only in case from one that a header is far likelier to mean.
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
# A term is a name with its power. A factor is a term, or several in one pair of brackets.
_TERM = rf"{_NAME.pattern}(\^-?([1-9](\.\d+)?|0\.\d*[1-9]))?"
_FACTOR = rf"({_TERM}|\({_TERM}([*/]{_TERM})*\)(\^-?[1-4])?)"
_WHOLE_UNIT = rf"(1/)?{_FACTOR}([*/]{_FACTOR})*"
_LONGEST_UNIT = 40
_DEFINITIONS = shipped_folder("grammar") / "units.txt"


class Dimension(NamedTuple):
    """The power of each base quantity. Angle is one of them."""

    mass: float = 0
    length: float = 0
    angle: float = 0
    time: float = 0
    temperature: float = 0
    current: float = 0

    def times(self, other: "Dimension", power: float = 1) -> "Dimension":
        """The dimension of this one times `other` to the power `power`."""
        return _product(self, other, power)


@lru_cache(maxsize=4096)
def _product(first: Dimension, second: Dimension, power: float) -> Dimension:
    if second == NONE:
        return first
    exponents = (mine + power * theirs for mine, theirs in zip(first, second, strict=True))
    return Dimension(*map(_without_rounding_error, exponents))


def _without_rounding_error(exponent: float) -> float:
    """The exponent, rounded if it all but has three decimals, so that the cube of a cube root is what it was."""
    rounded = round(exponent, 3)
    return rounded if abs(exponent - rounded) < 1e-9 else exponent


NONE = Dimension()


@frozen
class Unit:
    """A unit as it was written. A number in it is `number * factor + offset` in SI."""

    text: str
    factor: float
    dimension: Dimension
    offset: float = 0.0

    def to_si(self, number: float) -> float:
        return number * self.factor + self.offset

    def from_si(self, value: float) -> float:
        return (value - self.offset) / self.factor


@cache
def _registry() -> Any:
    """Pint's registry of our units. Importing Pint is slow, so what it says of a unit is kept for later runs."""
    import pint

    registry: Any = pint.UnitRegistry(None)
    registry.load_definitions(_DEFINITIONS.read_text("utf-8").splitlines())
    return registry


@cache
def _known_names() -> frozenset[str]:
    """All the names that a spec may use."""

    def defined() -> set[str]:
        return {name for name in _registry() if not name.startswith(("delta", "Δ"))}

    prefixed = {prefix + name for prefix in _PREFIXES for name in _TAKE_PREFIXES}
    return frozenset(prefixed | prepared(defined, "unit names", digest_of(_DEFINITIONS, __file__)))


@cache
def parse_unit(text: str) -> Unit:
    """The unit that a spec writes as `text`. Empty text is the unit of a plain number."""
    if not text:
        return Unit("", 1.0, NONE)
    plain = text
    for sign, spelling in _SIGNS.items():
        plain = plain.replace(sign, spelling)
    known = _known_names()
    for name in _NAME.findall(plain):
        if name in _AMBIGUOUS:
            raise InputError(f"`{name}` means different things to different people", _AMBIGUOUS[name])
        if name not in known:
            raise InputError(f"`{name}` is not a unit", _advice(name, plain, known))
    if len(plain) > _LONGEST_UNIT or not re.fullmatch(_WHOLE_UNIT, plain):
        raise InputError(f"`{text}` is not a unit", "write a unit with no spaces in it, such as kg/m^3 or kN*m")
    outside_brackets = re.sub(r"\(.*?\)", "", plain)
    multiplies_after_dividing = re.search(r"/[^/]*\*", outside_brackets)
    if multiplies_after_dividing:
        raise InputError(f"`{text}` can be read in two ways", "put brackets round all that divides, as in g/(t*nmi)")
    try:
        return prepared(partial(_converted, text, plain), "unit", text, digest_of(_DEFINITIONS, __file__))
    except ArithmeticError:
        raise InputError(f"`{text}` is too large or too small a unit") from None


def unit_in_a_header(text: str) -> Unit:
    """A unit as people write it in a spreadsheet: `tonnes`, `KW`, `t/m3` or `kN m`. It must have only one meaning."""
    text = re.sub(r"\s*([*/])\s*", r"\1", text)
    # A space or a full stop between two letters multiplies.
    text = re.sub(r"(?<=[^\W\d])[ .](?=[^\W\d])", "*", text)
    text = text.replace("º", "°")
    return parse_unit(re.sub(r"(?<!°)\b(?P<name>[^\W\d²³]+)(?P<power>[23]\b)?", _term_meant, text))


def _term_meant(term: re.Match[str]) -> str:
    name = _name_meant(term["name"])
    return f"{name}^{term['power']}" if term["power"] else name


def _name_meant(name: str) -> str:
    """The one unit that a header's word can stand for, or else the word itself."""
    known = _known_names()
    if name in known or name in _AMBIGUOUS:
        return name
    lower = name.lower()
    usable = known - set(_AMBIGUOUS) - _NEVER_MEANT
    choices = {unit for unit, spellings in _SPELT_OUT.items() if lower in spellings.lower().split()}
    choices |= {unit for unit in usable if unit.lower() == lower}
    choices |= {f"{force}*m" for force in ("N", "kN", "MN") if lower == f"{force.lower()}m"}
    return choices.pop() if len(choices) == 1 else name


def _converted(text: str, plain: str) -> Unit:
    """Our record of the unit that is written as `text`, and that Pint knows as `plain`."""
    registry = _registry()
    units = registry.parse_units(plain)
    dimension = Dimension(**{name.strip("[]"): float(power) for name, power in units.dimensionality.items()})
    offset = registry.Quantity(0.0, units).to_root_units().magnitude
    factor, _ = registry.get_root_units(units, check_nonmult=False)
    return Unit(text=text, factor=float(factor), dimension=dimension, offset=float(offset))


def _advice(name: str, whole: str, known: frozenset[str]) -> str:
    """How to mend `name`, which stands in the unit `whole` and is not known."""
    usable = known - set(_AMBIGUOUS)
    if meant := _likely_meanings(name, usable):
        return f"did you mean {joined([f'`{unit}`' for unit in meant])}?"
    if not whole.startswith(name):
        return f"to multiply or divide by `{name}`, put spaces round the * or /"
    if near := closest(name, usable):
        return f"did you mean `{near}`?"
    return f"to multiply by `{name}`, write `* {name}`; `mspec describe units` lists the units"


def _likely_meanings(name: str, usable: frozenset[str]) -> list[str]:
    """The units that `name` may be: spelt out, without its ^, in the wrong case, or two run together."""
    meant = [unit for unit, spellings in _SPELT_OUT.items() if name in spellings.split()]
    powered = re.fullmatch(r"(\D+)(\d)", name)
    if powered and powered[1] in usable:
        meant.append(f"{powered[1]}^{powered[2]}")
    if meant:
        return meant
    if in_another_case := sorted(unit for unit in usable if unit.lower() == name.lower()):
        return in_another_case
    for cut in range(len(name), 0, -1):
        if name[:cut] in usable and name[cut:] in usable:
            return [f"{name[:cut]}*{name[cut:]}"]
    return []


def unit_names() -> tuple[list[str], tuple[str, ...], tuple[str, ...]]:
    """The units that take no prefix, those that do, and the prefixes."""
    prefixed = {prefix + name for prefix in ("", *_PREFIXES) for name in _TAKE_PREFIXES}
    known = _known_names()
    without_prefix = (known - prefixed - {"percent"}) | {"%"}
    return sorted(without_prefix, key=str.lower), _TAKE_PREFIXES, _PREFIXES
