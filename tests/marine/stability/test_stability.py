"""Expected values are closed forms, a plane calculation made here, and laws that any right answer obeys."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import spec_engine
from helpers import plane_lever, run, subdivided, triangles_of
from solvers.geometry import booleans, primitives, solid
from solvers.geometry.deck import deck_edge
from solvers.geometry.repair import repair
from solvers.hydrostatics import stability
from solvers.hydrostatics.floating import Body, heeled, upright
from solvers.hydrostatics.immersion import earth_axes, prepared

BOX = "box(x = (0, 90) m, y = (-13.5, 13.5) m, z = (0, 6) m)"
LOPSIDED = booleans.union([primitives.box((0, 40), (-4, 4), (0, 5)), primitives.box((22, 36), (3, 7), (1, 4))])
NO_POINTS = np.empty((0, 3))


def afloat(cog, mass=7290, hull=BOX, more="", analysis="stability", fields=""):
    return run(f"""
    vessel v {{ hull = {hull}\n{more} }}
    loading l {{ vessel = v, water_density = 1000 kg/m^3, weight all {{ mass = {mass} t, cog = {cog} m }} }}
    analysis s: {analysis} {{ loading = l\n{fields} }}""")


def sides(body):
    return stability.sides(body, stability.traced(body, upright(body)), deck_edge(body.hull), NO_POINTS)


@pytest.mark.parametrize(
    ("breadth", "depth", "draught", "kg"), [(27, 6, 2.6, 7), (30, 2, 0.2, 1), (10, 8, 7.9, 4), (8, 8, 4, 3.4)]
)
def test_the_curve_of_a_box_is_true_at_every_heel_and_so_at_its_knuckles(breadth, depth, draught, kg):
    body = Body(
        primitives.box((0, 300), (-breadth / 2, breadth / 2), (0, depth)),
        300 * breadth * draught * 1000,
        (150, 0, kg),
        1000,
    )
    (side,) = sides(body)
    heels = np.concatenate(
        [
            np.random.default_rng(1).uniform(-np.pi, np.pi, 60),
            np.arctan(2 * np.array([draught, depth - draught]) / breadth),
        ]
    )
    assert side.gz(heels) == pytest.approx(
        [plane_lever(breadth, depth, draught, kg, heel) for heel in heels], abs=2e-6 * breadth
    )


def test_the_area_under_the_curve_is_the_work_of_heeling_with_trim_free():
    body = Body(LOPSIDED, 800e3, (19, 0.3, 2.8), 1000)
    hull, heels = prepared(LOPSIDED), np.linspace(0, 1, 201)
    positions = heeled(body, heels, upright(body))
    axes = earth_axes(heels, positions.trim)
    wet = hull.immerse(axes, positions.level)
    g_above_b = axes[:, 2] @ (body.cog - hull.centre) - wet.volume_moment[:, 2] / wet.volume
    work = np.trapezoid(sides(body)[0].gz(heels) * np.cos(positions.trim), heels)
    assert work == pytest.approx(g_above_b[-1] - g_above_b[0], rel=5e-5)


@settings(max_examples=8)
@given(st.tuples(*[st.floats(-1e4, 1e4)] * 3), st.floats(0.01, 10), st.booleans())
def test_moving_scaling_and_mirroring_a_hull_change_nothing(shift, scale, mirrored):
    hull, cog = solid.Solid(LOPSIDED.vertices * scale, LOPSIDED.faces), np.array([19, 0.3, 2.8]) * scale
    if mirrored:
        hull, cog = solid.mirror(hull, 1, 0), cog * (1, -1, 1)
    moved = sides(Body(solid.translate(hull, shift), 800e3 * scale**3, tuple(cog + shift), 1000))
    for ours, original in zip(
        moved[:: -1 if mirrored else 1], sides(Body(LOPSIDED, 800e3, (19, 0.3, 2.8), 1000)), strict=True
    ):
        found = [ours.max_gz / scale, ours.gz.area(0, 0.5) / scale, ours.vanishing_angle, ours.deck_edge_angle]
        assert found == pytest.approx(
            [original.max_gz, original.gz.area(0, 0.5), original.vanishing_angle, original.deck_edge_angle], abs=2e-5
        )


def test_dividing_the_faces_changes_nothing():
    finer = repair(subdivided(triangles_of(LOPSIDED), 2)).solid
    levers = [
        heeled(body, np.radians([10, 50, 120]), upright(body)).gz
        for body in (Body(hull, 8e5, (19, 0, 3), 1000) for hull in (LOPSIDED, finer))
    ]
    assert levers[0] == pytest.approx(levers[1], abs=1e-10)


def test_feet_and_metres_give_one_answer():
    feet = f"box(x = (0, {90 / 0.3048}) ft, y = ({-13.5 / 0.3048}, {13.5 / 0.3048}) ft, z = (0, {6 / 0.3048}) ft)"
    assert afloat("(44, 1, 7)", hull=feet).value("s.max_gz") == pytest.approx(
        afloat("(44, 1, 7)").value("s.max_gz"), rel=1e-9
    )


def test_the_printed_heels_change_no_figure():
    figures = "[s.max_gz / 1 m, s.angle_of_max_gz / 1 rad, area(s.gz, 0 deg, 30 deg) / 1 m*rad]"
    assert afloat("(45, 0, 7)", fields="heels = [0, 45] deg").value(figures) == afloat("(45, 0, 7)").value(figures)


def test_openings_and_the_deck_edge_immerse_where_geometry_says():
    more = 'opening vent { at = (45, 12, 4) m }\nopening door { at = (45, -13, 3.5) m, kind = "weathertight" }'
    result = afloat("(45, 0, 7)", more=more)
    assert result.value("[s.flooding_angle, s.deck_edge_angle]") == pytest.approx(
        [math.atan(1 / 12), math.atan(3 / 13.5)], abs=1e-9
    )
    assert result.value("item(s.sides, 1).flooding_angle", "deg") > 90


def test_with_no_opening_the_flooding_angle_is_180_degrees_and_is_warned_of():
    result = afloat("(45, 0, 7)")
    assert (result.value("s.flooding_angle", "deg"), "no unprotected opening" in str(result)) == (
        pytest.approx(180),
        True,
    )


def test_a_deck_edge_given_on_one_side_counts_on_both():
    result = afloat("(45, 1, 7)", more="deck_edge = [(45, -13.5, 6)] m", analysis="equilibrium")
    assert result.value("s.freeboard") == pytest.approx(
        afloat("(45, 1, 7)", analysis="equilibrium").value("s.freeboard")
    )


def test_a_list_makes_two_sides_and_the_bare_figures_are_the_lesser():
    result = afloat("(45, 0.5, 7)")
    starboard, port = result.value("s.sides.max_gz")
    assert result.value("s.max_gz") == port < starboard
    assert result.value("[s.gz(0 deg), item(s.sides, 1).gz(0 deg)]") == pytest.approx([-0.5, 0.5])
    assert result.value("item(s.sides, 2).equilibrium.heel") == -result.value("s.equilibrium.heel") > 0


def test_heel_and_trim_together_put_buoyancy_under_gravity():
    """For a wall-sided box the waterplane's two slopes give the centre of buoyancy in closed form."""
    heel, trim = afloat("(47, -0.8, 7)", analysis="equilibrium").value("[s.heel, s.trim]")
    across, along = math.tan(heel), math.tan(trim) / math.cos(heel)
    buoyancy = np.array([45 + 225 * along, -20.25 * across, 1.5 + (225 * along**2 + 20.25 * across**2) / 2])
    assert heel > 0 < trim
    assert np.cross(buoyancy - (47, -0.8, 7), (-along, across, 1)) == pytest.approx([0, 0, 0], abs=1e-9)


