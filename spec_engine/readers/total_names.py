"""Names that say, or hint, that a row is a total."""

import re

_OPENING = (
    r"(grand |sub-?|zwischen)?(tota+l[set]?|sum(ma?|me|a)?|somme|gesamt\w*|razem|ogółem|celkem|ukupno|итого|всего)"
)
OPENS_WITH_A_WORD = re.compile(rf"(?i){_OPENING}\b")
WORD = re.compile(
    rf"(?i)\b({_OPENING}|\w+summ[ae]|(del|total)sum|insgesamt|totaux|totali|somma|soma|i ?alt|yhteensä|kokku|kopā"
    r"|iš viso|összesen|spolu|skupaj|součet|łącznie|toplam|σύνολο|итог|разом|усього|всього|общо|jumlah|tổng( cộng)?"
    r"|samtals|المجموع|الإجمالي)\b|[合小总總総][计計]|[합소총]계|^[Σ∑计計](?!\w)"
)
NAME_OF_A_SUM = re.compile(r"(?i)\b(light ?(ship|weight)|dead ?weight|dwt|displacement|overall|all|combined)\b")
_SHORT_OR_JOINED = re.compile(
    r"(?i)\b((sub|g)?(tot|ttl)|\w*tota+l(?!ly|i[sz][eai])\w*|kokonais\w+|\w+gesamt|samlet|sammanlagt"
    r"|(sum|summen?|tot)(mass[ae]?|weight|wt|gewicht|v[eiæ][kg]t))\b"
)
_A_MAKER = re.compile(r"(?i)totalenergies")
_JOINT = re.compile(r"[_\d]+|(?<=[a-z])(?=[A-Z])")


def hints_at_a_total(name: str) -> bool:
    """Whether a name has a word for a total, even cut short or joined: Tot., total_mass, SumWeight or Totalvekt."""
    parted = _JOINT.sub(" ", _A_MAKER.sub("", name))
    return bool(WORD.search(name) or _SHORT_OR_JOINED.search(parted) or (parted != name and WORD.search(parted)))


def says_nothing_else(name: str) -> bool:
    """Whether a name has no letters but those of words for a total."""
    rest = re.sub(r"(?i)\b(tot|ttl)\b", "", WORD.sub("", name))
    return not re.search(r"[^\W\d_]", rest)
