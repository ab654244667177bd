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
_OFF = ("", "0", "none", "null", "false", "default", "unused", "-")
_SAME_GRAVITY = 2e-3
_WATER_DENSITIES = (900, 1400)
_NO_CURRENT = "take this option out; a `current` in the environment loads the vessel"


@frozen
class Setting:
    value: float
    row: Row


@define
class Options:
    settings: dict[str, Setting] = field(factory=dict)
    remarks: list[str] = field(factory=list)
    doubts: list[Doubt] = field(factory=list)

    def value(self, name: str) -> float | None:
        return self.settings[name].value if name in self.settings else None


def options_of(sections: Sections) -> Options:
    options = Options()
    for row in sections.rows("options"):
        _refuse_assignment(row)
    for row in (row for row in sections.rows("options") if len(row.cells) > 1):
        if meaning := _meaning(row, 1):
            _take(row, meaning, options)
        elif _meaning(row, 0) and (row.is_number(1) or row.is_number(2)):
            message = f"an option's value comes before its name, so MoorDyn would not read this {_meaning(row, 0)}"
            raise BadValueError(message, "put the value first", row.span)
        elif not re.fullmatch(_HARMLESS, _spelling(row, 1)) and _is_setting(row):
            message = f"Its option `{row.word(1)}` is not known, so it was not used."
            options.doubts.append(Doubt("left_out", message, "Mend its name, or take it out.", span=row.span))
    for row in (*sections.front, *(row for _, rows in sections.others for row in rows)):
        if is_option(row):
            _take(row, _meaning(row, 1), options)
    return options


def _refuse_assignment(row: Row) -> None:
    name = re.match(r"(\w+)[=:]\S", row.word(0))
    if name and any(re.fullmatch(words, name[1].lower().replace("_", "")) for words in _OPTIONS.values()):
        message = f"an option's value comes before its name, so MoorDyn would not read this `{name[1]}`"
        raise BadValueError(message, "put the value first, and then a space", row.span)


def is_option(row: Row) -> bool:
    """For a row outside the options' own section, where it might be prose."""
    if len(row.cells) < 2 or not (meaning := _meaning(row, 1)):
        return False
    return row.is_number(0) or (meaning in ("depth", "seabed file", "kinematics") and _names_a_file(row))


def _spelling(row: Row, index: int) -> str:
    return row.word(index).lower().replace("_", "").rstrip(":=,-")


def _meaning(row: Row, index: int) -> str:
    return next((name for name, words in _OPTIONS.items() if re.fullmatch(words, _spelling(row, index))), "")


def _names_a_file(row: Row) -> bool:
    return bool(re.search(r"\w\.[a-z]+$", row.word(0), re.IGNORECASE))


def _is_setting(row: Row) -> bool:
    """Whether it turns something on, and is no note or heading."""
    if row.is_number(0):
        return row.number(0, "an option") != 0
    return _names_a_file(row) or row.word(0).lower() == "true"


def _take(row: Row, meaning: str, options: Options) -> None:
    name = row.word(1)
    is_off = row.number(0, name) == 0 if row.is_number(0) else row.word(0).lower() in _OFF
    if meaning in ("seabed file", "current", "kinematics", "waves"):
        if not is_off:
            _take_switch(row, meaning, options)
        return
    if row.word(0).lower() == "default":
        return
    if meaning == "depth" and _names_a_file(row):
        raise BadValueError(
            f"`{name}` names a seabed file, but the seabed is taken to be flat", "give the depth", row.span
        )
    what = "the depth of a flat seabed" if meaning == "depth" else f"the {meaning}"
    value = row.number(0, what, POSITIVE if meaning == "gravity" else 0)
    if meaning == "gravity" and not math.isclose(value, GRAVITY, rel_tol=_SAME_GRAVITY):
        message = f"the file's gravity, `{name}`, is {value:.6g}, and every analysis takes {GRAVITY} m/s^2"
        raise BadValueError(message, "give the file in SI units, and with that gravity", row.span)
    # With no density at all, the masses are those in water.
    if meaning == "density" and value and not _WATER_DENSITIES[0] < value < _WATER_DENSITIES[1]:
        message = f"Its water density, `{name}`, is {value:.6g}, and MoorDyn takes that in kg/m³."
        options.doubts.append(Doubt("implausible_input", message, span=row.span))
    if (earlier := options.value(meaning)) is not None and not math.isclose(earlier, value, rel_tol=_SAME_GRAVITY):
        raise BadValueError(f"the file gives the {meaning} twice: it was {earlier:.6g} above", "keep one", row.span)
    options.settings[meaning] = Setting(value, row)


def _take_switch(row: Row, meaning: str, options: Options) -> None:
    name = row.word(1)
    if meaning == "seabed file":
        raise BadValueError(
            f"`{name}` names a seabed file, but the seabed is taken to be flat", "take this option out", row.span
        )
    if meaning == "current":
        raise BadValueError(f"`{name}` puts a current on the lines, which is not modelled", _NO_CURRENT, row.span)
    if meaning == "kinematics":
        message = f"`{name}` puts waves or a current on the lines, which is not modelled"
        raise BadValueError(message, _NO_CURRENT, row.span)
    options.remarks.append(f"The MoorDyn file's `{name}` is not used: waves do not load the lines here.")
