"""The freeboard rule. Expected values: the Convention's formulas and tables, worked by hand."""

import pytest

from helpers import reserved, run
from spec_engine.checks.packs import read_pack

pytestmark = pytest.mark.slow

GIVEN = {
    "ship_type": '"B"',
    "length": "80 m",
    "breadth": "13 m",
    "moulded_depth": "7.01 m",
    "block_coefficient": "0.75",
    "forward_waterplane_coefficient": "0.82",
    "sheer": "[0, 0, 0, 0, 0, 0, 0] mm",
    "summer_draught": "4.8 m",
    "bow_height": "7 m",
    "forward_side_area": "200 m^2",
}
K = 80 / 3 + 10


def part(kind, length, height=1.85, more=""):
    return f'superstructure {kind} {{ kind = "{kind}", length = {length} m, height = {height} m, {more} }}\n'


FORECASTLE = part("forecastle", 8)


def spec(vessel="", given=GIVEN, **inputs):
    fields = "\n".join(f"{name} = {value}" for name, value in (given | inputs).items() if value)
    return f"vessel v {{ {vessel} }}\ncheck m: imo.load_lines.freeboard {{ vessel = v\n{fields} }}"


def marks(vessel="", given=GIVEN, **inputs):
    return run(spec(vessel, given, **inputs))


def failed(result):
    checks = result.to_dict()["checks"]
    return {one["clause"] for check in checks for one in check["requirements"] if one["verdict"] == "fail"}


def sheer(aft, forward):
    return f"{[K * share for share in (25 * aft, 11.1 * aft, 2.8 * aft, 0, 5.6 * forward, 22.2 * forward, 50 * forward)]} mm"


def test_the_tables_have_their_check_sums():
    tables = run(next(one.text for one in read_pack("imo.load_lines").sources if "let type_a_table" in one.text))
    assert [tables.value(f"sum({name}_table)", "mm") for name in ("type_a", "type_b", "hatch_cover")] == pytest.approx(
        [759123, 1004747, 20590]
    )


def test_a_tanker_of_200_m():
    result = marks(
        ship_type='"A"',
        length="200 m",
        moulded_depth="18.02 m",
        least_depth="18 m",
        block_coefficient="0.82",
        forward_waterplane_coefficient="0.9",
    )
    figures = [
        result.value(f"m.{name}", "mm")
        for name in (
            "tabular_freeboard",
            "depth_correction",
            "sheer_correction",
            "minimum_freeboard",
            "minimum_bow_height",
        )
    ]
    assert figures == pytest.approx([2612, 1171.7, 719.1, 4771.7, 6050], abs=0.5)
    assert result.verdict == "pass"


