"""Mistakes that engineers make, and what they are told. Each gives exactly one error."""

import pytest

from helpers import errors, only_error

HULL = "box(x = (0, 90) m, y = (-13.5, 13.5) m, z = (0, 6) m)"
BARGE = f"vessel barge {{ hull = {HULL} }}\n"
LADEN = BARGE + "loading laden { vessel = barge, weight all { mass = 6400 t, cog = (45, 0, 7) m } }\n"
INTACT = LADEN + "analysis intact: stability { loading = laden }\n"
SEA = LADEN + "environment sea { }\n"
RESPONSE = SEA + "analysis r: motions { loading = laden, environment = sea }\n"
RULE = 'rule fast(vessel: vessel, least = 13 kn) { clause "1" { require vessel.reference_speed >= least } }\n'

MISTAKES = {
    # Typing
    "decimal comma": "let draught = 6,15 m",
    "decimal comma in a field": BARGE + "analysis level: hydrostatics { vessel = barge, draught = 6,15 m }",
    "thousands comma": "let density = 1,025 kg/m^3",
    "thousands space": "let mass = 8 635 t",
    "decimal commas in a point": "vessel v { weight w { mass = 1 t, cog = (45,5, 0, 3,6) m } }",
    "bare decimal point": "let draught = 6. m",
    "unclosed brace": "vessel barge {\n  weight all { mass = 1 t, cog = (0, 0, 0) m }\n\nloading laden {\n  vessel = barge\n}",
    "unclosed inner brace": "vessel barge {\n  weight all { mass = 1 t, cog = (0, 0, 0) m\n  point p { at = (0, 0, 0) m }\n}",
    "unclosed bracket": "vessel barge {\n  hull = box(x = (0, 90) m, y = (-1, 1) m, z = (0, 6) m\n  baseline = 0 m\n}",
    "extra bracket": "let area = (2 m + 3 m)) * 4 m",
    "extra brace": "vessel barge { }\n}",
    "brace on the next line": "vessel barge\n{\n}",
    "unclosed text": 'project { title = "Barge }',
    "single quotes": "vessel ship { type = 'tanker' }",
    "curly quotes": "project { title = ‘Barge’ }",
    "typographic minus": "let depth = —5 m",
    "colon for equals": "vessel ship {\n  deadweight: 5000 t\n}",
    "no equals": "vessel ship {\n  deadweight 5000 t\n}",
    "no comma between fields": 'vessel ship { deadweight = 5000 t type = "tanker" }',
    "semicolon": "let depth = 6 m;",
    "no let": "depth = 6 m\nlet half = depth / 2",
    "no value": "let depth =",
    "single equals in a requirement": "constraint c { require 1 m = 1 m }",
    "signs reversed": "constraint c { require 1 m =< 2 m }",
    "misspelt require": "constraint c { requires 1 m <= 2 m }",
    "plus or minus": "constraint c { require 1 m == 1 m ± 3 mm }",
    "python power": "let area = (3 m) ** 2",
    "slashes for a comment": "// the hull\nlet depth = 6 m",
    "space in a name": "vessel deck barge { }",
    "hyphen in a name": "let cargo-height = 9 m",
    "no colon before the type": LADEN + "analysis intact stability { loading = laden }",
    "if without else": "let x = if 1 < 2 then 3 m",
    "sum carried over a line": "let x = 1 m\n  + 2 m",
    "unit after a name": "let n = 3\nlet x = n m",
    # Units
    "ton": "let cargo = 5000 ton",
    "MT": "let cargo = 5000 MT",
    "nm": "let range = 1200 nm",
    "unit spelt out": "let speed = 14 knots",
    "power without a caret": "let volume = 20 m3",
    "units run together": "let moment = 20 kNm",
    "capital letters in a unit": "let power = 20 KW",
    "space in a unit": "let moment = 20 kN m",
    "inch as in": "let plate = 2 in",
    "name taken for a unit": "let legs = 4\nlet total = 5 m*legs",
    "ambiguous division": "let index = 3 g/t*nmi",
    "no unit": BARGE + "analysis level: hydrostatics { vessel = barge, draught = 3 }",
    "no unit on a point": "vessel v { weight w { mass = 1 t, cog = (45, 0, 3) } }",
    "unit on the last number only": "let heels = [10, 20, 30 deg]",
    "two units": "let kg = 7 m\nlet cog = (45, 0, kg) m",
    "mass for a length": BARGE + "analysis level: hydrostatics { vessel = barge, draught = 6.15 t }",
    "tonne metres for a moment": LADEN + "analysis heeled: equilibrium { loading = laden, heeling_moment = 50 t*m }",
    "adding unlike things": "let x = 3 m + 2 t",
    "sine of a number": "let x = sin(30)",
    "branches differ": "let x = if 1 < 2 then 3 m else 0",
    "adding celsius": "let hot = 400 degC + 20 degC",
    "range with no step": "let heels = 0 deg .. 60 deg",
    "range with one unit": "let heels = 0 .. 60 deg step 5 deg",
    "rounding a length": "let x = round(1.234 m)",
    # Names
    "misspelt name": BARGE + "analysis level: hydrostatics { vessel = brage, draught = 3 m }",
    "US spelling": BARGE + "analysis level: hydrostatics { vessel = barge, draft = 3 m }",
    "US spelling of an argument": "let ball = sphere(center = (0, 0, 0) m, radius = 1 m)",
    "misspelt block": "vesel barge { }\nloading laden { vessel = barge }",
    "misspelt inner block": "vessel barge { wieght all { mass = 1 t } }",
    "inner block at the top": "weight cargo { mass = 1 t, cog = (0, 0, 0) m }",
    "mass on the loading": BARGE + "loading laden { vessel = barge, mass = 6400 t }",
    "misspelt analysis": LADEN + "analysis intact: stabilty { loading = laden }",
    "misspelt function": "let x = sqr(4)",
    "misspelt choice": 'vessel ship { type = "bulk_carier" }',
    "choice without quotes": "vessel ship { type = tanker }",
    "name in quotes": BARGE + 'loading laden { vessel = "barge" }',
    "neighbouring field": "vessel ship { deadweight = 5000 t, gross_tonnage = deadweight / 2 t }",
    "declared twice": "let draught = 3 m\nlet draught = 4 m",
    "field given twice": "vessel ship {\n  deadweight = 5000 t\n  deadweight = 6000 t\n}",
    "cycle": "let first = second + 1 m\nlet second = first - 1 m",
    "cycle through a solver": BARGE
    + "loading l { vessel = barge, weight w { mass = e.displacement, cog = (45, 0, 3) m } }\n"
    + "analysis e: equilibrium { loading = l }",
    "recursion": "let f(n) = if n < 1 then 1 else n * f(n - 1)",
    "mistake in an unused function": "let f(x) = x * lenght",
    "no such member": "for a in [60, 180] deg { let reach = sin(a) }\nlet x = reach[90 deg]",
    "index on a list": "let xs = [1, 2]\nlet x = xs[1]",
    # Blocks and shapes
    "field left out": BARGE + "analysis level: hydrostatics { vessel = barge }",
    "vessel for a loading": BARGE + "analysis intact: stability { loading = barge }",
    "no name": "vessel { }",
    "negative mass": "vessel v { deadweight = -5 t }",
    "two coordinates": "vessel v { weight w { mass = 5 t, cog = (45, 3) m } }",
    "box back to front": "let hull = box(x = (90, 0) m, y = (-1, 1) m, z = (0, 6) m)",
    "box by its sizes": "let hull = box(90 m, (-1, 1) m, (0, 6) m)",
    "file name for a hull": 'vessel ship { hull = "hull.stl" }',
    "mesh with no unit": 'vessel ship { hull = mesh("hull.stl") }',
    "crossed section": "let hull = prism(section = [(0, 0), (2, 0), (0, 1), (3, 2)] m, x = (0, 1) m)",
    "perpendiculars swapped": f"vessel v {{ hull = {HULL}, aft_perpendicular = 90 m, fore_perpendicular = 0 m }}",
    "day first": 'let signed = date("01/03/2025")',
    "short row": "let t = table {\n  | a | b |\n  | 1 |\n}",
    "misspelt column": "let t = table {\n  | speed [kn] |\n  | 10 |\n}\nlet x = t.sped",
    # Waves
    "forward speed": SEA + "analysis r: motions { loading = laden, environment = sea, speed = 12 kn }",
    "frequency in 1/s": RESPONSE + 'let x = r.rao("heave", 0.6 / 1 s, 180 deg)',
    "misspelt motion": RESPONSE + 'let x = r.rms("heav")',
    "roll in metres": RESPONSE + 'constraint c { require r.rms("roll") <= 2 m }',
    "acceleration in g": RESPONSE + "constraint c { for p in r.points { require p.vertical_acceleration <= 0.2 g } }",
    "waves with no type": "environment sea { waves { hs = 3 m } }",
    "misspelt spectrum": "environment sea { waves: jonswop { hs = 3 m } }",
    "two periods": "environment sea { waves: jonswap { hs = 3 m, tp = 9 s, tz = 7 s, heading = 0 deg } }",
    "no period": LADEN
    + "environment sea { waves: jonswap { hs = 3 m, heading = 0 deg } }\nanalysis r: motions { loading = laden, environment = sea }",
    "roll damping not per radian": BARGE + "loading l { vessel = barge, damping { roll = 5 MN*m*s } }",
    "spectrum per second": "environment e { waves: measured { heading = 0 deg, spectrum = table {\n| frequency [Hz] | density [m^2*s] |\n| 0.1 | 1 |\n} } }",
    # Requirements and rules
    "misspelt result": INTACT + "constraint c { require intact.max_gs >= 0.2 m }",
    "result one level down": INTACT + "constraint c { require intact.draught <= 3 m }",
    "misspelt result of a side": INTACT + "constraint c { for s in intact.sides { require s.flooding_angel > 1 deg } }",
    "limit with no unit": INTACT + "constraint c { require intact.gm >= 0.15 }",
    "area in metres": INTACT + "constraint c { require area(intact.gz, 0 deg, 30 deg) >= 0.055 m }",
    "heel with no unit": INTACT + "constraint c { require intact.gz(30) >= 0.2 m }",
    "curve compared whole": INTACT + "constraint c { require intact.gz >= 0.2 m }",
    "tolerance of another kind": INTACT + "constraint c { require intact.gm == 1 m within 2 deg }",
    "nothing compared": INTACT + "constraint c { require intact.gm }",
    "require at the top": "require 1 m < 2 m",
    "compared with none": "vessel v { }\nconstraint c { require v.deadweight == none }",
    "misspelt choice in a rule": 'rule r(vessel: vessel) { applies = vessel.type == "tankr" }',
    "misspelt rule": INTACT + "check general: imo.is_code_2008.generel { stability = intact }",
    "rule without its pack": INTACT + "check criteria: general { stability = intact }",
    "loading for an analysis": INTACT + "check general: imo.is_code_2008.general { stability = laden }",
    "input left out": RULE + "check quick: fast { }",
    "misspelt input": RULE + BARGE + "check quick: fast { vessel = barge, leest = 14 kn }",
    "input of the wrong dimension": RULE + BARGE + "check quick: fast { vessel = barge, least = 14 m }",
    "misspelt kind of input": "rule r(span: lenght) { }",
}


