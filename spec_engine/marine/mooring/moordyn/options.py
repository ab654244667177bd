"""The options of a MoorDyn file. Each is used, checked, refused, remarked on, or known to change no static answer."""

import math
import re

from attrs import define, field, frozen

from solvers.common import GRAVITY
from spec_engine.language.diagnostics import BadValueError
from spec_engine.language.doubts import Doubt
from spec_engine.marine.mooring.moordyn.sections import POSITIVE, Row, Sections

# In small letters, with no underscores. They cover MoorDyn-C, MoorDyn-F, MoorPy and the likely slips.
_OPTIONS = {
    "depth": r"(wtr|water)?de?pth",
    "density": r"rho(w|wtr|water)?|(wtr|water)?de?ns(i?ty)?",
    "gravity": r"g|grav(ity)?",
    "friction": r"frictioncoefficient|friction|fric(tion)?coeff?|mu|muka",
    "seabed stiffness": r"kb(ot)?",
    "seabed file": r"(seafloor|seabed|bathymetry|bathgrid)(file)?",
    "current": r"currents?(mode|mod)?",
    "kinematics": r"waterkin",
    "waves": r"wavekin",
}
# Time steps, the search for a starting state, output, and what acts only on a line that moves.
_HARMLESS = (
    r"dtm?0?|cfl|tscheme|dtic|icdt|tmaxic|ictmax|cdscaleic|icdfac|threshic|icthresh|icgendynamic|fileic|"
    r"echo|writelog|writeunits|dtout|outswitch|disableoutput|disableouttime|dtwave|wavekinrampt|unifycurrentgrid|"
    r"cb(ot)?|fricdamp|cv|statdynfricscale|mc|mukt|inertialf(rampt)?"
)
# The options that turn something on, and those of them that may do so by naming a file.
_SWITCHES = ("seabed file", "current", "kinematics", "waves")
_MAY_NAME_A_FILE = ("depth", "seabed file", "kinematics")
_OFF = ("", "0", "none", "null", "false", "default", "unused", "-")
# Two values agree if they are within this share, as 9.81 is of standard gravity.
_SAME_VALUE = 2e-3
# In kg/m³.
_LIGHTEST_WATER = 900
_DENSEST_WATER = 1400
# An option's row has its value, and then its name.
_VALUE = 0
_NAME = 1
_NO_CURRENT = "take this option out; a `current` in the environment loads the vessel"


@frozen
class Setting:
    """The value of an option, and the row that gives it."""

    value: float
    row: Row


@define
class Options:
    """The options that a file gives, by their meanings, and what is to be said of the rest."""

    settings: dict[str, Setting] = field(factory=dict)
    remarks: list[str] = field(factory=list)
    doubts: list[Doubt] = field(factory=list)

    def value(self, meaning: str) -> float | None:
        return self.settings[meaning].value if meaning in self.settings else None


def options_of(sections: Sections) -> Options:
    """The options in their own section, and any that stand before the first section or under an unknown title."""
    options = Options()
    for row in sections.rows("options"):
        _refuse_assignment(row)
    for row in sections.rows("options"):
        if len(row.cells) > 1:
            _read_row(row, options)

    stray_rows = list(sections.front)
    for _, rows in sections.others:
        stray_rows += rows
    for row in stray_rows:
        if is_option(row):
            _take(row, _meaning(row, _NAME), options)
    return options


def is_option(row: Row) -> bool:
    """Whether a row outside the options' own section is an option, and not prose."""
    if len(row.cells) < 2:
        return False
    meaning = _meaning(row, _NAME)
    if not meaning:
        return False
    return row.is_number(_VALUE) or (meaning in _MAY_NAME_A_FILE and _names_a_file(row))


def _refuse_assignment(row: Row) -> None:
    """Refuse a known option that is written as `name=value` or `name:value`."""
    assignment = re.match(r"(\w+)[=:]\S", row.word(0))
    if assignment and _meaning_of(assignment[1].lower().replace("_", "")):
        message = f"an option's value comes before its name, so MoorDyn would not read this `{assignment[1]}`"
        raise BadValueError(message, "put the value first, and then a space", row.span)


