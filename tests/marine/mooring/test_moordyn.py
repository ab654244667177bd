"""MoorDyn files. Expected values: the same lines written as blocks, and the figures published with MoorDyn's tests."""

import math

import pytest

from helpers import errors, moored, on_mooring, run

TYPES = """Name Diam MassDen EA BA
(-) (m) (kg/m) (N) (-)
chain 0.1 120 7.5D8 -1
wire 0.05 12 2e8 -1   # a comment
"""
POINTS = "1 Fixed -700 0 -150 0 0{0}\n2 {1} -300 0 -90 500 4{0}\n3 Vessel -20 0 -10 0 0{0}\n"
SECOND = f"""--------------------- MoorDyn Input File ---------
The lines and points of a test
------ LINE TYPES ------
{TYPES}------ POINTS ------
ID Attachment X Y Z M V CdA Ca
(#) (-) (m) (m) (m) (kg) (m^3) (m^2) (-)
{POINTS.format(" 0 0", "Free")}------ LINES ------
ID LineType AttachA AttachB UnstrLen NumSegs Outputs
(#) (-) (#) (#) (m) (-) (-)
7 wire 3 2 250 10 -
8 chain 1 2 460 20 -
------ OPTIONS ------
150 WtrDpth - depth
------ need this line ------
"""
FIRST = f"""MoorDyn input file
------ LINE DICTIONARY ------
2 NTypes - number of LineTypes
{TYPES}------ NODE PROPERTIES ------
Node Type X Y Z M V FX FY FZ CdA CA
(-) (-) (m) (m) (m) (kg) (m^3) (kN) (kN) (kN) (m^2) (-)
{POINTS.format(" 0 0 0 0 0", "Connect")}------ LINE PROPERTIES ------
2 NLines - number of line objects
Line LineType UnstrLen NumSegs NodeAnch NodeFair Flags
(-) (-) (m) (-) (-) (-) (-)
8 chain 460 20 1 2 -
7 wire 250 10 2 3 -
------ SOLVER OPTIONS ------
"""
BODY = "------ BODIES ------\nID Attachment X0 Y0 Z0 r0 p0 y0\n(#) (-) (m) (m) (m) (deg) (deg) (deg)\n1 Coupled 100 0 -4 0 0 0\n"
ON_A_BODY = (
    SECOND.replace("------ POINTS", BODY + "------ POINTS")
    .replace("Vessel -20 0 -10", "Body1 -20 0 -6")
    .replace("-700 0 -150", "-600 0 seabed")
)
HELD = "environment e { depth = 150 m }\nanalysis r: mooring_statics { mooring = m, environment = e, held_at = (0, 0, 0) m }\n"
FROM_FILE = HELD + 'mooring m { file = moordyn("m.dat") }'
BY_HAND = f"""{HELD}
line_type chain {{ mass = 120 kg/m, diameter = 0.1 m, stiffness = 750 MN }}
line_type wire {{ mass = 12 kg/m, diameter = 0.05 m, stiffness = 200 MN }}
mooring m {{ line a {{ fairlead = (-20, 0, -10) m, anchor = (-700, 0) m
  segment {{ type = chain, length = 460 m }}, buoy {{ buoyancy = (4100 kg - 500 kg) * gravity }}, segment {{ type = wire, length = 250 m }} }} }}"""


@pytest.mark.slow
@pytest.mark.parametrize(
    "text", [FIRST, SECOND, ON_A_BODY, SECOND.replace("\n", "\r\n").replace(" ", "\t")], ids=["1", "2", "body", "tabs"]
)
def test_a_file_gives_the_line_that_blocks_give(text, tmp_path):
    (tmp_path / "m.dat").write_text(text, newline="")
    result = run(FROM_FILE, tmp_path)
    assert result.value("r.line(item(m.lines, 1)).tension") == pytest.approx(run(BY_HAND).value("r.max_tension"))
    assert result.value("r.lines.name") == ["line_7"]


def test_origin_puts_the_files_axes_in_the_vessels(tmp_path):
    (tmp_path / "m.dat").write_text(SECOND)
    text = FROM_FILE.replace('"m.dat"', '"m.dat", origin = (50, 3, 8) m').replace(
        "held_at = (0, 0, 0)", "held_at = (0, 0, -8)"
    )
    assert run(text, tmp_path).value("r.max_tension") == pytest.approx(run(BY_HAND).value("r.max_tension"))