@pytest.mark.parametrize("mistake", MISTAKES)
def test_message(mistake, snapshot):
    assert only_error(MISTAKES[mistake]) == snapshot


def test_one_run_reports_syntax_errors_and_the_errors_beyond_them():
    found = errors(
        "let a = 6,15 m\n"
        "let b = 5 ton\n"
        "vessel v {\n"
        "  type = 'tanker'\n"
        "  deadweight = 3 m\n"
        "}\n"
        "let c = (1 m +\n"
        "let d = a + b + c + v.deadweight\n"
        "constraint k { require v.dedweight > 1 t }\n"
    )
    assert [error.span.line for error in found] == [1, 2, 4, 5, 7, 9]


def test_a_mistake_in_a_loop_is_reported_once():
    assert len(errors("for n in 1 .. 50 { let x = n + 1 m }")) == 1


@pytest.mark.parametrize(
    "text",
    [
        "let x = if true then 1 m else nothing",
        "let x = false and nothing",
        "for n in [] { let x = nothing }",
        "let x = [nothing for n in [1] if n > 5]",
        "constraint c { applies = false, require nothing > 1 }",
        'rule unused(v: vessel) { clause "1" { require nothing > 1 } }',
    ],
)
def test_code_that_does_not_run_is_checked_too(text):
    assert "`nothing` is not declared" in only_error(text)


def test_control_characters_do_not_reach_the_terminal():
    assert "\x1b" not in only_error('vessel v { type = "\x1b[2J" }')


def test_a_spec_nested_past_all_reason_gets_an_error():
    assert "nested too deeply" in only_error("let x = " + "(" * 5000 + "1" + ")" * 5000)