def _read_row(row: Row, options: Options) -> None:
    """Read a row of the options' own section."""
    if meaning := _meaning(row, _NAME):
        _take(row, meaning, options)
        return
    meaning_of_first_word = _meaning(row, 0)
    if meaning_of_first_word and (row.is_number(1) or row.is_number(2)):
        message = f"an option's value comes before its name, so MoorDyn would not read this {meaning_of_first_word}"
        raise BadValueError(message, "put the value first", row.span)
    if not re.fullmatch(_HARMLESS, _spelling(row, _NAME)) and _is_setting(row):
        message = f"Its option `{row.word(_NAME)}` is not known, so it was not used."
        options.doubts.append(Doubt("left_out", message, "Mend its name, or take it out.", span=row.span))


def _spelling(row: Row, index: int) -> str:
    return row.word(index).lower().replace("_", "").rstrip(":=,-")


def _meaning(row: Row, index: int) -> str:
    """The option that a cell names; empty if it names none."""
    return _meaning_of(_spelling(row, index))


def _meaning_of(spelling: str) -> str:
    return next((meaning for meaning, spellings in _OPTIONS.items() if re.fullmatch(spellings, spelling)), "")


def _names_a_file(row: Row) -> bool:
    return bool(re.search(r"\w\.[a-z]+$", row.word(_VALUE), re.IGNORECASE))


def _is_setting(row: Row) -> bool:
    """Whether a row turns something on, and is no note or heading."""
    if row.is_number(_VALUE):
        return row.number(_VALUE, "an option") != 0
    return _names_a_file(row) or row.word(_VALUE).lower() == "true"


def _is_off(row: Row) -> bool:
    if row.is_number(_VALUE):
        return row.number(_VALUE, row.word(_NAME)) == 0
    return row.word(_VALUE).lower() in _OFF


def _take(row: Row, meaning: str, options: Options) -> None:
    # This comes first, so that a number too great to hold is refused under the option's own name.
    is_off = _is_off(row)
    if meaning in _SWITCHES:
        if not is_off:
            _take_switch(row, meaning, options)
    elif row.word(_VALUE).lower() != "default":
        _take_number(row, meaning, options)


def _take_number(row: Row, meaning: str, options: Options) -> None:
    name = row.word(_NAME)
    if meaning == "depth" and _names_a_file(row):
        raise _seabed_is_flat(row, "give the depth")
    what = "the depth of a flat seabed" if meaning == "depth" else f"the {meaning}"
    value = row.number(_VALUE, what, least=POSITIVE if meaning == "gravity" else 0)

    if meaning == "gravity" and not math.isclose(value, GRAVITY, rel_tol=_SAME_VALUE):
        message = f"the file's gravity, `{name}`, is {value:.6g}, and every analysis takes {GRAVITY} m/s^2"
        raise BadValueError(message, "give the file in SI units, and with that gravity", row.span)
    # With no density at all, the masses are those in water.
    if meaning == "density" and value and not _LIGHTEST_WATER < value < _DENSEST_WATER:
        message = f"Its water density, `{name}`, is {value:.6g}, and MoorDyn takes that in kg/m³."
        options.doubts.append(Doubt("implausible_input", message, span=row.span))

    earlier = options.value(meaning)
    if earlier is not None and not math.isclose(earlier, value, rel_tol=_SAME_VALUE):
        raise BadValueError(f"the file gives the {meaning} twice: it was {earlier:.6g} above", "keep one", row.span)
    options.settings[meaning] = Setting(value, row)


def _take_switch(row: Row, meaning: str, options: Options) -> None:
    """Refuse, or remark on, a switch that is on."""
    name = row.word(_NAME)
    if meaning == "seabed file":
        raise _seabed_is_flat(row, "take this option out")
    if meaning == "current":
        raise BadValueError(f"`{name}` puts a current on the lines, which is not modelled", _NO_CURRENT, row.span)
    if meaning == "kinematics":
        message = f"`{name}` puts waves or a current on the lines, which is not modelled"
        raise BadValueError(message, _NO_CURRENT, row.span)
    options.remarks.append(f"The MoorDyn file's `{name}` is not used: waves do not load the lines here.")


def _seabed_is_flat(row: Row, advice: str) -> BadValueError:
    message = f"`{row.word(_NAME)}` names a seabed file, but the seabed is taken to be flat"
    return BadValueError(message, advice, row.span)
