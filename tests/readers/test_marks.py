"""Decimal marks are settled column by column, and a percentage means what it shows."""

from pathlib import Path

import openpyxl
import pytest

from helpers import only_error, reserved, run

SPEC = 'let t = csv("t.csv")\nconstraint read { require sum(t.m) >= min(t.m) }'


def read(text, name="m"):
    if text:
        Path("t.csv").write_text(text)
    result = run(SPEC)
    return result.value(f"t.{name}"), {one["code"] for one in result.reservations}


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("a;m [kg]\nx;12,500\ny;1,25", [12.5, 1.25]),
        ("m [kg];x [m]\n12,500;3,25\n1,200;4", [12.5, 1.2]),
        ("m [kg];x [m]\n12.500;3.25\n1.200;4", [12.5, 1.2]),
        ("m [kg];x [m]\n12.500;3,25\n1.25;4", [12.5, 1.25]),
        ("a,m [kg]\nx,52.400\ny,1.200", [52.4, 1.2]),
        ("a,m [kg]\nx,1.025\ny,2", [1.025, 2]),
        ("m [kg],z [m]\n412.253,2.5\n120,3", [412.253, 120]),
        ("m [kg]\tz [m]\n412.250\t2.100\n8.500\t1.000", [412.25, 8.5]),
        ("m [kg];VCG [m]\n412,250;2,100\n8,500;1,000", [412.25, 8.5]),
        ("m [kg]\tx [m]\n412.250\t30.200\n8.500\t1.000", [412.25, 8.5]),
        ("m [kg]\tdensity [t/m3]\n412.250\t1.025\n8.500\t1.000", [412.25, 8.5]),
        ("m [kg]\tfactor\n412.250\t0.850\n8.500\t1.000", [412.25, 8.5]),
        ("m [kg]\tprice\n412.250\t1234.500\n8.500\t1.000", [412.25, 8.5]),
        ('m [kg],frames\n1.025,"10,11"\n2,12', [1.025, 2]),
        ('a,m [kg]\nx,"12,500"\ny,"1,025.5"', [12_500, 1025.5]),
        ("a;m [kg]\nx;12.500\ny;1.025.000", [12_500, 1_025_000]),
        ("a\tm [kg]\nx\t52.400\ny\t0.850", [52.4, 0.85]),
    ],
)
def test_a_mark_that_is_settled(here, text, values):
    assert read(text) == (pytest.approx(values), set())


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("a;m [kg]\nx;52.400\ny;1.200", [52.4, 1.2]),
        ("a\tm [kg]\nx\t52.400\ny\t850", [52.4, 850]),
        ("a,m [kg]\nx,52.400\ny,850", [52.4, 850]),
        ("no;m [kg]\n1.1;52.400\n2.10;1.200", [52.4, 1.2]),
        ("date;m [kg]\n24.12;52.412\n2024.12;850", [52.412, 850]),
        ("a,m [kg]\nx,1.025\ny,850", [1.025, 850]),
        ("a,m [kg]\nx,252.412\ny,85", [252.412, 85]),
        ("m [kg],z [m]\n52.412,2.5\n850,3", [52.412, 850]),
        ("m [kg]\tz [m]\n52.400\t2.100\n850\t1.000", [52.4, 850]),
        ("m [kg]\tz [mm]\n52.400\t2.100\n1.200\t1.000", [52.4, 1.2]),
        ("m [kg]\tlength [m]\n52.400\t2.100\n1.200\t1.000", [52.4, 1.2]),
        ("m [kg];x [m];z [m]\n52.400;2.100;-1.200\n1.200;1.000;-1.250", [52.4, 1.2]),
        ("m [kg];z [m]\n52.400;1.200\n1.200;850", [52.4, 1.2]),
        ("m [kg];factor\n12,500;0,75\n1,200;1", [12.5, 1.2]),
        ("m [kg];x [m]\n12,500;3,25\n850;4", [12.5, 850]),
        ('a,m\nx,"10,11"\ny,12', [10.11, 12]),
        ("a,m %\nx,90\ny,85", [90, 85]),
        ("a,m\nx,90%\ny,85", [0.9, 85]),
        ("a,m [%]\nx,90%\ny,0.85", [0.9, 0.0085]),
    ],
)
def test_a_cell_that_may_mean_something_else_is_a_reservation(here, text, values):
    assert read(text) == (pytest.approx(values), {"ambiguous_number"})


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("m [kg];frames\n12,500;10,11\n1,200;12", "12,500 may have"),
        ("m [kg];x [m]\n12,500;3.25\n1,200;4", "12,500 may have"),
        ("m [kg];x [m]\n12.500;3,25\n1.200;4", "12.500 may have"),
        ("a,m [kg]\nx,90%\ny,2", "its column is in kg"),
    ],
)
def test_one_that_nothing_settles_is_refused(here, text, words):
    Path("t.csv").write_text(text)
    assert words in only_error(SPEC)


def test_a_column_of_text_is_left_as_it_is(here):
    assert read('m [kg],frames\n1,"100,102"\n2,aft', "frames") == (["100,102", "aft"], set())


HEADERS = [[["a", f"m{unit}"]] for unit in ("", " %", " [%]", " (percent)", " [-]")]
HEADERS += [[["a", "m"], ["", unit]] for unit in ("%", "[%]", "[-]")]


@pytest.mark.slow
@pytest.mark.parametrize("header", HEADERS, ids=str)
@pytest.mark.parametrize("form", ["text", "text in a workbook", "0.0%", '0.0"%"'])
def test_a_percentage_under_any_header(here, header, form):
    shown = {"0.0%": [0.9, 0.125], '0.0"%"': [90, 12.5]}.get(form, ["90%", "12,5 %"])
    rows = [*header, ["x", shown[0]], ["y", shown[1]]]
    if form == "text":
        Path("t.csv").write_text("\n".join(map(";".join, rows)))
    else:
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        for cell in book.active["B"][len(header) :] if "0" in form else ():
            cell.number_format = form
        book.save("t.csv")
    assert read(None) == (pytest.approx([0.9, 0.125]), set())


@pytest.mark.parametrize(("cell", "codes"), [(52.425, set()), ("52.425", {"ambiguous_number"})])
def test_a_workbooks_own_numbers_are_never_in_doubt(here, cell, codes):
    book = openpyxl.Workbook()
    for row in (["m [kg]", "frames"], [cell, "10,11"], [850, "12"]):
        book.active.append(row)
    book.save("t.csv")
    assert reserved(SPEC) == codes


@pytest.mark.parametrize(("unit", "codes"), [("t", set()), ("each", set()), ("m", set()), ("kg", {"ambiguous_number"})])
def test_a_column_of_units_that_contradicts_the_header(unit, codes, tmp_path):
    (tmp_path / "t.csv").write_text(f"item,mass [t],Unit\nHull,412,t\nPump,850,{unit}\n")
    assert reserved('let t = csv("t.csv")', tmp_path) == codes
