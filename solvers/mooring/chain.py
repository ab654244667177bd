"""Offshore mooring chain, from its grade and its bar diameter. Makers' figures are to be preferred."""

from attrs import frozen

# The c of the breaking load, c d² (44 − 0.08 d) kN, with d in mm.
GRADES = {"ORQ": 0.0211, "R3": 0.0223, "R3S": 0.0249, "R4": 0.0274, "R4S": 0.0304, "R5": 0.0320}
# The thickest bar that is taken for chain, in metres.
LARGEST = 0.25


@frozen(kw_only=True)
class Links:
    """The figures of one kind of link, from Orcina's manual. MoorPy also uses them."""

    mass: float
    """The mass in air of each metre, over the square of the bar's diameter."""
    stiffness: float
    """EA, over the square of the bar's diameter."""
    bulk: float
    """The diameter of a rod of the same volume, in bar diameters."""


STUDLESS = Links(mass=19.9e3, stiffness=85.4e9, bulk=1.80)
STUD_LINK = Links(mass=21.9e3, stiffness=101e9, bulk=1.89)


def size_factor(diameter: float) -> float:
    """The d² (44 − 0.08 d) of the breaking load, for a bar's diameter in metres."""
    millimetres = 1000 * min(diameter, LARGEST)
    return millimetres**2 * (44 - 0.08 * millimetres)


def breaking_load(grade: str, diameter: float) -> float:
    """The minimum breaking load of new chain, studless or stud link."""
    return 1000 * GRADES[grade] * size_factor(diameter)
