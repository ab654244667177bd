"""The row that decides a requirement on whole lists, such as `require cases.heel <= 25 deg`."""

import math

import numpy as np

from solvers.common import Array
from spec_engine.language import columns
from spec_engine.language.cells import Cells
from spec_engine.language.values import ListValue, Missing, Quantity, Value


def governing_row(truths: ListValue, margins: Array | None = None, spares: Array | None = None) -> int:
    """The index of the row that fails by most, or else of the first that is missing, or else of the closest pass.

    A row's `spare` is how far it is within its limit, and its margin is that as a share. The spare settles the order
    where there is no margin, as with a limit of zero.
    """
    verdicts = _numbers(truths, len(truths.items))
    rows = np.flatnonzero(verdicts == 0)
    if not len(rows):
        if np.isnan(verdicts).any():
            return int(np.isnan(verdicts).argmax())
        rows = np.arange(len(verdicts))
    if margins is None or spares is None:
        return int(rows[0])
    return int(rows[np.lexsort((spares[rows], margins[rows]))[0]])


@np.errstate(all="ignore")
def governing_comparison(truths: ListValue, actual: Value, relation: str, limit: Value) -> int:
    """The governing row of `actual relation limit`, whose `truths` are known."""
    limits = _numbers(limit, len(truths.items))
    excess = _numbers(actual, len(truths.items)) - limits
    spares = {"<": -excess, ">": excess, "=": -np.abs(excess)}[relation[0]]
    return governing_row(truths, _shares(spares, np.abs(limits)), spares)


@np.errstate(all="ignore")
def governing_tolerance(truths: ListValue, actual: Value, limit: Value, tolerance: Value) -> int:
    """The governing row of `actual == limit within tolerance`, whose `truths` are known."""
    count = len(truths.items)
    tolerances = _numbers(tolerance, count)
    spares = tolerances - np.abs(_numbers(actual, count) - _numbers(limit, count))
    return governing_row(truths, _shares(spares, tolerances), spares)


def _shares(parts: Array, wholes: Array) -> Array:
    return np.where(wholes > 0, parts / wholes, math.inf)


def _numbers(operand: Value, count: int) -> Array:
    """Each row's number in SI, or 1 and 0 for true and false. Anything else, or a missing cell, is NaN."""
    operand = columns.with_its_cells(operand)
    if not isinstance(operand, ListValue):
        return np.full(count, _number(operand))
    if isinstance(operand.items, Cells):
        return np.where(operand.items.present(), operand.items.array, math.nan)
    return np.array([_number(item) for item in operand.items])


def _number(value: Value) -> float:
    if isinstance(value, bool):
        return float(value)
    return value.value if isinstance(value, Quantity) else math.nan


def without_a_row(truths: Value) -> Missing | None:
    """Why no row can govern, if none can: the truths are missing as a whole, or there are none."""
    if isinstance(truths, Missing):
        return truths.standing_for(False)
    if isinstance(truths, ListValue) and not truths.items:
        return Missing("the list has no items, which is no evidence", False)
    return None
