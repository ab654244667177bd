"""A total is found wherever it stands and whatever it is called, and an ordinary table has none."""

import random
import time
from pathlib import Path

import pytest

from helpers import only_error, reserved, run

SPEC = 'let t = csv("t.csv")'
PARTS = ["Hull,400,2.0", "Outfit,120,5.5", "Machinery,83,1.2"]
CARGO = ["Cargo,910,4.1", "Fuel,57,0.8"]


def write(rows, header="item,mass [t],z [m]"):
    Path("t.csv").write_text("\n".join([header, *rows]))


def layouts(name):
    light = f"{name},603,2.59"
    dead = f"{name},967,3.91"
    both = f"{name},1570,3.40"
    return {
        "bottom": [*PARTS, light],
        "top": [light, *PARTS],
        "middle": [*PARTS, both, *CARGO],
        "first group": [*PARTS, light, *CARGO],
        "last group": [*PARTS, *CARGO, dead],
        "heads a group": [*PARTS, dead, *CARGO],
        "inner group": ["Crew,9,8.0", *PARTS, light, *CARGO],
        "grand": [*PARTS, "A,603,2.59", *CARGO, "B,967,3.91", both],
    }


@pytest.mark.parametrize("name", ["Total", "Lightship total", "Sous-total", "Yhteensä", "合计"])
@pytest.mark.parametrize("layout", layouts(""))
def test_a_total_that_says_so_is_refused(here, layout, name):
    write(layouts(name)[layout])
    assert "count twice" in only_error(SPEC)


@pytest.mark.parametrize("name", ["DEADWEIGHT", "Leeres Schiff", "-"])
@pytest.mark.parametrize("layout", layouts(""))
def test_one_that_does_not_is_a_reservation(here, layout, name):
    write(layouts(name)[layout])
    assert reserved(SPEC) == {"total_row"}


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("item,mass [t]", "a,400 b,120 c,80 d,600"),
        ("item,mass [t]", "a,10.4 b,20.4 c,31.4 d,62.3"),
        ("item,mass [t]", "a,400 b,120 c,-17 d,503"),
        ("item,mass [t]", "a,400 b,120 ,520 c,30"),
        ("item,mass [t]", "a,400 b,120 c,80 d,600 e,300 f,50 g,350"),
        ("item,mass [t]", "a,400 b,120 c,80 Total,650"),
        ("item,mass [t],z [m]", "a,100,1 b,200,5 c,300,3.67"),
        ("item,mass [t],x [m],z [m]", "a,100,1,2 b,200,5,3 c,300,,"),
        ("item,mass [t],moment [t*m]", "a,100,170 b,200,610 c,300,780"),
        ("no,item,mass [t],z [m]", "1,a,400,2 2,b,120,2 3,c,80,2 4,d,600,2"),
        ("hs [m],count", "1,40 2,30 3,10 ,80"),
        ("mass [t]", "400 120 83 603"),
        ("voyage,distance [nmi]", "a,4123 b,1217 c,834 year,6174"),
        ("month,sailed [km]", "a,4123 b,1217 c,834 Q1,6174 d,3011 e,2876 f,4410 Q2,10297"),
        ("leg,distance [m],speed [kn]", "a,4123,12.1 b,1217,11.4 c,834,13 d,6174,12.08"),
        ("consumer,power [kW]", "a,7.5 b,11 c,22 d,40.5"),
    ],
)
def test_the_evidence_for_a_total(here, header, rows):
    write(rows.split(), header)
    assert reserved(SPEC) == {"total_row"}


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("item,mass [t]", "a,1 b,1 c,2"),
        ("item,mass [t]", "a,100 b,200 c,300"),
        ("item,mass [t]", "a,123.4 b,123.4 c,246.8"),
        ("item,mass [t]", "a,100 b,200 c,300 d,400 e,500 f,600 g,1000"),
        ("item,mass [t]", "Lightship,600 Fuel,400 Stores,200"),
        ("item,mass [t]", "Total_station,0.2 b,120 c,80"),
        ("item,mass [t],x [m],z [m]", "a,100,10,1 b,200,20,2 c,300,30,3"),
        ("item,mass [t],x [m],z [m]", "a,410,10,3 b,120,50,5 c,530,70,4"),
        ("consumer,power [kW]", "a,7.5 b,11 c,18.5"),
        ("consumer,power [kW]", "a,7.5 b,11 c,18.5 d,37"),
        ("consumer,rating [kW],load [kW]", "a,7.5,6.15 b,11,9.02 c,18.5,15.17"),
        ("item,distance [m]", "a,12.3 b,45.6 c,57.9"),
        ("item,mass [t]", "a,412.3 b,121.7 c,83.4 d,618"),
        ("item,x [m]", "a,12.3 b,45.6 c,57.9"),
        ("mode,share [%]", "a,47 b,3 c,50"),
        ("case,draught [m],displacement [t],km [m]", "a,1,1234.6,20 b,2,2469.1,11 c,3,3703.7,8"),
        ("draught [m],displacement [t],volume [m^3]", "1,1025,1000 2,2153,2100 3,3178,3100"),
        ("hs [m],tz [s],count", "1,5,13 1,6,21 2,5,34 2,6,55 3,5,89"),
        ("x [m],z [m],y [m]", "0,0,1.2 0,1,2.3 0,2,3.5"),
    ],
)
def test_a_sum_by_chance_is_no_total(here, header, rows):
    write([row.replace("_", " ") for row in rows.split()], header)
    assert not reserved(SPEC)


