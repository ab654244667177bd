"""A stored result is read into the classes that wrote it, and nothing in it is coerced or overlooked."""

import copy
import gzip
import json
from pathlib import Path

import attrs
import pytest

from helpers import ROOT, run
from spec_engine.checks.verdicts import Verdict
from spec_engine.language.diagnostics import InputError
from spec_engine.review.stored import as_record, read_result
from spec_engine.review.verification import verify

SPEC = """
let draught = 2 m
network n { kind = "ac", voltage = 690 V, frequency = 50 Hz }
analysis q: power_quality { network = n, measured { largest_harmonic = 6 % } }
check eased: dnv.ru_ship.ac_power_quality { quality = q, single_harmonic = 7 % }
constraint berth {
  reserve { code = "rust", when = true, message = "Rust." }
  require draught <= 3 m
}
accept rust { reason = "Painted over.", by = "A. Surveyor" }
"""
RELEASED = [
    Path(__file__).parent / "release_0_1.json",
    *sorted(ROOT.glob("tests/released/*/examples/*/result.json.gz")),
]


@pytest.fixture(scope="module")
def fresh():
    return run(SPEC).to_dict()


def edited(data, path, value):
    data = copy.deepcopy(data)
    holder = data
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = value
    return data


def is_held_by(data, read):
    """Whether all of the data are in what was read, which may have defaults besides."""
    if isinstance(data, dict):
        return all(key in read and is_held_by(item, read[key]) for key, item in data.items())
    if isinstance(data, list):
        return all(is_held_by(*pair) for pair in zip(data, read, strict=True))
    return data == read


def dictionaries(value, path=()):
    """The path of each dictionary in some data."""
    if isinstance(value, dict):
        yield path
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from dictionaries(item, (*path, key))


def test_a_fresh_result_is_read_back_whole(fresh):
    record = as_record(fresh)
    assert is_held_by(fresh, attrs.asdict(record))
    assert record.checks[1].requirements[0].verdict is Verdict.PASS
    assert record.reservations[1].acceptance.by == "A. Surveyor"


@pytest.mark.slow
@pytest.mark.parametrize("path", RELEASED, ids=lambda path: path.parent.name)
def test_a_result_of_an_earlier_release_opens_whole(path, tmp_path):
    content = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    (tmp_path / "result.json").write_bytes(content)
    record = as_record(read_result(tmp_path / "result.json"))
    assert is_held_by(json.loads(content), attrs.asdict(record))
    assert record.reservations is None


@pytest.mark.parametrize(
    ("path", "value", "place"),
    [
        (("checks", 1, "requirements", 0, "margin"), "1", "checks[1].requirements[0].margin"),
        (("checks", 1, "requirements", 0, "margin"), True, "checks[1].requirements[0].margin"),
        (("checks", 1, "requirements", 0, "clause"), 1, "checks[1].requirements[0].clause"),
        (("checks", 1, "requirements", 0, "verdict"), "passed", "checks[1].requirements[0].verdict"),
        (("checks", 1, "requirements", 0, "uses"), "draught", "checks[1].requirements[0].uses"),
        (("checks", 0, "shipped"), "false", "checks[0].shipped"),
        (("checks", 0, "name"), None, "checks[0].name"),
        (("checks", 0), [], "checks[0]"),
        (("checks", 0), {}, "checks[0].name"),
        (("checks",), {}, "checks"),
        (("strict",), 0, "strict"),
        (("verdict",), ["pass"], "verdict"),
        (("warnings",), "", "warnings"),
        (("values",), [], "values"),
        (("settings",), [["draught", "1 m"]], "settings"),
        (("settings", "draught"), 1, "settings['draught']"),
        (("analyses", "q", "complete"), 1, "analyses['q'].complete"),
        (("graph", "draught", "uses"), [1], "graph['draught'].uses[0]"),
        (("reservations", 1, "acceptance", "by"), 7, "reservations[1].acceptance.by"),
        (("versions",), {}, "versions.mspec"),
    ],
)
def test_a_value_of_the_wrong_type_is_refused_by_its_place(path, value, place, fresh, tmp_path):
    (tmp_path / "a.json").write_text(json.dumps(edited(fresh, path, value)))
    with pytest.raises(InputError) as refusal:
        read_result(tmp_path / "a.json")
    assert refusal.value.message.endswith(f"is not a result of mspec: {place} is absent, or not what it should be")


@pytest.mark.slow
def test_verify_finds_a_key_that_is_added_anywhere(fresh):
    # The libraries that a result names differ from release to release.
    paths = [path for path in dictionaries(fresh) if path != ("versions",)]
    assert {("inputs", 0), ("rule_packs", 0), ("reservations", 1, "acceptance")} <= set(paths)
    records = {("graph",): fresh["graph"]["draught"], ("analyses",): fresh["analyses"]["q"]}
    records["checks", 0, "overrides"] = {"given": 1, "default": 1}
    for path in paths:
        submitted = edited(fresh, (*path, "approved"), records.get(path, "yes"))
        assert verify(submitted, fresh, 1e-6, []).faults, path


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (("checks", 1, "requirements", 0, "cause"), ""),
        (("checks", 1, "rule"), None),
        (("values", "draught", "value"), "2"),
        (("checks", 1, "requirements", 0, "actual", "value"), True),
    ],
)
def test_verify_finds_an_added_default_and_a_figure_that_is_no_number(path, value, fresh):
    assert verify(edited(fresh, path, value), fresh, 1e-6, []).faults