@pytest.mark.parametrize(
    ("vessel", "inputs", "name", "millimetres"),
    [
        ("", {"length": "80.5 m"}, "tabular_freeboard", 896),
        ("", {"length": "200 m", "ship_type": '"B-60"'}, "tabular_freeboard", 3264 - 0.6 * 652),
        ("", {"length": "200 m", "ship_type": '"B-100"'}, "tabular_freeboard", 2612),
        ("", {"length": "150 m", "portable_hatch_covers": "true"}, "hatch_cover_increase", 228),
        ("", {}, "short_ship_correction", 52.5),
        ("", {"ship_type": '"A"'}, "short_ship_correction", 0),
        ("", {"deck_line_depth": "7.06 m"}, "deck_line_correction", 50),
        (FORECASTLE + part("poop", 12), {}, "superstructure_deduction", 818.2 * 0.175),
        (part("forecastle", 5) + part("poop", 15), {}, "superstructure_deduction", 0),
        (part("poop", 20), {"ship_type": '"A"'}, "superstructure_deduction", 818.2 * 0.175),
        (part("poop", 12, 0.925), {}, "total_effective_length", 6000),
        (part("poop", 12, more="enclosed = false"), {}, "total_effective_length", 0),
        (part("bridge", 13, more="breadth = 12 m"), {}, "total_effective_length", 12000),
        (part("bridge", 13, more="breadth = 11.5 m"), {}, "total_effective_length", 0),
        (part("poop", 10, more="bulge = 1.5 m, recess_area = 6.5 m^2"), {}, "total_effective_length", 10500),
        (part("raised_quarterdeck", 56, 1.26), {}, "total_effective_length", 48000),
        (part("raised_quarterdeck", 18.5, 1.26, "intact_front = false"), {}, "total_effective_length", 12600),
        (part("trunk", 52, more="breadth = 9 m"), {}, "total_effective_length", 36000),
        (part("trunk", 40, more="breadth = 9 m"), {}, "total_effective_length", 0),
        (
            part("bridge", 5, more="breadth = 4 m") + part("trunk", 44, more="breadth = 9 m"),
            {},
            "total_effective_length",
            0,
        ),
        (part("raised_quarterdeck", 20, 1.26, "aft_end = 40 m"), {}, "total_effective_length", 8000),
        ("", {"sheer": "[0, 0, 0, 0, 0, 10, 2000] mm", "bow_height": None}, "attained_bow_height", 2270),
        (FORECASTLE + part("trunk", 40, more="breadth = 7 m"), {}, "total_effective_length", 8000),
        ("", {"moulded_depth": "5 m"}, "depth_correction", 0),
        (part("bridge", 48, more="aft_end = 16 m"), {"moulded_depth": "5 m"}, "depth_correction", -1 / 3 * 80 / 0.48),
        ("", {"sheer": sheer(1, 1)}, "sheer_correction", 0),
        ("", {"sheer": sheer(2, 0.5)}, "sheer_deficiency", 16.675 * K / 4),
        ("", {"sheer": sheer(0.4, 2)}, "sheer_deficiency", 0.3 * 8.3375 * K),
        ("", {"sheer": sheer(0.8, 1.5)}, "sheer_deficiency", (0.2 * 8.3375 - 0.5 * 16.675) * K / 2),
        ("", {"sheer": sheer(1.1, 1.1)}, "sheer_correction", 0),
        (
            part("bridge", 8, more="aft_end = 40 m"),
            {"sheer": sheer(1.1, 1.1)},
            "sheer_correction",
            -0.1 * 12.50625 * K * 0.7 / 2,
        ),
        (part("bridge", 16, more="aft_end = 32 m"), {"sheer": sheer(2, 2)}, "sheer_correction", -100),
        (part("poop", 20, 2.45), {"sheer": sheer(1, 1)}, "sheer_deficiency", -50),
        (part("poop", 20, 2.45), {"sheer": sheer(1, 0)}, "sheer_deficiency", 16.675 * K / 2),
        (part("poop", 20, 2.45), {}, "sheer_deficiency", 12.50625 * K - 50),
        (part("forecastle", 20, 2.45), {"sheer": sheer(0.4, 1)}, "sheer_deficiency", 0.3 * 8.3375 * K),
        (part("raised_quarterdeck", 20, 1.8), {}, "sheer_deficiency", 12.50625 * K),
        (part("raised_quarterdeck", 20, 2.45), {}, "sheer_deficiency", 12.50625 * K - 50),
        (part("poop", 39), {"sheer": sheer(1.1, 1.1)}, "sheer_correction", 0),
        (
            part("poop", 42) + part("forecastle", 36),
            {"sheer": sheer(1.1, 1.1)},
            "sheer_correction",
            -0.1 * 12.50625 * K * (0.75 - 78 / 160) * 10 / 16,
        ),
        (part("forecastle", 8, 0.9, "end_height = 2 m"), {"bow_height": None}, "attained_bow_height", 2210 + 900),
        (part("forecastle", 8, 0.95, "end_height = 2 m"), {"bow_height": None}, "attained_bow_height", 2210 + 2000),
        ("", {}, "winter_freeboard", 2310),
        ("", {}, "tropical_freeboard", 2110),
        ("", {}, "winter_north_atlantic_freeboard", 2360),
        ("", {}, "tropical_fresh_freeboard", 2010),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 32 else "",
)
def test_correction(vessel, inputs, name, millimetres):
    assert marks(vessel, **inputs).value(f"m.{name}", "mm") == pytest.approx(millimetres, abs=0.05)


# A raked stem, and a deck that rises to the bow, with the baseline away from z = 0.
HULL = """baseline = 10 m
  hull = translate(rotate(prism([(0, 0), (0, 7), (-50, 7), (-110, 8.2), (-100, 0)] m, (-6, 6) m), 90 deg), (0, 0, 10) m)"""


def test_the_particulars_come_from_the_hull():
    result = marks(HULL + "\n" + part("forecastle", 10, 2.3), {"ship_type": '"B"', "summer_draught": "5 m"})
    stem = 100 + 10 * 5.95 / 8.2
    length = 0.96 * stem

    def deck(share):
        return 7 + max(stem - (1 - share) * length - 50, 0) / 50

    assert [result.value(f"m.{name}") for name in ("length", "breadth", "moulded_depth")] == pytest.approx(
        [length, 12, deck(0.5)]
    )
    assert result.value("m.block_coefficient") == pytest.approx((100 + stem) / 2 / length)
    assert result.value("m.forward_waterplane_coefficient") == pytest.approx(1)
    assert result.value("m.sheer") == pytest.approx([deck(n / 6) - deck(0.5) for n in range(7)], abs=1e-5)
    assert result.value("m.attained_bow_height") == pytest.approx(deck(1) + 2.3 - 5, abs=1e-5)
    notch = 0.95**2 * 10 / 8.2 / 2
    assert result.value("m.attained_side_area") == pytest.approx(
        0.15 * length * (deck(0.925) - 5) - notch + 23, rel=1e-4
    )
    assert result.value("m.fresh_water_allowance") == pytest.approx(5 * (100 + 25 / 8.2) / (100 + 50 / 8.2) / 40)


def test_with_no_draught_the_marks_are_the_deepest_allowed():
    result = marks(HULL, {"ship_type": '"B"'})
    assert result.value("m.attained_bow_height") == pytest.approx(result.value("m.minimum_bow_height"))


@pytest.mark.parametrize(
    ("inputs", "verdict"),
    [
        ({}, "pass"),
        ({"summer_draught": "5.6 m"}, "fail"),
        ({"bow_height": "3.9 m"}, "fail"),
        ({"bow_height": "1 m", "barge": '"unmanned"'}, "pass"),
        ({"forward_side_area": "26 m^2"}, "fail"),
        ({"ship_type": '"B-60"'}, "fail"),
        ({"summer_draught": None}, "fail"),
        ({"deck_recess_volume": "-5 m^3"}, "fail"),
        ({"length": "23 m"}, "not_applicable"),
        ({"length": "380 m", "moulded_depth": "30 m", "bow_height": "9 m"}, "incomplete"),
        ({"block_coefficient": None}, "incomplete"),
        ({"forward_side_area": None}, "incomplete"),
    ],
)
def test_verdict(inputs, verdict):
    assert marks(**inputs).verdict == verdict


def test_the_report_draws_the_mark(tmp_path):
    marks().write_html(tmp_path / "r.html")
    assert all(
        words in (tmp_path / "r.html").read_text("utf-8") for words in ("The load line mark", "WNA 2360", "TF 2010")
    )


@pytest.mark.parametrize(
    "vessel",
    [
        part("poop", 30) + part("bridge", 30, more="aft_end = 10 m"),
        part("bridge", 30, more="aft_end = 70 m"),
        "hull = box((0, 84) m, (-6, 6) m, (-1.5, 7) m)",
    ],
)
def test_parts_that_do_not_fit_and_a_baseline_off_the_keel_fail(vessel):
    assert marks(vessel).verdict == "fail"


@pytest.mark.parametrize(
    ("hull", "x", "height"),
    [
        ("prism([(-8, 0), (8, 0), (8, 8), (0, 8.3), (-8, 8)] m, (0, 100) m)", 50, 8),
        ("union(box((0, 100) m, (-9, 9) m, (0, 4) m), box((25, 75) m, (-2, 2) m, (3, 9) m))", 50, 4),
        ("union(wigley(100 m, 14 m, 6 m, 9 m), cylinder((92, 0, 2.5) m, (104, 0, 2.5) m, 4 m))", 100, 9),
    ],
    ids=["camber", "deckhouse", "bulb"],
)
def test_the_deck_is_measured_at_its_side(hull, x, height):
    result = run(f"vessel v {{ hull = {hull} }}")
    assert result.value(f"deck_height(v, {x} m)") == pytest.approx(height)
    assert result.value("side_area(v, (40, 60) m, 3 m)") == pytest.approx(20 * (height - 3))


BLANK = "let cells = table {\n| k | v [m] |\n| 1 | |\n}\nlet blank = item(cells.v, 1)\n"


@pytest.mark.parametrize(
    ("vessel", "inputs"),
    [
        ("", "summer_draught = blank"),
        ("", "summer_draught = 2 m, bow_height = blank"),
        ("", "summer_draught = 2 m, rudder_stock = 2 * blank"),
        *(
            (part("poop", 20, more=f"{name} = blank"), "summer_draught = 2 m")
            for name in ("breadth", "aft_end", "coaming_shortfall")
        ),
    ],
)
def test_a_blank_cell_is_not_taken_for_a_figure_left_out(vessel, inputs):
    text = f"""vessel v {{ hull = box((0, 84) m, (-6.5, 6.5) m, (0, 7) m)\n{FORECASTLE}{vessel} }}
    check m: imo.load_lines.freeboard {{ vessel = v, ship_type = "B", {inputs} }}"""
    assert run(BLANK + text).verdict == "incomplete"
    assert run("let blank = none\n" + text.replace("2 * blank", "blank")).verdict == "pass"


ENGINE = 'main_engine main { mcr = 900 kW, fuel = "diesel", sfc = 170 g/kWh }'
BOX = "box((0, 84) m, (-6.5, 6.5) m, (0, 7) m)"
PLAIN = {"ship_type": '"B"', "summer_draught": "3 m"}


@pytest.mark.parametrize(
    ("vessel", "inputs", "clauses"),
    [
        ('type = "tanker"', {"ship_type": '"A"'}, set()),
        ('type = "combination_carrier"', {"ship_type": '"A"'}, {"27(2)"}),
        (f'hull = {BOX}, compartment c {{ shape = {BOX}, use = "dry_cargo" }}', {"ship_type": '"A"'}, {"27(2)"}),
        ('type = "pontoon"', {"barge": '"unmanned_gasketed"'}, set()),
        (ENGINE, {"barge": '"unmanned"'}, {"27(14)"}),
        ('propulsion_type = "diesel_electric"', {"barge": '"unmanned"'}, {"27(14)"}),
        ('type = "passenger_ship"', {"barge": '"unmanned"'}, {"27(14)"}),
        ("", {"deck_thickness": "-1 mm"}, {"inputs.deck"}),
        ("", {"block_coefficient": "-0.7"}, {"inputs.block"}),
    ],
)
def test_a_claim_that_the_ship_cannot_have_fails_in_its_own_clause(vessel, inputs, clauses):
    assert failed(marks(vessel, **inputs)) == clauses


@pytest.mark.parametrize(("draught", "verdict"), [(12, "pass"), (13, "incomplete")])
def test_a_long_tanker_must_survive_flooding_only_with_less_than_the_freeboard_of_type_b(draught, verdict):
    """By hand, type A needs 4772 mm and type B 5491 mm."""
    tanker = {"length": "200 m", "moulded_depth": "18.02 m", "block_coefficient": "0.82", "bow_height": "9 m"}
    assert marks(ship_type='"A"', summer_draught=f"{draught} m", **tanker).verdict == verdict


@pytest.mark.parametrize(
    ("vessel", "inputs", "codes"),
    [
        ('keel_date = date("2004-12-31")', {}, {"edition"}),
        ('keel_date = date("2005-01-01"), contract_date = date("2003-01-01")', {}, set()),
        ('contract_date = date("2004-06-01")', {}, {"edition"}),
        ('delivery_date = date("2005-06-01")', {}, {"edition"}),
        ('delivery_date = date("2007-01-01")', {}, set()),
        ('type = "bulk_carrier"', {"barge": '"unmanned"'}, {"left_out"}),
        ('type = "pontoon"', {"barge": '"unmanned"'}, set()),
    ],
)
def test_reservations_from_what_the_vessel_says(vessel, inputs, codes):
    assert reserved(spec(vessel, **inputs)) == codes


@pytest.mark.parametrize(
    ("more", "inputs", "codes"),
    [
        (FORECASTLE, {"moulded_depth": "7.05 m", "length": "80 m"}, set()),
        (FORECASTLE, {"moulded_depth": "7.1 m"}, {"relaxed_figure"}),
        (FORECASTLE, {"length": "78 m"}, {"relaxed_figure"}),
        (FORECASTLE, {"block_coefficient": "0.97"}, {"relaxed_figure"}),
        (part("forecastle", 80), {}, {"left_out"}),
        (part("forecastle", 70), {}, set()),
        (part("forecastle", 80) + "deck_edge = [(0, 6.5, 5), (84, 6.5, 5)] m", {}, set()),
        ("particulars { summer_draught = 6 m }", {"summer_draught": None}, {"left_out"}),
        ("particulars { summer_draught = 2 m }", {"summer_draught": None}, set()),
    ],
)
def test_reservations_from_the_hull(more, inputs, codes):
    assert reserved(spec(f"hull = {BOX}\n{more}", PLAIN, **inputs)) == codes


@pytest.mark.parametrize(("draught", "codes"), [(2.99, set()), (3.01, {"over_load_line"})])
def test_the_rule_sets_the_load_line_of_its_vessel(draught, codes):
    loading = f"loading l {{ vessel = v, weight all {{ mass = {1.025 * 84 * 13 * draught} t, cog = (42, 0, 3) m }} }}"
    assert reserved(f"{spec(f'hull = {BOX}', PLAIN)}\n{loading}\nanalysis e: equilibrium {{ loading = l }}") == codes


def test_a_forecastle_in_the_hull_counts_once():
    stepped = f"hull = union({BOX}, box((76, 84) m, (-6.5, 6.5) m, (6, 8.85) m))\n"
    names = "[m.minimum_freeboard, m.attained_bow_height, m.attained_side_area / 1 m]"
    declared = marks(f"hull = {BOX}\n{FORECASTLE}", PLAIN).value(names)
    assert marks(stepped + FORECASTLE, PLAIN).value(names) == pytest.approx(declared, rel=2e-3)
    assert marks(stepped, PLAIN).value(names)[1:] == pytest.approx(declared[1:], rel=2e-3)


def test_a_skeg_adds_nothing_to_the_depth():
    result = marks(f"hull = union({BOX}, box((5, 50) m, (-0.2, 0.2) m, (-0.8, 1) m))", PLAIN)
    assert (result.verdict, result.value("m.moulded_depth")) == ("pass", pytest.approx(7))


def test_a_recess_in_the_hull_is_added_after_a_barges_reduction():
    pit = f"hull = difference({BOX}, box((30, 50) m, (-4, 4) m, (6.2, 8) m))"
    plain, recessed = (marks(hull, PLAIN, barge='"unmanned_gasketed"') for hull in (f"hull = {BOX}", pit))
    added = recessed.value("m.minimum_freeboard") - plain.value("m.minimum_freeboard")
    assert added == pytest.approx(20 * 8 * 0.8 / (84 * 13))


def test_the_length_ends_at_the_hollow_of_the_stem():
    hull = "rotate(prism([(0, 0), (0, 10), (-103, 10), (-100, 9.2), (-104, 7), (-100, 0)] m, (-6, 6) m), 90 deg)"
    assert marks(f"hull = {hull}", PLAIN).value("m.length") == pytest.approx(96)


def profiled(*deck):
    points = [(0, 0), (0, 7), *((-x, z) for x, z in deck), (-84, 7), (-84, 0)]
    return f"hull = rotate(prism({points} m, (-6.5, 6.5) m), 90 deg)\n{FORECASTLE}"


@pytest.mark.parametrize("x", [50, 57])
def test_a_dip_with_gentle_ramps_counts_as_a_well(x):
    names = "[m.moulded_depth, m.least_depth, m.minimum_freeboard, m.attained_bow_height]"
    dip = marks(profiled((x - 6, 7), (x, 5.5), (x + 6, 7)), PLAIN, summer_draught="5 m")
    well = marks(profiled((x - 6, 7), (x - 6, 5.5), (x + 6, 5.5), (x + 6, 7)), PLAIN, summer_draught="5 m")
    assert dip.value(names)[:3] == pytest.approx(well.value(names)[:3], abs=2e-3)
    assert (failed(dip), dip.value("m.attained_bow_height")) == ({"40"}, pytest.approx(2 + 1.85))


def test_a_deep_recess_leaves_the_form_coefficients_alone():
    names = "[m.block_coefficient, m.forward_waterplane_coefficient]"
    recessed = marks(f"hull = difference({BOX}, box((44, 68) m, (-5, 5) m, (5.7, 8) m))", PLAIN)
    assert recessed.value(names) == pytest.approx([1 / 0.96, 1])
    assert recessed.value("m.recess_correction") == pytest.approx(24 * 10 * 1.3 / (84 * 13))


def edge(z):
    return f"deck_edge = [(0, 6.5, {z}), (84, 6.5, {z})] m"


@pytest.mark.parametrize(
    ("name", "fair", "better"),
    [
        ("sheer", "[100, 0, 0, 0, 0, 0, 50] mm", "[400, 0, 0, 0, 0, 0, 0] mm"),
        ("sheer", "[0, -50, 0, 0, 0, 10, 60] mm", "[0, 0, 0, 0, 0, 20, 120] mm"),
        ("bow_height", "5.9 m", "5.95 m"),
        ("forward_side_area", "64 m^2", "65 m^2"),
        ("deck_thickness", "50 mm", "60 mm"),
        ("breadth", "13.2 m", "13.3 m"),
        ("least_depth", "6.9 m", "6.8 m"),
        ("forward_waterplane_coefficient", "1.01", "1.03"),
    ],
)
def test_a_figure_better_than_the_hulls_own_is_reserved(name, fair, better):
    found = [reserved(spec(f"hull = {BOX}\n{FORECASTLE}", PLAIN, **{name: value})) for value in (fair, better)]
    assert found == [set(), {"relaxed_figure"}]


PIT = f"hull = difference({BOX}, box((30, 50) m, (-4, 4) m, (6, 8) m))"


@pytest.mark.parametrize(
    ("vessel", "inputs", "codes"),
    [
        (f"hull = {BOX}, {edge(7.06)}", {}, set()),
        (f"hull = difference({BOX}, box((10, 20) m, (-7, 7) m, (6.9, 8) m)), {edge(7)}", {}, set()),
        (f"hull = difference({BOX}, box((10, 20) m, (-7, 7) m, (6.8, 8) m)), {edge(7)}", {}, {"relaxed_figure"}),
        (f"hull = difference({BOX}, box((40, 45) m, (-7, 7) m, (6.9, 8) m)), {edge(7)}", {}, {"relaxed_figure"}),
        (PIT, {"deck_recess_volume": "160 m^3"}, set()),
        (PIT, {"deck_recess_volume": "150 m^3"}, {"relaxed_figure"}),
        (f"hull = {BOX}, particulars {{ summer_draught = 3 m }}", {}, set()),
        (f"hull = {BOX}, particulars {{ summer_draught = 3.01 m }}", {}, {"left_out"}),
    ],
)
def test_what_is_given_is_held_against_the_vessel(vessel, inputs, codes):
    assert reserved(spec(vessel, PLAIN, **inputs)) == codes


def test_a_deck_edge_above_the_hull_is_named_as_the_cause():
    result = marks(f"hull = {BOX}, {edge(8)}", PLAIN)
    assert (result.verdict, "`deck_edge` stands above the hull" in str(result)) == ("incomplete", True)
