"""A file as Windows, Excel or a word processor saves it gives what the clean one gives."""

import unicodedata
from pathlib import Path

import openpyxl
import pytest

import spec_engine
from helpers import only_error, run, value

CLEAN = {"item": ["hull", "cargo"], "gross_mass": [1025.5e3, 2e3], "x": [-4.5, 3]}
TABLES = {
    "semicolons and commas": "item;gross mass [t];x [m]\r\nhull;1025,5;-4,5\r\ncargo;2;3\r\n",
    "titles and empty rows": "Weights;;\nProject:;B-90;\n;;\nItem;Gross Mass (t);X (m)\n\nhull;1025,5;-4,5\n;;\ncargo;2;3\n;;\n",
    "a row of units": "item,gross mass,x\n,t,m\nhull,1025.5,-4.5\ncargo,2,3\n",
    "a row of units in brackets": "List\nitem\tgross mass\tx\n[-]\t[t]\t(m)\nhull\t1025.5\t-4.5\ncargo\t2\t3\n",
    "a wide title and a row of units": "Project:;B-90;Rev. A\nitem;gross mass;x\n;[t];[m]\nhull;1025,5;-4,5\ncargo;2;3\n",
    "a narrow title and bare units": "Project:;B-90;\nitem;gross mass;x\n;t;m\nhull;1025,5;-4,5\ncargo;2;3\n",
    "capitals": "ITEM,GROSS MASS [T],X [M]\nhull,1025.5,-4.5\ncargo,2,3\n",
    "words for units": "item, gross\u00a0mass [tonnes] , x [metres]\nhull, 1025.5 ,\u00a0-4.5\ncargo,2,3\n",
    "typeset numbers": "item;gross mass [t];x [m]\nhull;1\u00a0025,5;−4,5\ncargo;2;3\n",
    "German thousands": "item;gross mass [t];x [m]\nhull;1.025,5;–4,5\ncargo;2;3\n",
    "English thousands": 'item,gross mass [t],x [m]\nhull,"1,025.5",-4.5\ncargo,2,3\n',
}


@pytest.mark.slow
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("form", TABLES)
def test_a_table(form, encoding, here):
    Path("t.csv").write_bytes(TABLES[form].encode(encoding))
    result = run('let t = csv("t.csv")')
    assert {name: result.value(f"t.{name}") for name in CLEAN} == CLEAN


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a;mass [t]\nx;1,025\ny;2\n", "decimal mark or a thousands mark"),
        ("a;mass [t]\nx;10,4\ny;20,4\nSumme;30,9\n", "count twice"),
        ("a;mass [t]\nx;10\ny;20\n;30\n", "count twice"),
        ("a;mass [t]\nw;7\nx;10\ny;20\nSubtotal deck;30\nmargin;2\n", "count twice"),
        ("a;speed [KN]\nx;1\ny;2\n", "`kN` or `kn`"),
        ("a;mass [tons]\nx;1\ny;2\n", "different things"),
        ("a;mass [t]\n;[kg]\nx;1\ny;2\n", "both rows"),
    ],
)
def test_an_ambiguous_table_names_its_cause(text, words, here):
    Path("t.csv").write_text(text)
    assert words in only_error('let t = csv("t.csv")')


@pytest.mark.parametrize(
    ("encoding", "title", "is_doubtful"),
    [
        ("cp1252", "Café Müller, 30° and 5 m³ – “B”", False),
        ("cp1252", "Ålesund, Tromsø, Færder", True),
        ("cp1252", "Côte d’Azur à Sète", True),
        ("cp1250", "Łódź, Gdańsk, ładunek", True),
        ("cp1250", "Kadłub", True),
        ("cp1250", "Příď, Děčín", True),
        ("cp1251", "Баржа проекта", True),
    ],
)
def test_a_code_page_is_read_and_a_guess_is_said(encoding, title, is_doubtful, here):
    Path("a.mspec").write_bytes(f'project {{ title = "{title}" }}\r\n'.encode(encoding))
    result = spec_engine.run("a.mspec").to_dict()
    assert (result["project"]["title"], bool(result["warnings"])) == (title, is_doubtful)


def test_a_file_in_two_encodings_is_refused(here):
    Path("t.csv").write_bytes("name\nŁódź\n".encode() + "Łódź\n".encode("cp1250"))
    assert "t.csv:3:1" in only_error('let t = csv("t.csv")')


def test_pasted_text():
    text = 'let a\u00a0=\u202f−5\u00a0m –\u200b 1 m\nlet b = [“x # y”, „z”, "“kept” − so"]'
    assert (value("a", text), value("b", text)) == (-6, ["x # y", "z", "“kept” − so"])


def test_a_path_with_backslashes_spaces_and_accents(here):
    folder = Path(unicodedata.normalize("NFD", "Côte données"))
    folder.mkdir()
    (folder / "t 1.csv").write_text("a\n1\n2\n")
    assert value("t.a", 'let t = csv("Côte données\\t 1.csv")') == [1, 2]


@pytest.mark.slow
@pytest.mark.parametrize(
    "rows",
    [
        [
            ["Offsets"],
            [],
            ["Station", "Height", "Half breadth"],
            ["M", "M", "M"],
            [0, 0, 2],
            [0, 3, 2],
            [10, 0, 2],
            [10, 3, 2],
        ],
        [["Offsets"], ["X (m)", 0, 3], [0, 2, 2], [10, 2, 2]],
        [["Station", "x [m]", 0, 3], ["AP", 0, 2, 2], ["FP", 10, 2, 2]],
        [["Z [mm]", 0, 10_000], [0, 2000, 2000], [3000, 2000, 2000]],
    ],
)
def test_offsets_in_a_workbook(rows, here):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save("o.xlsx")
    assert value(
        "h.volume", 'vessel v { hull = offsets("o.xlsx") }\nanalysis h: hydrostatics { vessel = v, draught = 2 m }'
    ) == pytest.approx(80)


@pytest.mark.parametrize(
    ("content", "text", "words"),
    [
        ("a;mass [kg]\nx;52.400\ny;600\n", 'let t = csv("t.csv")', "If it means 52400"),
        ("x [m],0,1\n0,2,2\n9,2,2\n1.8,1,1\n", 'let t = offsets("t.csv")', "1.8, in line 4, is out of order"),
        ("", "let area = 20 m ^ 2", "raises the number"),
        ("", "let draughts = [1,5, 2,5] m", "has 4 items"),
    ],
)
def test_what_may_mean_something_else_is_warned_of(content, text, words, here):
    Path("t.csv").write_text(content)
    assert words in " ".join(run(text).to_dict()["warnings"])


def test_text_in_a_table_is_as_it_would_be_typed(here):
    Path("t.csv").write_text(unicodedata.normalize("NFD", "pièce,n\nCafé\u00a0bar,1\n"), encoding="utf-8")
    assert value("t.pièce", 'let t = csv("t.csv")') == ["Café bar"]
