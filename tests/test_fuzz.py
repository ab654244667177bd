"""Damaged input gives a located error or a result, and never a traceback. `FUZZ_ROUNDS=5000` makes a long run of it."""

import gzip
import io
import json
import os
import random
import re
import zipfile
from contextlib import suppress
from pathlib import Path

import openpyxl
import pytest

import spec_engine
from helpers import REPORTED, ROOT, mspec, run, triangles_of, write_mesh
from records import clock, comtrade_parts, quality, three_phase, write_csv
from solvers.geometry.primitives import box
from spec_engine.editing.formatting import formatted
from spec_engine.language.source import Source

pytestmark = pytest.mark.slow

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 40))
SPECS = ROOT / "specs"
WORDS = b'0 -1 1e999 1e-320 nan inf 99999999999 , ; \t " ( ) [ ] { } | . .. ^ # \\ none for in let if % deg \xff \0 \xe2\x88\x92'.split(
    b" "
)
WORDS += [b"\n", b"", b" "]
MOORDYN = """--- MoorDyn Input File ---
--- LINE TYPES ---
Name Diam MassDen EA BA
(-) (m) (kg/m) (N) (-)
chain 0.1 120 7.5e8 -1
--- POINTS ---
ID Attachment X Y Z M V CdA Ca
(#) (-) (m) (m) (m) (kg) (m^3) (m^2) (-)
1 Fixed -700 0 -150 0 0 0 0
2 Vessel -20 0 -10 0 0 0 0
--- LINES ---
ID LineType AttachA AttachB UnstrLen NumSegs Outputs
(#) (-) (#) (#) (m) (-) (-)
1 chain 1 2 720 20 -
--- end ---
"""


def damaged(content, chance):
    for _ in range(chance.choice([1, 1, 2, 4])):
        pieces = re.findall(rb"(?s)[\w.]+|.", content) if chance.random() < 0.8 else content.splitlines(keepends=True)
        if not pieces:
            break
        place, other = chance.randrange(len(pieces)), chance.choice(pieces)
        choices = [
            [],
            [other],
            [pieces[place]] * 2,
            [chance.choice(WORDS)],
            [chance.choice(WORDS)],
            [chance.randbytes(2)],
        ]
        pieces[place : place + 1 if chance.random() < 0.95 else None] = chance.choice(choices)
        content = b"".join(pieces)
    return content


def is_refused(text):
    try:
        run(text).to_json()
    except spec_engine.SpecError as error:
        assert all(one.span for one in error.diagnostics), str(error)
        return True
    return False


def write_samples():
    triangles, time = triangles_of(box((0, 9), (-2, 2), (0, 3))), clock(0.25, 1000)
    for name in ("a.stl", "b.stl", "a.obj", "a.ply"):
        write_mesh(Path(name), triangles, binary=name == "b.stl")
    corners = "\n".join(" ".join(map(str, corner)) for corner in triangles[:, [0, 1, 2, 2]].reshape(-1, 3))
    periods = [(period, i) for period in (4, 6, 9, 14, 20) for i in range(1, 7)]
    texts = {
        "a.gdf": f"box\n1 9.81\n0 0\n12\n{corners}\n",
        "t.csv": 'Title;;\nitem;mass;x\n;[t];[m]\n"hull";1,5;-2\ncargo;2;3\n',
        "o.csv": "x [m],0,1,3\n0,1,2,2\n5,2,3,3\n9,,1,2\n",
        "m.dat": MOORDYN,
        "n.txt": "YY MM DD hh .05 .10 .15 .20\n96 01 01 00 0.1 2.5 1.5 0.2\n",
        "w.1": "".join(f"{period} {i} {i} 10 {2.01 / period**2:.4f}\n" for period, i in periods),
        "w.3": "".join(f"{period} {heading} {i} 1 0 1 0\n" for heading in (0, 90, 180) for period, i in periods),
        "w.hst": "".join(f"{i} {j} {30 * (i == j)}\n" for i in range(1, 7) for j in range(1, 7)),
    }
    for name, text in texts.items():
        Path(name).write_text(text)
    Path("t.csv.gz").write_bytes(gzip.compress(Path("t.csv").read_bytes(), mtime=0))
    write_csv(Path("r.csv"), time, three_phase(time))
    for stem, form in (("r", "BINARY"), ("s", "ASCII")):
        for suffix, content in zip(("cfg", "dat"), comtrade_parts(time, three_phase(time), form), strict=True):
            Path(f"{stem}.{suffix}").write_bytes(content)


USES = {
    **{name: f'let a = mesh("{name}", unit = 1 m)' for name in ("a.stl", "b.stl", "a.obj", "a.ply", "a.gdf")},
    **{name: f'let a = csv("{name}")' for name in ("t.csv", "t.csv.gz")},
    **dict.fromkeys(("w.1", "w.3", "w.hst"), 'let a = wamit("w", length = 1 m)'),
    **{name: quality(name.replace(".dat", ".cfg")) for name in ("r.csv", "r.cfg", "r.dat", "s.dat")},
    "o.csv": 'let a = offsets("o.csv")',
    "m.dat": 'mooring m { file = moordyn("m.dat") }',
    "n.txt": 'let a = ndbc("n.txt")',
}


@pytest.mark.parametrize("name", USES)
def test_a_damaged_file(name, here):
    write_samples()
    sound, chance = Path(name).read_bytes(), random.Random(name)
    assert not is_refused(USES[name])
    for _ in range(ROUNDS):
        Path(name).write_bytes(damaged(sound, chance))
        is_refused(USES[name])


def test_a_damaged_workbook(here):
    book, chance = openpyxl.Workbook(), random.Random(1)
    for row in (["item", "mass [t]"], ["hull", 1.5], ["cargo", 2]):
        book.active.append(row)
    book.save(sound := io.BytesIO())
    refusals = 0
    for _ in range(ROUNDS):
        with zipfile.ZipFile(sound) as old, zipfile.ZipFile("t.xlsx", "w") as new:
            for name in old.namelist():
                new.writestr(name, damaged(old.read(name), chance) if "sheet1" in name else old.read(name))
        refusals += is_refused('let a = xlsx("t.xlsx")')
    assert 0 < refusals < ROUNDS


QUICK = ["examples/barge/barge", "examples/floating_home/floating_home"]
QUICK += [
    f"validation/{name}" for name in ("availability", "catenary", "long_term_loads", "morison_pile", "service_speed")
]


@pytest.mark.parametrize("name", ["", *QUICK])
def test_a_damaged_spec(name):
    sound, chance = (SPECS / f"{name}.mspec").read_bytes() if name else REPORTED.encode(), random.Random(name)
    refusals = 0
    for _ in range(ROUNDS // 2):
        text = damaged(re.sub(rb"(?m)^#.*", b"", sound), chance).decode(errors="replace")
        refusals += is_refused(text)
        with suppress(spec_engine.SpecError):
            once = formatted(Source("a", text, Path()))
            assert formatted(Source("a", once, Path())) == once
    assert refusals


def test_a_damaged_result(here):
    Path("a.mspec").write_text('let a = 2 m\nconstraint c { clause "1" { require a > 1 m } }')
    mspec("run", "a.mspec", "--json", "a.json")
    sound, chance = json.dumps(json.loads(Path("a.json").read_text())).encode(), random.Random(1)
    for _ in range(ROUNDS):
        Path("b.json").write_bytes(damaged(sound, chance))
        for words in (("diff", "a.json", "b.json"), ("verify", "b.json", "a.mspec")):
            assert "itself failed" not in mspec(*words).stderr
