"""The one way from bytes to text, for every kind of file."""

import codecs
import re

from attrs import frozen

_BYTE_ORDER_MARKS = [(codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16")]
# The accented letters of each language that a code page is made for. A file is mostly in one language.
_ALPHABETS = {
    "cp1252": ("äöüßé", "æøåéäö", "áéíóúýþæðö", "àâçéèêëîïôùûüœ", "áéíóúñü", "áàâãçéêíóôõú", "àèéìòù", "äöåšž"),
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýžäĺľôŕ", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
}
_SYMBOLS = "°²³µ×·±§€£©®–—‘’“”„…\u00a0"
# Ø is the sign for a diameter, as well as a letter.
_SIGNS = _SYMBOLS + "ø"
_CYRILLIC = "".join(map(chr, range(0x430, 0x460)))
_NAMES = {"cp1252": "Western European", "cp1250": "Central European", "cp1251": "Cyrillic"}
_WORDS = re.compile(rb"[A-Za-z]?[\x80-\xff]+[A-Za-z]?")
# How much of a file is looked at, to guess its encoding.
_SAMPLE_BYTES = 1 << 20
_SAMPLE_WORDS = 2000
_UTF_16_SAMPLE_BYTES = 2000


@frozen
class Encoding:
    name: str
    doubt: str = ""
    """What to tell the user, if another code page would give other letters."""


def encoding_of(content: bytes, is_whole: bool = True) -> Encoding:
    """The likeliest encoding of a file. Unless it `is_whole`, the content may stop in the middle of a character."""
    for mark, name in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return Encoding(name)
    head = content[:_UTF_16_SAMPLE_BYTES]
    if _is_utf_16(high_bytes=head[1::2], low_bytes=head[::2]):
        return Encoding("utf-16-le")
    if _is_utf_16(high_bytes=head[::2], low_bytes=head[1::2]):
        return Encoding("utf-16-be")
    try:
        codecs.getincrementaldecoder("utf-8")().decode(content, is_whole)
    except UnicodeDecodeError as error:
        # A file that has some UTF-8 in it is damaged, and no code page would mend it.
        if content[: error.start].isascii():
            return _code_page(content[max(0, error.start - 1) : error.start + _SAMPLE_BYTES])
    return Encoding("utf-8-sig")


def _is_utf_16(high_bytes: bytes, low_bytes: bytes) -> bool:
    """Whether most characters have a high byte of zero, as Latin letters and digits do."""
    size = len(high_bytes) + len(low_bytes)
    return size > 3 and high_bytes.count(0) > size / 3 and 0 not in low_bytes


def _code_page(sample: bytes) -> Encoding:
    words = b" ".join(_WORDS.findall(sample)[:_SAMPLE_WORDS])
    texts = {name: words.decode(name, errors="replace") for name in _NAMES}
    best = min(_NAMES, key=lambda name: _oddities(texts[name], name))
    letters = zip(texts["cp1252"], texts["cp1250"], strict=True)
    pages_differ = any(western != central and western not in _SIGNS for western, central in letters)
    if best == "cp1252" and not pages_differ and "ø" not in texts[best]:
        return Encoding(best)
    return Encoding(
        best,
        f"It is not UTF-8, and was read as Windows {_NAMES[best]} text. If its letters look wrong, save it as UTF-8.",
    )


def _oddities(text: str, code_page: str) -> int:
    """The number of places at which the text looks as if it had been read with the wrong code page."""
    # A sign inside a word, or accents all through one, are letters of another code page.
    count = len(re.findall(r"[²³£][^\W\d]", text))
    alphabets: tuple[str, ...]
    if code_page == "cp1251":
        count += len(re.findall(r"(?i)[a-z][а-я]|[а-я][a-z]|\b[а-я]\b", text))
        alphabets = (_CYRILLIC,)
    else:
        count += len(re.findall(r"[^\x00-\x7f\W]{4}", text))
        alphabets = _ALPHABETS[code_page]
    accented = [letter.lower() for letter in re.findall(r"[^\x00-\x7f]", text) if letter not in _SYMBOLS]
    foreign_counts = [sum(letter not in alphabet for letter in accented) for alphabet in alphabets]
    return count + min(foreign_counts)


def plain_lines(text: str) -> str:
    """The text with no byte order mark, and with a line feed alone at the end of each line."""
    return text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
