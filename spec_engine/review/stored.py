"""Reading a stored JSON result into the classes that wrote it."""

import json
import math
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any, get_origin

import attrs
from cattrs import BaseValidationError, Converter, transform_error
from cattrs.cols import list_structure_factory
from cattrs.gen import make_dict_structure_fn

from spec_engine.checks.verdicts import Verdict
from spec_engine.language.diagnostics import InputError
from spec_engine.readers.files import Files
from spec_engine.report.formats.json_records import FORMAT, CheckRecord, RequirementRecord, ResultRecord

Data = dict[str, Any]
"""A result, or a part of one, just as its file has it: with any keys that the records do not know."""

_Hook = Callable[[Any, Any], Any]


class NotAResultError(ValueError):
    """The data are not those of a result. The message says where they go wrong."""


@attrs.frozen(kw_only=True)
class StoredResult:
    """A result both as records, which are easy to read, and as data, in which every key can be seen."""

    record: ResultRecord
    data: Data

    @classmethod
    def of(cls, data: Data) -> "StoredResult":
        return cls(record=as_record(data), data=data)


def is_result(path: Path) -> bool:
    """Whether a file is a result and not a spec: by its suffix, or else by a brace, which no spec starts with."""
    suffix = path.suffix.lower()
    if suffix in (".json", ".mspec"):
        return suffix == ".json"
    return _text_of(path).lstrip().startswith("{")


def read_result(path: Path) -> Data:
    """The data of a result's file, which `as_record` is sure to accept."""
    try:
        data = _parsed(_text_of(path))
        if not isinstance(data, dict) or type(data.get("format")) is not int:
            raise NotAResultError('it has no "format"')
        if data["format"] != FORMAT:
            raise InputError(
                f'"{path}" is of format {data["format"]}, which this mspec does not know', "use a later release"
            )
        if "specs" in data and "checks" not in data:
            raise InputError(f'"{path}" holds the results of a whole folder', "run the one spec with --json")
        as_record(data)
    except NotAResultError as error:
        raise InputError(
            f'"{path}" is not a result of mspec: {error}', "`mspec run SPEC --json FILE` writes one"
        ) from None
    return data


def as_record(data: Data) -> ResultRecord:
    """The data as typed records. Keys that they do not know are passed over, so `verify` compares the data too."""
    try:
        record = _strict_converter().structure(data, ResultRecord)
    except BaseValidationError as error:
        # With no words of its own, each of cattrs's lines is " @ $.checks[0].name".
        first = transform_error(error, format_exception=lambda *_: "")[0]
        raise _misfit(first.removeprefix(" @ $.")) from None
    if "mspec" not in record.versions:
        raise _misfit("versions.mspec")
    return record


def requirement_name(check: CheckRecord, requirement: RequirementRecord) -> str:
    """The words by which `diff` and `verify` point to a requirement."""
    heading = f"{requirement.clause} {requirement.title}".strip() or "the whole check"
    if not requirement.clause and requirement.formula not in ("", heading):
        heading += f", {requirement.formula}"
    if requirement.case:
        heading += f" ({requirement.case})"
    return f"{check.name}: {heading}"


def _misfit(place: str) -> NotAResultError:
    return NotAResultError(f"{place} is absent, or not what it should be")


def _text_of(path: Path) -> str:
    return Files(path.parent).read(path, str(path)).source().text


def _parsed(text: str) -> object:
    try:
        return json.loads(
            text,
            object_pairs_hook=_without_repeats,
            parse_float=_finite,
            parse_constant=_finite,
            parse_int=lambda digits: int(_finite(digits)),
        )
    except json.JSONDecodeError as error:
        raise NotAResultError(f"line {error.lineno}, column {error.colno}: {error.msg.lower()}") from None
    except RecursionError:
        raise NotAResultError("it is nested too deeply") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> Data:
    # Readers disagree on which of two like keys counts, so one could hide behind the other.
    found = {}
    for key, value in pairs:
        if key in found:
            raise NotAResultError(f'the key "{key}" is given twice')
        found[key] = value
    return found


def _finite(text: str) -> float:
    number = float(text)
    if not math.isfinite(number):
        raise NotAResultError(f"it holds {text[:20]}")
    return number


@cache
def _strict_converter() -> Converter:
    """A converter that coerces nothing. Left to itself, cattrs takes "1" for a number, and a text for a list."""
    converter = Converter()
    converter.register_structure_hook(str, _only(str))
    converter.register_structure_hook(bool, _only(bool))
    converter.register_structure_hook(int, _only(int))
    # JSON does not tell 1 from 1.0.
    converter.register_structure_hook(float, _only(float, int))
    converter.register_structure_hook(Verdict, _only(str, then=lambda text, _: Verdict(text)))

    def list_hook(declared: Any) -> _Hook:
        return _only(list, then=list_structure_factory(declared, converter))

    def dictionary_hook(declared: Any) -> _Hook:
        return _only(dict, then=converter.gen_structure_mapping(declared))

    def record_hook(declared: Any) -> _Hook:
        return _only(dict, then=make_dict_structure_fn(declared, converter))

    converter.register_structure_hook_factory(partial(_is_generic, list), list_hook)
    converter.register_structure_hook_factory(partial(_is_generic, dict), dictionary_hook)
    converter.register_structure_hook_factory(attrs.has, record_hook)
    return converter


def _is_generic(container: object, declared: object) -> bool:
    return get_origin(declared) is container


def _only(*json_types: type, then: _Hook | None = None) -> _Hook:
    """A hook that admits just these types, and gives the value as it is or as `then` makes it."""

    def hook(value: Any, declared: Any) -> Any:
        # Not `isinstance`, by which a truth is a number.
        if type(value) not in json_types:
            raise TypeError(declared)
        return then(value, declared) if then else value

    return hook
