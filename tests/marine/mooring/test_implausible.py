"""Figures that no mooring has. The bounds are the manual's, and each is tried from both sides."""

import pytest

from helpers import moored, on_mooring, only_error, reserved

pytestmark = pytest.mark.slow

FILE = """--- LINE TYPES ---
TypeName Diam Mass/m EA BA
(name) (m) (kg/m) (N) (-)
chain 0.1 120 2e8 -1
--- POINTS ---
ID Attachment X Y Z Mass Volume CdA Ca
(#) (-) (m) (m) (m) (kg) (m^3) (m^2) (-)
1 Fixed -300 0 -80 0 0 0 0
2 Coupled 0 0 -5 0 0 0 0
--- LINES ---
ID LineType AttachA AttachB UnstrLen NumSegs Outputs
(#) (name) (#) (#) (m) (-) (-)
1 chain 1 2 320 20 -
--- OPTIONS ---
80 WtrDpth
1025 WtrDnsty
--- end ---
"""
HELD = """mooring m { file = moordyn("m.dat") }
environment e { depth = 80 m }
analysis r: mooring_statics { mooring = m, environment = e, held_at = (0, 0, 0) m }"""
# R3 chain of 48 mm breaks at 0.0223 x 48² x (44 - 0.08 x 48) = 2,063 kN.
CHAIN = 'line_type c: studless_chain {{ grade = "R3", diameter = 48 mm, breaking_load = {} kN }}'
WIND = "wind { speed = 20 m/s, heading = 0 deg }"


@pytest.mark.parametrize(
    ("sound", "doubted"),
    [
        (CHAIN.format(2470), CHAIN.format(2480)),
        [moored(lines=f"seabed_friction = {friction}") for friction in (1.3, 1.4)],
        [moored(WIND) + on_mooring("mooring_tensions", f"low_frequency_damping = {share} %") for share in (50, 51)],
    ],
    ids=["strength", "friction", "damping"],
)
def test_a_figure_beyond_its_bound_is_doubted(sound, doubted):
    assert "implausible_input" in reserved(doubted) - reserved(sound)


@pytest.mark.parametrize(
    ("old", "new", "codes"),
    [
        ("1025 Wtr", "1000 Wtr", set()),
        ("1025 Wtr", "1.025 Wtr", {"implausible_input"}),
        ("-300 0 -80", "-300 0 5", set()),
        ("-300 0 -80", "-300 0 80", {"mooring_mismatch"}),
    ],
)
def test_a_slip_in_a_moordyn_file_is_doubted(old, new, codes, tmp_path):
    (tmp_path / "m.dat").write_text(FILE.replace(old, new))
    assert reserved(HELD, tmp_path) == codes


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("1025 WtrDnsty", "WtrDnsty=1000", "before its name"),
        ("(kg/m)", "(N/m)", "in kg/m"),
        (" EA ", " EA[kN] ", "EA in N"),
        ("Mass/m", "WetMass", "in air"),
    ],
)
def test_a_heading_that_moordyn_would_pass_over_is_refused(old, new, words, tmp_path):
    (tmp_path / "m.dat").write_text(FILE.replace(old, new))
    assert words in only_error(HELD, tmp_path)


@pytest.mark.parametrize(("x", "is_doubted"), [(10, False), (16, True)])
def test_motions_doubt_a_fairlead_outside_the_hull(x, is_doubted):
    line = f"line extra {{ fairlead = ({x}, 0, 0) m, anchor = (300, 0) m, segment {{ type = chain, length = 305 m }} }}"
    assert ("mooring_mismatch" in reserved(moored(lines=line) + on_mooring("motions"))) == is_doubted