def test_loll_is_to_starboard_at_the_wall_sided_angle():
    result = afloat("(45, 0, 21.9)", analysis="equilibrium")
    assert result.value("[s.gm / 1 m, s.heel / 1 rad]") == pytest.approx(
        [-0.15, math.atan(math.sqrt(2 * 0.15 / 20.25))], abs=1e-9
    )


@pytest.mark.parametrize("heel", [8, -8])
def test_a_heeling_moment_is_balanced(heel):
    angle = math.radians(heel)
    moment = 7290 * 9.80665 * math.sin(angle) * (14.75 + 20.25 * math.tan(angle) ** 2 / 2)
    assert afloat("(45, 0, 7)", analysis="equilibrium", fields=f"heeling_moment = {moment} kN*m").value(
        "s.heel", "deg"
    ) == pytest.approx(heel)


@pytest.mark.slow
def test_a_body_in_neutral_balance_stays_as_it_is_put():
    result = afloat("(0, 0, 1)", 2 / 3 * math.pi, "sphere((0, 0, 1) m, 1 m)", analysis="equilibrium")
    assert result.value("[s.heel / 1 rad, s.trim / 1 rad, s.draught / 1 m]") == pytest.approx([0, 0, 1])
    with pytest.raises(spec_engine.MissingValueError, match="no deck edge"):
        result.value("s.freeboard")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"cog": "(45, 0, 3)", "mass": 15000}, "the vessel sinks"),
        ({"cog": "(45, 0, 30)"}, "capsizes to starboard"),
        ({"cog": "(45, 9, 7)"}, "capsizes to port"),
        ({"cog": "(89, 0, 3)", "mass": 12000}, "end over end"),
        (
            {"cog": "(45, 0, 7)", "analysis": "equilibrium", "fields": "heeling_moment = 1e6 kN*m"},
            "more than it can right",
        ),
        ({"cog": "(45, 0, 7)", "mass": 0}, "weighs nothing"),
    ],
)
def test_a_vessel_that_is_lost_is_told_so_in_words(options, words):
    result = afloat(**options)
    assert (result.verdict, words in str(result)) == ("incomplete", True)


def test_a_hull_lying_across_the_axes_does_not_pass_on_its_great_transverse_stiffness():
    result = afloat("(0, 45, 30)", hull="box(x = (-13.5, 13.5) m, y = (0, 90) m, z = (0, 6) m)")
    assert result.verdict == "incomplete"
    with pytest.raises(spec_engine.MissingValueError):
        result.value("area(s.gz, 0 deg, 30 deg)")


def test_gm_is_the_level_value_even_when_the_hull_falls_over_by_the_bow():
    assert afloat("(5, 0, 5)", 600, "box((0, 10) m, (-6, 6) m, (0, 14) m)").value("s.gm") == pytest.approx(
        2.5 + 2.4 - 5
    )


def test_gm_of_a_hull_drawn_askew_is_that_of_free_trim():
    """Two springs in series: the harmonic mean of the principal GMs, at 45°."""
    weak, strong = 2.5 + 100 / 60 - 4, 2.5 + 900 / 60 - 4
    result = afloat("(0, 0, 4)", 1500, "rotate(box((-15, 15) m, (-5, 5) m, (0, 14) m), 45 deg)", analysis="equilibrium")
    assert result.value("s.gm") == pytest.approx(2 / (1 / weak + 1 / strong))


def test_a_spar_with_its_weight_a_little_off_centre_still_has_its_whole_curve():
    result = afloat("(0.1, 0.1, 20)", 5000, "box((-5, 5) m, (-5, 5) m, (0, 60) m)")
    assert result.value("s.vanishing_angle", "deg") > 150
