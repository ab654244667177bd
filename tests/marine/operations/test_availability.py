"""Markov models, against closed forms."""

import numpy as np
import pytest

from helpers import only_error, reserved, run

SPEC = """analysis r: availability {
  states = table {
    | state | working |
    | "up" | true |
    | "down" | false |
  }
  transitions = table {
    | from | to | mean_time [h] |
    | "up" | "down" | 900 |
    | "down" | "up" | 100 |
  }
}"""


def test_one_unit_with_repair():
    result, decay = run(SPEC), np.exp(-1 / 0.9)
    assert result.value(
        "(r.availability, r.availability_at(100 h), r.mean_availability(100 h), r.reliability(900 h))"
    ) == pytest.approx((0.9, 0.9 + 0.1 * decay, 0.9 + 0.09 * (1 - decay), 1 / np.e))
    assert result.value("(r.mean_time_to_failure, r.mean_downtime)", "h") == pytest.approx((900, 100))
    assert result.value("r.failures_per_year") == pytest.approx(8.766)


def test_a_model_that_cannot_fail_is_no_evidence_and_one_with_no_repair_ends_down():
    assert run(SPEC.replace('| "up" | "down" | 900 |\n', "")).verdict == "incomplete"
    assert (
        run(SPEC.replace('| "down" | "up"', '| "down" | "new"').replace("false |", 'false |\n| "new" | true |')).verdict
        == "incomplete"
    )
    assert run(SPEC.replace('| "down" | "up" | 100 |\n', "")).value("r.availability") == 0


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"down" | 900', '"dwon" | 900', 'did you mean "down"'),
        ("false", "true", "one that does not"),
        ("| 100", "| -100", "more than 0"),
    ],
)
def test_impossible_input(old, new, words):
    assert words in only_error(SPEC.replace(old, new))


@pytest.mark.parametrize(
    ("state", "rows", "codes"),
    [
        ('"other" | false', ['"up" | "other"', '"other" | "up"'], set()),
        ('"other" | false', ['"other" | "up"'], {"left_out"}),
        ('"other" | true', ['"other" | "down"'], {"left_out"}),
        ('"other" | true', ['"up" | "other"', '"other" | "down"'], set()),
        ('"other" | false', ['"up" | "other"'], set()),
    ],
)
def test_a_state_that_nothing_leads_to_is_reserved(state, rows, codes):
    text = SPEC.replace('| "down" | false |', f'| "down" | false |\n| {state} |')
    assert reserved(text.replace("| 100 |", "| 100 |" + "".join(f"\n| {row} | 500 |" for row in rows))) == codes


def test_a_working_state_that_can_never_fail_is_reserved():
    text = SPEC.replace('| "down" | false |', '| "down" | false |\n| "spare" | true |')
    text = text.replace('"down" | "up" | 100', '"up" | "spare" | 100')
    (one,) = run(text).reservations
    assert one["code"] == "left_out" and 'from the state "spare"' in one["message"]
