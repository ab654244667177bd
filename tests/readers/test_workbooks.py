"""Weight lists from workbooks."""

import openpyxl
import pytest

from helpers import errors, reserved, run

ROWS = [["Weight list"], [], ["Item", "Mass [t]", "x [m]"], ["steel", 1.025, 3], ["outfit,\nand stores", 200, -4.5]]


def workbook(folder, rows=ROWS, margin=0, other=False):
    book = openpyxl.Workbook()
    book.active.title = "Lightship"
    for row in rows:
        book.active.append([None] * margin + row)
    notes = book.create_sheet("Notes")
    for _ in range(2 * other):
        notes.append(["checked"])
    book.save(folder / "w.xlsx")


@pytest.mark.parametrize("margin", [0, 2])
def test_a_sheet_is_read_as_a_table(margin, tmp_path):
    workbook(tmp_path, margin=margin)
    result = run('let w = xlsx("w.xlsx")', tmp_path)
    assert (result.value("w.mass"), result.value("w.item")) == (
        pytest.approx([1025, 200e3]),
        ["steel", "outfit, and stores"],
    )


def test_a_blank_cell_is_missing(tmp_path):
    workbook(tmp_path, [*ROWS, ["paint", None, 1]])
    result = run('let w = xlsx("w.xlsx")\nconstraint c { require sum(w.mass) < 900 t }', tmp_path)
    assert (result.verdict, "w.xlsx[Lightship]:6" in str(result)) == ("incomplete", True)


@pytest.mark.parametrize(
    ("rows", "call", "words"),
    [
        (ROWS, '"w.xlsx"', "2 sheets in use"),
        (ROWS, '"w.xlsx", "lightship"', 'did you mean "Lightship"'),
        (
            [*ROWS, ["=A4", "=B4*2", "=C4"]],
            '"w.xlsx", "Lightship"',
            "cell A6 of w.xlsx[Lightship] is a formula with no saved value",
        ),
        ([*ROWS, ["#REF!"] * 3], '"w.xlsx", "Lightship"', "holds the error #REF!"),
        ([*ROWS, ["Total", 201.025, 0]], '"w.xlsx", "Lightship"', "count twice"),
        ([*ROWS, ["paint", "2 t", 0]], '"w.xlsx", "Lightship"', "is not a number"),
    ],
)
def test_refusal(rows, call, words, tmp_path):
    workbook(tmp_path, rows, other=True)
    assert words in str(errors(f"let w = xlsx({call})", tmp_path)[0])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("heading", "form", "is_doubted"),
    [
        ("mass [t]", '0 "kg"', True),
        ("mass [t]", r"#,##0.0\ \k\g;\-0", True),
        ("mass [t]", '0" kN"', True),
        ("mass [kg]", '0 "tons"', True),
        ("mass [t]", "#,##0.0,", True),
        ("mass [t]", '[>=1000]0.0,"t";0"kg"', True),
        ("mass", '0 "kg"', True),
        ("mass", '0 "t"', False),
        ("mass [t]", '0.0 "tonnes"', False),
        ("mass [kg]", '0.000," t"', False),
        ("mass [t]", '0 "est."', False),
        ("mass [t]", "0.00E+00", False),
        ("mass [t]", '_(* #,##0.00_);_(* \\(#,##0.00\\);_(* "-"??_);_(@_)', False),
        ("y [m]", '0.0 "S";0.0 "P"', False),
    ],
)
def test_a_format_that_shows_another_amount(tmp_path, heading, form, is_doubted):
    book = openpyxl.Workbook()
    for row in (["Weights"], [], ["item", heading], ["hull", 412], ["pump", 850]):
        book.active.append([None, *row])
    book.active["C4"].number_format = '0 "t"' if heading == "mass" else "General"
    book.active["C5"].number_format = form
    book.save(tmp_path / "w.xlsx")
    assert reserved('let w = xlsx("w.xlsx")', tmp_path) == ({"ambiguous_number"} if is_doubted else set())


def test_another_kind_of_file_is_refused(tmp_path):
    (tmp_path / "w.xlsx").write_text("item,mass\n")
    assert "not an xlsx workbook" in errors('let w = xlsx("w.xlsx")', tmp_path)[0].message


def test_a_cell_that_shows_per_cent_means_what_it_shows(tmp_path):
    book = openpyxl.Workbook()
    for row in (["fill [%]", "share"], [0.5, 0.5], [40, 0.4]):
        book.active.append(row)
    book.active["A2"].number_format = book.active["B2"].number_format = "0%"
    book.save(tmp_path / "w.xlsx")
    result = run('let w = xlsx("w.xlsx")', tmp_path)
    assert result.value("w.fill") == pytest.approx(result.value("w.share"))