@pytest.mark.parametrize(
    ("old", "new", "words", "line"),
    [
        ("7.5D8", "curve.txt", "EA must be one number", 6),
        ("7.5D8", "nan", "EA must be one number", 6),
        ("0.05 12", "0,05 12", "decimal point", 7),
        ("7 wire", "7 wyre", "no line type wyre", 17),
        ("3 2 250", "3 9 250", "no point 9", 17),
        ("3 2 250", "3 2 0", "more than 0", 17),
        ("8 chain 1 2 460 20 -\n", "", "no line is attached", 11),
        ("8 chain 1 2 460 20 -\n", "8 chain 1 2 460 20 -\n9 wire 3 2 250 10 -\n", "bridles", 12),
        ("3 Vessel", "3 Fixed", "does not lead from an anchor to the vessel", 17),
        ("3 Vessel", "3 Turbine2", "cannot be attached", 13),
        ("3 Vessel", "2 Vessel", "twice", 13),
        ("(#) (-) (#) (#) (m) (-) (-)\n", "", "a line of names and a line of units", 16),
        ("0 -150 0", "0 -170 0", "20 m below the seabed", 11),
        ("2 460", "2 160", "too short to reach", 17),
    ],
)
def test_a_mistake_is_placed_in_the_file(old, new, words, line, tmp_path):
    (tmp_path / "m.dat").write_text(SECOND.replace(old, new))
    (error,) = errors(FROM_FILE, tmp_path)
    assert (words in error.message, error.span.source.name, error.span.line) == (True, "m.dat", line), str(error)


@pytest.mark.parametrize(
    ("text", "spec", "words"),
    [
        (SECOND[: SECOND.index("0 20 -")], FROM_FILE, "cut short"),
        (FIRST.replace("2 NLines", "3 NLines"), FROM_FILE, "counts 3 rows"),
        (FIRST.replace("500 4 0 0 0", "500 4 0 0 9"), FROM_FILE, "a force on a point"),
        (SECOND, FROM_FILE.replace("150 m", "180 m"), "is for 150 m of water"),
        (
            SECOND,
            FROM_FILE.replace('dat")', 'dat"), strength { type = "chian", breaking_load = 1 MN }'),
            'has the type "chian"',
        ),
    ],
    ids=["cut", "count", "force", "depth", "strength"],
)
def test_a_file_that_is_not_whole_or_not_the_specs_is_refused(text, spec, words, tmp_path):
    (tmp_path / "m.dat").write_text(text)
    assert words in errors(spec, tmp_path)[0].message


@pytest.mark.parametrize(
    ("depth", "fairlead", "anchor"), [(50, 991.6, 826.2), (200, 2065.4, 1402.2), (600, 5232.6, 3244.2)]
)
def test_moordyns_own_chains_have_their_published_tensions(reference_data, depth, fairlead, anchor):
    # The published figures are up to 1.2 % below an exact catenary's.
    text = FROM_FILE.replace("150 m", f"{depth} m").replace("m.dat", f"WD{depth:04}_Chain.txt")
    result = run(text, reference_data / "mooring_chain")
    assert result.value("r.max_tension", "kN") == pytest.approx(fairlead, rel=0.012)
    assert result.value("max(r.lines.anchor_tension)", "kN") == pytest.approx(anchor, rel=0.012)


def test_the_oc4_file_has_the_published_stiffness(reference_data):
    # Robertson et al. (2014).
    result = run(FROM_FILE.replace("150 m", "200 m").replace("m.dat", "oc4_moordyn.dat"), reference_data / "oc4_semi")
    for motion, stiffness in {"surge": 7.08e4, "heave": 1.91e4, "pitch": 8.73e7, "yaw": 1.17e8}.items():
        assert math.isclose(result.value(f'r.stiffness("{motion}", "{motion}")'), stiffness, rel_tol=0.01)


def with_option(option):
    return SECOND.replace("150 WtrDpth - depth", f"150 WtrDpth - depth\n{option}")


def with_section(title, *rows):
    return SECOND.replace("------ OPTIONS", "\n".join([f"------ {title} ------", *rows, "------ OPTIONS"]))


def with_bending(stiffness, heading="EI"):
    text = SECOND.replace("EA BA", f"EA BA {heading} Cd Ca CdAx CaAx").replace("2e8 -1", "2e8 -1 0 1 1 0 0")
    return text.replace("7.5D8 -1", f"7.5D8 -1 {stiffness} 1 1 0 0")


