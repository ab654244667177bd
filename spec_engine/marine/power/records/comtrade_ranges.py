"""What a COMTRADE channel's declared range says: where its converter saturates, and which values mark a missing one."""

import math
import re

import numpy as np

from solvers.common import Array, Mask, Pair
from spec_engine.marine.power.records.comtrade_header import Analogue, Header

_FORMAT_LIMITS = {"BINARY": 2**15 - 1, "BINARY32": 2**31 - 1}
_USUAL_MARKS = (99_999, -99_999, 999_999, -999_999, 32_767, -32_768)
_FLOAT_MARK = 3e38
_FLOAT_ROUNDING = 1e-5
"""The share of its size by which a header may round the limit of a range of floating-point values."""
_JUMP = 0.1
"""The share of the amplitude by which a mark stands out from its neighbours."""


def declared_range(channel: Analogue, header: Header) -> Pair:
    """In primary values, widened by what rounding may add."""
    least, most = channel.declared
    if math.isinf(most - least):
        return -math.inf, math.inf
    # Samples that are whole numbers cannot have other limits, unless the writer gave them after scaling.
    if header.format in _FORMAT_LIMITS and not (least.is_integer() and most.is_integer()):
        return -math.inf, math.inf
    slack = _slack(channel, header)
    return _primary(channel, least - slack, most + slack)


def rails(channel: Analogue, header: Header) -> Pair:
    """The primary values at or beyond which a sample is at its converter's limit."""
    limit = _FORMAT_LIMITS.get(header.format, math.inf)
    if not _is_of_a_converter(channel.declared):
        return _primary(channel, 0.5 - limit, limit - 0.5)
    least, most = channel.declared
    slack = _slack(channel, header)
    return _primary(channel, max(least, -limit) + slack, min(most, limit) - slack)


def marked_missing(raw: Array, channel: Analogue, header: Header) -> Mask:
    """Which of one channel's raw values stand for no sample."""
    if header.format == "FLOAT32":
        return np.abs(raw) > _FLOAT_MARK
    least, most = channel.declared
    marked = np.zeros(len(raw), bool)
    for mark in _USUAL_MARKS:
        if not least <= mark <= most:
            marked |= raw == mark
    if header.format != "ASCII":
        marked |= raw == -_FORMAT_LIMITS[header.format] - 1
        return marked | _stands_out(raw, -1) if header.revision == 1991 else marked
    mark = 999_999 if header.revision == 1991 else 99_999
    if not mark < most < math.inf:
        return marked | (raw == mark)
    # The range holds the mark as a value. From 2013 only a blank is missing.
    return marked if header.revision == 2013 else marked | _stands_out(raw, mark)


def _stands_out(raw: Array, mark: float) -> Mask:
    """A value that a wave may pass through is a mark only where the wave is not near it, or where it repeats."""
    found = raw == mark
    if len(raw) < 3 or not found.any():
        return np.zeros(len(raw), bool)
    around = np.pad(raw, 1, mode="reflect")
    amplitude = np.nanmax(np.abs(raw[~found]), initial=0)
    is_far = np.abs(around[2:] + around[:-2] - 2 * mark) > _JUMP * amplitude
    return found & (is_far | (around[2:] == mark))


def _is_of_a_converter(declared: Pair) -> bool:
    """Many writers declare only the data's extremes. A converter's range takes in zero, and has a round top."""
    least, most = declared
    if least > 0 or not most.is_integer() or most < 100:
        return False
    top = int(most)
    is_binary = top.bit_count() == 1 or (top + 1).bit_count() == 1
    return is_binary or bool(re.fullmatch(r"9{3,}[089]|\d+00", str(top)))


def _slack(channel: Analogue, header: Header) -> float:
    if header.format == "FLOAT32":
        return _FLOAT_ROUNDING * max(map(abs, channel.declared))
    return min(0.5, 0.01 * (channel.declared[1] - channel.declared[0]))


def _primary(channel: Analogue, least: float, most: float) -> Pair:
    if not channel.gain or math.isnan(channel.gain):
        return -math.inf, math.inf
    low, high = sorted((channel.gain * least + channel.offset, channel.gain * most + channel.offset))
    return low, high
