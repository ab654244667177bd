"""What a COMTRADE channel's declared range says: where its converter saturates, and which values mark a missing one."""

import math
import re

import numpy as np

from solvers.common import Array, Mask, Pair
from spec_engine.marine.power.records.comtrade_header import Analogue, Header

_FORMAT_LIMITS = {"BINARY": 2**15 - 1, "BINARY32": 2**31 - 1}
_USUAL_MARKS = (99_999, -99_999, 999_999, -999_999, 32_767, -32_768)
"""What writers put for a missing sample, whatever their revision of the standard says."""
_FLOAT_MARK = 3e38
_FLOAT_ROUNDING = 1e-5
"""The share of its size by which a header may round the limit of a range of floating-point values."""
_JUMP = 0.1
"""The share of the amplitude by which a mark stands out from its neighbours."""
_LEAST_CONVERTER_TOP = 100
_ROUND_DECIMAL = re.compile(r"9{3,}[089]|\d+00")
"""A top such as 99998 or 32000."""


def declared_range(channel: Analogue, header: Header) -> Pair:
    """The range that the file declares, in primary values and widened by what rounding may add."""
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
    if header.format == "ASCII":
        return marked | _marked_in_text(raw, most, header.revision)
    marked |= raw == -_FORMAT_LIMITS[header.format] - 1
    if header.revision == 1991:
        marked |= _stands_out(raw, -1)
    return marked


def _marked_in_text(raw: Array, declared_top: float, revision: int) -> Mask:
    """Which values are the revision's own mark for a missing sample in ASCII data."""
    mark = 999_999 if revision == 1991 else 99_999
    may_be_a_value = mark < declared_top < math.inf
    if not may_be_a_value:
        return raw == mark
    if revision == 2013:  # From then on, only a blank is missing.
        return np.zeros(len(raw), bool)
    return _stands_out(raw, mark)


def _stands_out(raw: Array, mark: float) -> Mask:
    """The places where a value that a wave may pass through is a mark: it is far from its neighbours, or repeats."""
    is_mark = raw == mark
    if len(raw) < 3 or not is_mark.any():
        return np.zeros(len(raw), bool)
    padded = np.pad(raw, 1, mode="reflect")
    before = padded[:-2]
    after = padded[2:]
    amplitude = np.nanmax(np.abs(raw[~is_mark]), initial=0)
    is_far = np.abs(after + before - 2 * mark) > _JUMP * amplitude
    return is_mark & (is_far | (after == mark))


def _is_of_a_converter(declared: Pair) -> bool:
    """Whether a range takes in zero and has a round top, as a converter's does. Many give only the data's extremes."""
    least, most = declared
    if least > 0 or not most.is_integer() or most < _LEAST_CONVERTER_TOP:
        return False
    top = int(most)
    is_binary = top.bit_count() == 1 or (top + 1).bit_count() == 1
    return is_binary or bool(_ROUND_DECIMAL.fullmatch(str(top)))


def _slack(channel: Analogue, header: Header) -> float:
    """The raw amount by which rounding may put a sample beyond its declared range."""
    if header.format == "FLOAT32":
        return _FLOAT_ROUNDING * max(map(abs, channel.declared))
    return min(0.5, 0.01 * (channel.declared[1] - channel.declared[0]))


def _primary(channel: Analogue, least: float, most: float) -> Pair:
    """A range of raw values as primary ones."""
    if not channel.gain or math.isnan(channel.gain):
        return -math.inf, math.inf
    low, high = sorted((channel.gain * least + channel.offset, channel.gain * most + channel.offset))
    return low, high