@pytest.mark.parametrize(
    "name", ["total_mass", "TotalWeight", "Totalvekt", "Tot.", "TTL", "mass_sum", "SumMass", "Total1", "Kokonaispaino"]
)
def test_a_word_that_is_joined_or_cut_short(here, name):
    write(["a,400", "b,200", f"{name},600"], "item,mass [t]")
    assert reserved(SPEC) == {"total_row"}


@pytest.mark.parametrize(
    "name", ["Summer stores", "Sump", "Tote tank", "Totally enclosed lifeboat", "TotalEnergies oil"]
)
def test_a_word_that_only_looks_like_one(here, name):
    write(["a,400", "b,200", f"{name},600"], "item,mass [t]")
    assert not reserved(SPEC)


@pytest.mark.parametrize(
    ("rows", "is_doubted"),
    [
        ("a,412 b,121 c,83 new,95 Total~ship,616", True),
        ("a,412 b,121 new,1500 c,83 Total~ship,616 d,1500 e,80", True),
        ("a,412 b,121 c,83 Total~with~margin,647 d,1500 e,80", True),
        ("d,1500 e,2700 f,900 a,41 b,12 Total~stores,58", True),
        ("a,412 Total~with~margin,433 d,1500", True),
        ("Total~ship,616 a,412 new,95 b,121 c,83 d,1500", True),
        ("Total~lightship,616 d,1500 e,80 f,5", False),
        ("Lightship,616 Cargo,1500 Total~fuel,80", False),
        ("Total~lightship,616 Total~fuel,80 Total~cargo,1500", False),
    ],
)
def test_a_row_called_total_that_is_no_exact_sum(here, rows, is_doubted):
    write([row.replace("~", " ") for row in rows.split()], "item,mass [t]")
    assert reserved(SPEC) == ({"total_row"} if is_doubted else set())


def test_a_remark_names_no_total(here):
    write(["a,41,", "b,12,", "Pumps,97,total for both"], "item,mass [t],remarks")
    assert not reserved(SPEC)


@pytest.mark.parametrize("name", ["Lightship", "Lightship total"])
@pytest.mark.parametrize("total", ["617", "620"])
@pytest.mark.parametrize("after", [[], ["Cargo,1500,3.1", "Fuel,80,1"]])
def test_a_total_that_is_rounded_further_than_its_parts(here, name, total, after):
    """The parts add up to 617.4 t, at a height of 2.487 m."""
    write(["Hull,412.3,2.1", "Outfit,121.7,4.2", "Machinery,83.4,1.9", f"{name},{total},2.49", *after])
    assert reserved(SPEC) == {"total_row"}


@pytest.mark.slow
def test_random_weight_lists_raise_it_only_with_a_total(here):
    chance = random.Random(1)
    for _ in range(30):
        rows = [
            (round(chance.lognormvariate(4, 1)) + 1, round(chance.uniform(0, 90), 1), round(chance.uniform(1, 9), 1))
            for _ in range(chance.randint(4, 30))
        ]
        start = chance.randrange(len(rows) - 2)
        parts = rows[start : start + chance.randint(3, 8)]
        mass = sum(part[0] for part in parts)
        total = (mass, *(round(sum(part[0] * part[n] for part in parts) / mass, 2) for n in (1, 2)))
        for expected in (set(), {"total_row"}):
            write([f"item {n},{m},{x},{z}" for n, (m, x, z) in enumerate(rows)], "item,mass [t],x [m],z [m]")
            assert reserved(SPEC) == expected
            rows.insert(chance.choice([start, start + len(parts)]), total)


@pytest.mark.slow
def test_many_rows_that_might_be_totals_take_no_longer_each(here):
    def seconds(count):
        write([f"Total station {n},{1 + n % 7 / 100},1" for n in range(count)])
        start = time.process_time()
        reserved(SPEC)
        return time.process_time() - start

    seconds(10)
    assert seconds(8000) < 24 * seconds(1000)


def test_a_spec_that_names_a_total_can_still_filter_it_out_or_look_it_up(tmp_path):
    (tmp_path / "t.csv").write_text("item,mass [t]\nHull,400\nOutfit,120\nMachinery,80\nLightship total,600\n")
    result = run(
        """let t = csv("t.csv")
        constraint c {
          require sum([row.mass for row in t if row.item != "Lightship total"]) == 600 t
          require lookup(t, item = "Lightship total").mass == 600 t
        }""",
        tmp_path,
    )
    assert (result.verdict, [one["code"] for one in result.reservations]) == ("pass", ["total_row"])
