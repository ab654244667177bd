import json
import re
from html.parser import HTMLParser

import pytest

import spec_engine
from helpers import BARGE, REPORTED, run


@pytest.fixture(scope="module")
def result():
    return run(REPORTED)


@pytest.fixture(scope="module")
def page(result):
    return result.to_html()


def elements(page):
    found = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: found.append((tag, dict(attributes)))
    parser.feed(page)
    return found


@pytest.mark.slow
def test_html(page, snapshot):
    """Plots, styles, versions and the rule pack's text vary apart from the layout, and are left out."""
    varying = r'<svg.*?</svg>|<style>.*?</style>|<p class="versions">.*?</p>|<li id="s1-.*?</li>\n|\b[0-9a-f]{64}\b'
    assert re.sub(varying, "", page, flags=re.DOTALL) == snapshot


def test_summary(result, snapshot):
    assert str(result) == snapshot


@pytest.mark.slow
@pytest.mark.parametrize("name", ["general.2.2.1b", "lever(20 deg)", "laden.cargo.cog", "berth.tide"])
def test_explanation(name, snapshot):
    assert spec_engine.loads(REPORTED).explain(name) == snapshot


def test_the_gz_plot_shades_each_judged_area_and_the_hull_is_drawn(page):
    pictures = re.findall(r"<svg.*?</svg>", page, flags=re.DOTALL)
    assert [bool(re.search("Waterline", picture)) for picture in pictures] == [True, True, False]
    assert re.findall(r"Area judged in ([\w.]+)", pictures[2]) == ["2.2.1a", "2.2.1b", "2.2.1c"]


def test_the_page_loads_nothing_and_every_link_has_its_target(page):
    tags = elements(page)
    ids = [attributes["id"] for _, attributes in tags if "id" in attributes]
    links = {value for _, attributes in tags for name, value in attributes.items() if name.endswith(("href", "src"))}
    assert len(ids) == len(set(ids))
    assert links | set(re.findall(r"url\((.*?)\)", page)) <= {f"#{name}" for name in ids}


@pytest.mark.slow
def test_the_same_inputs_give_the_same_bytes(result, page):
    again = run(REPORTED)
    assert (again.to_html(), again.to_json()) == (page, result.to_json())


def test_a_users_text_stays_text():
    nasty = "<script>alert(1)</script> {{ 7 * 7 }} $x^$ `<b>`"
    page = run(f"""{BARGE}
    project {{ title = "{nasty}", client = "{nasty}" }}
    analysis s: stability {{ loading = laden }}
    for name in ["{nasty}"] {{
      constraint c {{
        title = name
        warn {{ when = true, message = name }}
        clause "{nasty}" {{ require area(s.gz, 0 deg, 9 deg) > 0 m*rad }}
      }}
    }}""").to_html()
    assert not {"script", "b"} & {tag for tag, _ in elements(page)}
    assert "{{ 7 * 7 }} $x^$" in page


@pytest.mark.parametrize(
    ("condition", "words"),
    [
        ("0.15 m - 1 m / 3e7 >= 0.15 m", "0.14999997 m, required >= 0.15 m"),
        ("1 m + 3 mm * (1 + 1 / 3000) == 1 m within 3 mm", "1.003001 m, required == 1 m within 3 mm"),
        ("3.048 m < 9 ft", "10 ft, required < 9 ft"),
    ],
)
def test_a_failing_value_never_looks_equal_to_its_limit(condition, words):
    assert words in str(run(f"constraint c {{ require {condition} }}"))


def test_results_are_shown_in_the_units_that_the_author_wrote():
    page = run(
        "vessel v { hull = box((0, 100) ft, (-10, 10) ft, (0, 9) ft) }\nanalysis h: hydrostatics { vessel = v, draught = 4 ft }"
    ).to_html()
    assert '<td>KB</td><td class="number">2.000</td><td>ft</td>' in page


def test_json_format_1(result):
    data = json.loads(result.to_json())
    assert (data["format"], data["verdict"], data["values"]) == (1, "fail", {"cargo_height": {"value": 9, "unit": "m"}})
    assert [(check["name"], check["kind"], check["verdict"]) for check in data["checks"]] == [
        ("general", "check", "fail"),
        ("berth", "constraint", "incomplete"),
    ]
    gm = data["checks"][0]["requirements"][-1]
    assert (gm["clause"], gm["relation"], gm["limit"]) == ("2.2.4", ">=", {"value": 0.15, "unit": "m"})
    assert gm["actual"] == data["analyses"]["intact"]["results"]["gm"]
    assert gm["margin"] == pytest.approx(gm["actual"]["value"] / 0.15 - 1)
    assert re.fullmatch(r"imo/is_code_2008\.mspec:\d+", gm["location"])
    assert data["checks"][1]["requirements"][2]["actual"]["value"] is None
