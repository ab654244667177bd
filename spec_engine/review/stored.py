"""Reading a stored JSON result, and putting its values into words."""

import json
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from spec_engine.checks.verdicts import Verdict
from spec_engine.language import dimensions, display
from spec_engine.language.diagnostics import InputError
from spec_engine.language.units import parse_unit
from spec_engine.language.values import Quantity
from spec_engine.readers.files import Files
from spec_engine.report.formats.json_result import FORMAT

Data = dict[str, Any]
_TEXT, _NUMBER, _VERDICT = str, (int, float), [*map(str, Verdict)]
_FILES = [{"path": _TEXT, "sha256": _TEXT}]
_REQUIREMENT = dict.fromkeys(("clause", "title", "location", "case?", "formula?", "cause?", "shown_in?"), _TEXT)
_REQUIREMENT_SHAPE = _REQUIREMENT | {"verdict": set(_VERDICT), "margin?": _NUMBER, "relation?": _TEXT, "uses?": [_TEXT]}
_CHECK = {
    "name": _TEXT,
    "verdict": set(_VERDICT),
    "rule?": _TEXT,
    "overridden?": [_TEXT],
    "requirements": [_REQUIREMENT_SHAPE],
}
_NODE = {"formula": _TEXT, "location": _TEXT, "shown_in?": _TEXT, "uses": [_TEXT]}
_RESERVATION = dict.fromkeys(("code", "subject", "location", "message"), _TEXT) | {
    "checks": [_TEXT],
    "accepted": bool,
    "acceptance?": {"reason": _TEXT, "by": _TEXT},
}
# A key that ends in ? may be absent or null, and * stands for any key.
_SHAPE = {
    "verdict": set(_VERDICT),
    "checks": [_CHECK],
    "values": dict,
    "analyses": dict,
    "inputs": _FILES,
    "rule_packs?": _FILES,
    "warnings": [_TEXT],
    "strict?": bool,
    "reservations?": [_RESERVATION],
    "only?": [_TEXT],
    "graph?": {"*": _NODE},
    **{f"{name}?": {"*": _TEXT} for name in ("settings", "project")},
    "versions": {"*": _TEXT, "mspec": _TEXT},
}


def is_result(path: Path) -> bool:
    """No spec starts with a brace."""
    if path.suffix.lower() in (".json", ".mspec"):
        return path.suffix.lower() == ".json"
    return Files(path.parent).read(path, str(path)).source().text.lstrip().startswith("{")


def read_result(path: Path) -> Data:
    def refuse(problem: str) -> InputError:
        return InputError(f'"{path}" is not a result of mspec: {problem}', "`mspec run SPEC --json FILE` writes one")

    def once(pairs: list[tuple[str, Any]]) -> Data:
        # Readers disagree on which of two counts, so one could hide behind the other.
        if len(found := dict(pairs)) < len(pairs):
            raise refuse(
                f'the key "{next(key for n, (key, _) in enumerate(pairs) if key in dict(pairs[:n]))}" is given twice'
            )
        return found

    def finite(text: str) -> float:
        if not math.isfinite(value := float(text)):
            raise refuse(f"it holds {text[:20]}")
        return value

    text = Files(path.parent).read(path, str(path)).source().text
    try:
        data = json.loads(
            text,
            object_pairs_hook=once,
            parse_float=finite,
            parse_constant=finite,
            parse_int=lambda text: int(finite(text)),
        )
    except json.JSONDecodeError as error:
        raise refuse(f"line {error.lineno}, column {error.colno}: {error.msg.lower()}") from None
    except RecursionError:
        raise refuse("it is nested too deeply") from None
    if not isinstance(data, dict) or type(data.get("format")) is not int:
        raise refuse('it has no "format"')
    if data["format"] != FORMAT:
        raise InputError(
            f'"{path}" is of format {data["format"]}, which this mspec does not know', "use a later release"
        )
    if "specs" in data and "checks" not in data:
        raise InputError(f'"{path}" holds the results of a whole folder', "run the one spec with --json")
    if problem := next(_misfits(data, _SHAPE, ""), None):
        raise refuse(problem)
    return data


def _misfits(value: Any, shape: Any, path: str) -> Iterator[str]:
    if isinstance(shape, dict) and isinstance(value, dict):
        for key, inner in shape.items():
            for name in value if key == "*" else [key.rstrip("?")]:
                if value.get(name) is not None or not key.endswith("?"):
                    yield from _misfits(value.get(name), inner, f"{path}.{name}".lstrip("."))
    elif isinstance(shape, list) and isinstance(value, list):
        for index, item in enumerate(value):
            yield from _misfits(item, shape[0], f"{path}[{index}]")
    elif isinstance(shape, dict | list) or not (
        str(value) in shape if isinstance(shape, set) else isinstance(value, shape)
    ):
        yield f"{path} is absent, or not what it should be"


def open_reservations(result: Data) -> list[Data]:
    return [one for one in result.get("reservations") or () if not one["accepted"]]


def is_number(value: Any) -> bool:
    return type(value) in (int, float)


def is_quantity(value: Any) -> bool:
    return isinstance(value, dict) and is_number(value.get("value")) and isinstance(value.get("unit"), str)


def words(value: Any, shown_in: str | None = None, digits: int = display.DIGITS) -> str:
    if is_quantity(value):
        try:
            unit, own = parse_unit(value["unit"]), parse_unit(shown_in or value["unit"])
        except InputError:
            return f"{value['value']} {value['unit']}"
        own = own if shown_in is not None and own.dimension == unit.dimension else dimensions.usual_unit(unit.dimension)
        return display.quantity(Quantity(unit.to_si(value["value"]), unit.dimension), own, digits, typed=6)
    if isinstance(value, dict) and "cause" in value:
        return "missing"
    if isinstance(value, list):
        return f"[{', '.join(words(item, shown_in, digits) for item in value[:6])}{', …' * (len(value) > 6)}]"
    if isinstance(value, dict):
        return ", ".join(f"{key} {words(item, None, digits)}" for key, item in list(value.items())[:4])[:200]
    return display.number(value, digits, 6) if is_number(value) else json.dumps(value, ensure_ascii=False)


def told_apart(one: Any, other: Any, shown_in: str | None = None) -> tuple[str, str]:
    """With as many digits as it takes."""
    pairs = ((words(one, shown_in, digits), words(other, shown_in, digits)) for digits in range(display.DIGITS, 17))
    return next((pair for pair in pairs if pair[0] != pair[1]), (words(one, shown_in), words(other, shown_in)))


def requirement_name(check: Data, requirement: Data) -> str:
    case = f" ({requirement['case']})" if requirement.get("case") else ""
    heading = f"{requirement['clause']} {requirement['title']}".strip() or "the whole check"
    if not requirement["clause"] and requirement.get("formula", heading) != heading:
        heading += f", {requirement['formula']}"
    return f"{check['name']}: {heading}{case}"