def from_file(text, folder, spec=FROM_FILE):
    (folder / "m.dat").write_text(text)
    return run(spec, folder)


@pytest.mark.slow
@pytest.mark.parametrize(
    "text",
    [
        *(with_option(f"1000 {name}") for name in ("WtrDnsty", "rho", "rhoW", "RHOW", "WtrDens", "water_density")),
        *(
            with_option("1000 rho").replace("OPTIONS", title)
            for title in ("Solver options", "MoorDyn options", "Environment", "")
        ),
    ],
    ids=lambda text: " ".join(text.splitlines()[-4:-1]),
)
def test_a_held_vessel_takes_the_files_water(text, tmp_path):
    fresh = BY_HAND.replace("held_at", "water_density = 1000 kg/m^3, held_at").replace("4100 kg", "4000 kg")
    result = from_file(text, tmp_path)
    assert result.value("r.max_tension") == pytest.approx(run(fresh).value("r.max_tension"))
    assert not result.reservations


@pytest.mark.slow
def test_fresh_water_and_two_stiffnesses_give_moorpys_tension(tmp_path):
    import moorpy

    text = with_bending(0).replace("0.05 12 2e8", "0.11 12 2e7|5e7").replace("500 4", "0 0").replace("2 460", "2 435")
    text = text.replace("7 wire", "1 wire").replace("8 chain", "2 chain")
    result = from_file(text.replace("7.5D8", "7.5e8").replace("150 Wtr", "1000 WtrDnsty\n9.80665 g\n150 Wtr"), tmp_path)
    system = moorpy.System(rho=1000, g=9.80665)
    system.load(str(tmp_path / "m.dat"))
    system.initialize()
    system.solveEquilibrium(tol=1e-5)
    assert result.value("r.max_tension") == pytest.approx(system.lineList[0].TA, rel=1e-3)
    assert "The static one is used" in str(result)


@pytest.mark.parametrize(
    "analysis",
    [
        "analysis r: mooring_statics { mooring = f, environment = e, held_at = (0, 0, 0) m, water_density = 1025 kg/m^3 }",
        *(on_mooring(kind).replace("mooring = m", "mooring = f") for kind in ("mooring_statics", "motions")),
    ],
)
def test_water_that_the_spec_and_the_file_disagree_on_is_refused(analysis, tmp_path):
    (tmp_path / "m.dat").write_text(with_option("1000 rho"))
    (error,) = errors(moored(depth=150) + 'mooring f { file = moordyn("m.dat") }\n' + analysis, tmp_path)
    assert "water density of 1000" in error.message


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (with_option("32.2 g"), "gravity"),
        (with_option("1.62 Gravity"), "gravity"),
        (with_option("1 Currents"), "`Currents` puts a current"),
        (with_option('"kin.dat" WaterKin'), "`WaterKin` puts waves or a current"),
        (with_option("bed.txt SeafloorFile"), "`SeafloorFile` names a seabed file"),
        (SECOND.replace("150 WtrDpth", "bed.txt WtrDpth"), "`WtrDpth` names a seabed file"),
        (SECOND.replace("150 WtrDpth", "170 WaterDepth"), "is for 170 m of water"),
        (with_option("170 depth"), "gives the depth twice"),
        (with_option("rho 1000"), "value comes before its name"),
        (with_section("FAILURE", "ID Point Line Time Tension", "() () () (s) (N)", "1 2 7 0 1e6"), "a failure"),
        (with_section("Rod list", "1 can Fixed 0 0 0 0 0 9 4 -"), "rods"),
        (with_section("External loads", "1 Point2 0|0|9e4 0 0 -"), "external loads"),
        (with_bending(1e9), "bending stiffness"),
        (with_bending(1e9, heading="Flex"), "bending stiffness"),
        (with_bending("curve.txt"), "nonlinear bending stiffness"),
        (SECOND.replace("7.5D8", "SYROPE:owc.dat|1|2"), "nonlinear stiffness"),
        (FIRST.replace("FX FY FZ", "Px Py Pz").replace("500 4 0 0 0", "500 4 0 0 9"), "a force on a point"),
        (SECOND.replace("Diam MassDen", "MassDen Diam"), "out of order"),
        (SECOND.replace("Z M V", "Z Volume Mass"), "out of order"),
        (SECOND.replace("X Y Z", "Y X Z"), "out of order"),
        (FIRST.replace("NumSegs NodeAnch NodeFair", "NodeAnch NodeFair NumSegs"), "out of order"),
        (SECOND.replace("(kg/m) (N)", "(kg/m) (kN)"), "EA in N"),
        (SECOND.replace("(kg) (m^3)", "(t) (m^3)"), "the mass in kg"),
        (ON_A_BODY.replace("1 Coupled", "1 Fixed").replace("1 Fixed -600", "1 Vessel -600"), "not the vessel"),
    ],
    ids=lambda value: value if len(value) < 40 else "",
)
def test_what_would_change_the_answer_is_refused_by_name(text, words, tmp_path):
    (tmp_path / "m.dat").write_text(text)
    assert words in errors(FROM_FILE, tmp_path)[0].message


