import random
import re
from pathlib import Path

import pytest

from helpers import ROOT, mspec
from spec_engine.editing.formatting import formatted
from spec_engine.language.source import Source

SHIPPED = sorted((ROOT / "specs").rglob("*.mspec"))
UNTIDY = """

# About # it
let   a=-2 m*3^-1+b( 1,x=[1 ,2]deg ) [1] .c   # one
let bb = “Łódź  # 1”  # two



for x in 1 m..3 m step 1 m{vessel v:t{a=30 °,b=-(1-2)}}
let t=table{
|name|speed[kn]|
|---|---|
    # a note
|"a | b"|−1|   # slow
| | 10_000 |
}
let f(a,b)=max((
a
- b
),1)
"""
TIDY = """# About # it
let a = -2 m * 3^-1 + b(1, x = [1, 2] deg)[1].c  # one
let bb = "Łódź  # 1"                             # two

for x in 1 m .. 3 m step 1 m { vessel v: t { a = 30°, b = -(1 - 2) } }
let t = table {
  | name    | speed [kn] |
  | ------- | ---------- |
  # a note
  | "a | b" | -1         |  # slow
  |         | 10_000     |
}
let f(a, b) = max((
  a
  - b
), 1)
"""


def laid_out(text):
    return formatted(Source("a.mspec", text, Path()))


def test_the_style():
    assert laid_out("let a=2 m ^ 2") == "let a = 2 m ^2\n"
    assert (laid_out(UNTIDY), laid_out(TIDY), laid_out("\n")) == (TIDY, TIDY, "")


@pytest.mark.slow
@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: path.name)
def test_shipped_specs_are_in_the_style_and_come_back_to_it(path):
    text = path.read_text("utf-8")
    chance = random.Random(1)
    assert laid_out(re.sub(r"(?m)^ *", lambda _: " " * chance.randrange(5), text)) == text


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1250"])
def test_a_file_keeps_its_encoding_and_its_line_ends(encoding, here):
    before = 'let a="Łódź"\r\n'.encode(encoding)
    Path("a.mspec").write_bytes(before)
    assert (mspec("fmt", "--check", ".").exit_code, Path("a.mspec").read_bytes()) == (1, before)
    assert (mspec("fmt", "a.mspec").exit_code, Path("a.mspec").read_bytes()) == (
        0,
        'let a = "Łódź"\r\n'.encode(encoding),
    )
    assert mspec("fmt", "--check", "a.mspec").exit_code == 0


def test_a_syntax_error_leaves_every_file_alone(here):
    Path("a.mspec").write_text("let a=1")
    Path("b.mspec").write_text("let b = (1")
    ran = mspec("fmt", ".")
    assert (ran.exit_code, Path("a.mspec").read_text()) == (2, "let a=1") and "b.mspec:1:9" in ran.stderr
