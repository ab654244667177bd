"""The language's names as a surveyor writes them."""

import re

_CAPITALS = "gz gm kg kb km bm lcb lcf lcg tcg vcg tpc mct lwl bwl sfc mcr rao thd thds twds tihds lng eedi eexi cii"
_WORDS = {word: word.upper() for word in _CAPITALS.split()}
_WORDS |= {word: word.capitalize() for word in ("hs", "tp", "tz", "cb", "cp", "cm", "cwp", "ca", "cd", "froude")}
_WORDS |= {"cog": "centre of gravity", "pi": "π", "alpha": "α", "beta": "β", "gamma": "γ", "theta": "θ", "rho": "ρ"}


def words(name: str) -> str:
    """A name as words: `max_gz` is "max GZ"."""
    return " ".join(_WORDS.get(word, word) for word in name.split("_") if word) or name


def title(name: str) -> str:
    """A name as a heading. A Greek letter keeps its case."""
    text = words(name)
    if not text[:1].isascii():
        return text
    return text[:1].upper() + text[1:]


def case(keys: str) -> str:
    """The rounds of loops, without the quotes round text."""
    return re.sub(r'(^|, |\[)"(.*?)"(?=$|, | #\d|\])', r"\1\2", keys)


def label(name: str) -> str:
    """The author's own name, with its keys as `case` gives them."""
    return re.sub(r"(?<=\w)\[(.*?)\](?=$|[].,: )])", lambda keys: f"[{case(keys[1])}]", name)


def family(name: str) -> str:
    """The name without its keys: `afloat[5000 t]` is of the family `afloat`."""
    return name.partition("[")[0]