@pytest.mark.slow
@pytest.mark.parametrize(
    ("harmless", "doubtful", "words"),
    [
        (with_option("4 CdScaleIC"), with_option("4 LengthScale"), "`LengthScale` is not known"),
        (with_option("3e6 kBot"), with_option("3e3 kBot"), "so soft"),
        (with_bending(3e5), with_bending(5e5), "bending stiffness"),
        (
            with_section("CONTROL", "ID Lines", "() (,)"),
            with_section("CONTROL", "ID Lines", "() (,)", "1 7"),
            "control",
        ),
        (with_section("NOTES", "Revision 2"), with_section("BUOYS", "2 500 4"), "`BUOYS`"),
    ],
    ids=["option", "seabed", "bending", "control", "section"],
)
def test_what_might_change_the_answer_is_a_reservation(harmless, doubtful, words, tmp_path):
    spec = FROM_FILE + "\nconstraint holds { require r.peak_tension <= 9 MN }"
    assert not from_file(harmless, tmp_path, spec).reservations
    (one,) = from_file(doubtful, tmp_path, spec).reservations
    assert (one["code"], one["subject"], one["checks"], words in one["message"]) == (
        "left_out",
        "m.dat",
        ["holds"],
        True,
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    "text",
    [
        with_option("9.81 g\n0 Currents\n0 WaveKin\nnone SeafloorFile\ndefault rhoW\n% 1000 rho"),
        SECOND.replace("UnstrLen", "Lu"),
        SECOND.replace("ID LineType", "ID Line Type"),
        FIRST.replace("UnstrLen", "L0"),
        FIRST.replace("EA BA", "EA BA Can Cat Cdn Cdt").replace("8 -1", "8 -1 9e9 0 1 0"),
        SECOND.replace("------ POINTS", "------ Connections"),
    ],
    ids=["idle options", "length", "two words", "version 1 length", "version 1 has no EI", "title"],
)
def test_other_wording_gives_the_same_line(text, tmp_path):
    result = from_file(text, tmp_path)
    assert result.value("r.max_tension") == pytest.approx(run(BY_HAND).value("r.max_tension"))
    assert not result.reservations


@pytest.mark.parametrize(
    ("friction", "codes", "is_warned"), [(0, [], True), (0.5, [], False), (0.6, ["mooring_mismatch"], False)]
)
def test_the_files_friction_is_held_against_the_specs(friction, codes, is_warned, tmp_path):
    spec = FROM_FILE.replace("file =", f"seabed_friction = {friction}, file =")
    result = from_file(with_option("0.5 mu_kA"), tmp_path, spec)
    assert [one["code"] for one in result.reservations] == codes
    assert ("acts on a line that slides" in str(result)) == is_warned


@pytest.mark.parametrize(("wire", "codes"), [("0.05 12", []), ("0.1 11", ["rope_on_seabed"])])
def test_a_light_line_type_is_taken_for_rope(wire, codes, tmp_path):
    text = SECOND.replace("0.05 12", wire).replace("500 4", "0 0").replace("3 2 250", "3 2 330")
    result = from_file(text, tmp_path)
    assert result.value("max(r.lines.grounded_length)") > 460
    assert [one["code"] for one in result.reservations] == codes


@pytest.mark.slow
@pytest.mark.parametrize(("depth", "codes"), [("150 WtrDpth - depth", []), ("", ["mooring_mismatch"])])
def test_an_anchor_above_the_seabed_is_in_doubt_unless_the_file_has_the_depth(depth, codes, tmp_path):
    text = SECOND.replace("150 WtrDpth - depth", depth).replace("0 -150 0", "0 -140 0")
    assert [one["code"] for one in from_file(text, tmp_path).reservations] == codes
