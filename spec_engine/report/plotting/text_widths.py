"""How wide a text will be. A plot leaves room by this, since it is the reader's program that sets the text."""

import unicodedata
from functools import lru_cache

FONTS = "'DejaVu Sans', Helvetica, Arial, sans-serif"
"""The first is the widest, so a text that fits in it fits in the others."""
# The characters of DejaVu Sans by their advance, in hundredths of the font's size.
_BY_WIDTH = {
    27: "'", 28: 'ijl', 29: 'IJ', 32: ' ,.·', 34: '/:;\\|', 35: 'f', 36: '-', 39: '()[]t', 40: '!²³¹⁰⁴⁵⁶⁷⁸⁹', 41: 'r',
    46: '"', 50: '*_`°–', 52: 'sz', 53: '?⁻', 55: 'c', 56: 'L', 58: 'Fk', 59: 'vxy', 60: 'P', 61: 'TYao', 62: 'e',
    63: 'ESbdghnpqu', 64: '$0123456789{}', 66: 'K', 68: 'AV', 69: 'BRXZ', 70: 'C', 73: 'U', 75: 'HN', 77: 'DG',
    78: '&', 79: 'OQ', 82: 'w', 84: '#+<=>^~−×±≤≥', 86: 'M', 95: '%', 97: 'm', 99: 'W', 100: '@…',
}  # fmt: skip
_WIDTHS = {character: width / 100 for width, characters in _BY_WIDTH.items() for character in characters}
_OTHER_LOWER_CASE = 0.72
_ANY_OTHER = 1.0


@lru_cache(maxsize=1024)
def text_width(text: str, size: float) -> float:
    """The width of a line of text in a font of this size. For other alphabets than the Latin, it is generous."""
    return size * sum(map(_width, unicodedata.normalize("NFD", text)))


def _width(character: str) -> float:
    if character in _WIDTHS:
        return _WIDTHS[character]
    if unicodedata.combining(character):
        return 0.0
    return _OTHER_LOWER_CASE if character.islower() else _ANY_OTHER
