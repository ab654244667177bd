"""Single lines. Expected values: closed forms, MoorPy, and the equations of balance integrated afresh."""

import csv

import numpy as np
import pytest
from scipy.integrate import quad

from solvers.mooring.catenary import Catenaries
from solvers.mooring.lines import Line, Segment
from solvers.mooring.profiles import profile


def line_of(*segments, joints=None, anchor_height=0.0):
    """A line of segments that are each a length, a weight and an EA."""
    parts = tuple(Segment(*map(float, segment)) for segment in segments)
    joints = tuple(joints or [0.0] * (len(parts) - 1))
    return Line(name="l", fairlead=(0, 0, 0), anchor=(0, 0), anchor_height=anchor_height, segments=parts, joints=joints)


def solve(line, span, height, depth=1e4, friction=0.0):
    span, height = np.broadcast_arrays(np.atleast_1d(span).astype(float), np.atleast_1d(height).astype(float))
    return Catenaries([line], depth, friction).solve(np.zeros(len(span), dtype=int), span, height)


def fairlead_tensions(solution):
    return np.array([solution.horizontal[1, -1], solution.vertical[1, -1]])


def test_a_line_that_hangs_below_its_anchor_matches_the_inextensible_catenary():
    # H is that of github.com/vamseeachanta/digitalmodel/issues/2050, and V follows from it in closed form.
    solution = solve(line_of((1000, 1962, 1e16), anchor_height=1000), 800, 1100)
    assert fairlead_tensions(solution)[:, 0] == pytest.approx(
        [671478, 981 * (1000 + 100 / np.tanh(981 * 800 / 671478))], rel=2e-6
    )


def test_a_slack_line_hangs_straight_down_and_pulls_nothing_sideways():
    solution = solve(line_of((300, 500, 1e13)), [0, 100, 199], 100)
    assert fairlead_tensions(solution) == pytest.approx(np.array([[0] * 3, [50_000] * 3]))
    assert solution.grounded == pytest.approx([200] * 3)
    assert solution.stiffness[0, 0] == pytest.approx(0, abs=1e-3)


def test_an_upright_tether_follows_hookes_law_and_swings_as_a_pendulum():
    solution = solve(line_of((100, 10, 1e9)), 0, 101)
    assert fairlead_tensions(solution)[:, 0] == pytest.approx([0, 1e7 + 500])
    assert solution.stiffness[1, 1, 0] == pytest.approx(1e7)
    assert [solution.swing[0], solution.stiffness[0, 0, 0]] == pytest.approx([1e7 / 101] * 2, rel=1e-6)


@pytest.mark.parametrize(("friction", "tension", "at_anchor"), [(0, 1e5, 1e5), (1, 1.25e5, 7.5e4), (8, 2.828427e5, 0)])
def test_a_line_wholly_on_the_seabed_is_a_bar_with_friction(friction, tension, at_anchor):
    solution = solve(line_of((100, 500, 1e8)), 100.1, 0, friction=friction)
    assert fairlead_tensions(solution)[:, 0] == pytest.approx([tension, 0])
    assert (solution.horizontal[0, 0, 0], solution.grounded[0]) == pytest.approx((at_anchor, 100))


def test_a_weightless_line_is_a_spring_that_only_pulls():
    solution = solve(line_of((100, 0, 1e7)), [30, 60.6], [40, 80.8])
    assert fairlead_tensions(solution) == pytest.approx(np.array([[0, 6e4], [0, 8e4]]), abs=0.01)


def test_a_clump_on_the_seabed_is_an_anchor_until_it_lifts():
    weighted = solve(line_of((100, 100, 1e13), (120, 100, 1e13), joints=[1e6]), 160, 100)
    alone = solve(line_of((120, 100, 1e13)), 60, 100)
    assert fairlead_tensions(weighted) == pytest.approx(fairlead_tensions(alone), rel=1e-6)
    assert weighted.vertical[0, 0, 0] == 0


def test_friction_on_a_grounded_clump_relieves_the_anchor():
    solution = solve(line_of((100, 1, 1e13), (120, 100, 1e13), joints=[3e4]), 165, 100, friction=0.1)
    borne = 100 + 3e4 - solution.vertical[0, 1, 0]
    assert solution.horizontal[0, 0, 0] == pytest.approx(solution.horizontal[1, 1, 0] - 0.1 * borne)


def test_a_large_buoy_stays_at_the_surface_and_parts_the_line_into_two_catenaries():
    solution = solve(line_of((300, 500, 1e9), (100, 50, 1e9), joints=[-1e7]), 350, 100, depth=100)
    horizontal = solution.horizontal[1, -1, 0]
    hawser = 2 * horizontal / 50 * np.arcsinh(2500 / horizontal) + horizontal * 100 / 1e9
    assert solution.vertical[1, -1, 0] == pytest.approx(2500)
    assert solve(line_of((300, 500, 1e9)), 350 - hawser, 100).horizontal[1, 0, 0] == pytest.approx(horizontal)
    assert solution.surfaced[0] == 1


def test_a_buoy_that_is_lifted_out_of_the_water_gives_no_lift():
    parts = (300, 100, 1e9), (10, 100, 1e9)
    solution = solve(line_of(*parts, joints=[-1e4]), 288, 115, depth=100)
    assert fairlead_tensions(solution) == pytest.approx(fairlead_tensions(solve(line_of(*parts), 288, 115)))
    assert solution.surfaced[0] == 2


def test_a_floating_line_is_a_heavy_one_upside_down():
    floating = solve(line_of((300, -50, 1e8)), 260, 80, depth=100)
    heavy = solve(line_of((300, 50, 1e8), anchor_height=100), 260, 20, depth=100)
    assert fairlead_tensions(floating) == pytest.approx(fairlead_tensions(heavy) * [[1], [-1]])
    assert (floating.surfaced[0], floating.grounded[0]) == (1, 0)
    assert heavy.grounded[0] > 0


def test_moorpys_hard_cases_balance_and_give_its_forces(reference_data):
    with (reference_data / "mooring_catenary" / "catenary_cases.csv").open() as file:
        rows = [list(map(float, row)) for row in list(csv.reader(file))[1:]]
    for span, height, length, stiffness, weight, seabed, *forces, grounded in rows:
        raised = max(-seabed, 0)
        line = line_of((length, weight, stiffness), anchor_height=raised)
        solution = solve(line, span, height + raised, 1e4, max(seabed, 0))
        found = [solution.horizontal[0, 0, 0], solution.vertical[0, 0, 0], *-fairlead_tensions(solution)[:, 0]]
        check_balance(line, 1e4, max(seabed, 0), span, height + raised, solution, 0)
        if forces[1] == -forces[3]:
            continue  # MoorPy fell back on a weightless line here, so its two ends do not carry the weight
        assert found == pytest.approx(forces, rel=2e-5, abs=1e-3)
        assert solution.grounded[0] == pytest.approx(grounded, abs=1e-3)


@pytest.mark.slow
def test_two_thousand_plain_lines_agree_with_moorpy():
    from moorpy.Catenary import catenary

    random = np.random.default_rng(1)
    count = 2000
    length, weight, stiffness = (
        np.exp(random.uniform(*np.log(ends), count)) for ends in ((50, 3000), (20, 5000), (1e8, 5e9))
    )
    height = length * random.uniform(0.05, 0.9, count)
    span = (
        length - height + (np.sqrt((1.01 * length) ** 2 - height**2) - length + height) * random.uniform(0.02, 1, count)
    )
    for friction, some in ((0.0, range(0, count, 2)), (0.6, range(1, count, 2))):
        lines = [line_of((length[n], weight[n], stiffness[n])) for n in some]
        solution = Catenaries(lines, 1e4, friction).solve(np.arange(len(lines)), span[some], height[some])
        ours = np.column_stack([solution.horizontal[0, 0], solution.vertical[0, 0], *-fairlead_tensions(solution)])
        theirs = [
            catenary(span[n], height[n], length[n], stiffness[n], weight[n], CB=friction, Tol=1e-9)[:4] for n in some
        ]
        agrees = np.abs(ours - theirs).max(axis=1) < 1e-5 * np.abs(theirs).max(axis=1)
        # Once in a thousand, MoorPy lets a line pass through the seabed.
        through_seabed = np.array(theirs)[:, 1] < 0
        assert (agrees | through_seabed).all()
        assert through_seabed.sum() <= 1


def random_line(random):
    """A line of heavy, weightless and floating segments, with buoys and clumps, and the depth of its water."""
    count = random.integers(1, 6)
    depth = 10 ** random.uniform(1, 3.3)
    signs = random.choice([1, 1, 1, 1, 0, -1], count)
    segments = np.column_stack(
        [
            depth * 10 ** random.uniform(-1.3, 0.6, count),
            signs * 10 ** random.uniform(0, 3.7, count),
            10 ** random.uniform(6.5, 10, count),
        ]
    )
    load = np.abs(segments[:, 1]) @ segments[:, 0] + 100
    joints = random.choice([0, 1, -1], count - 1) * load * 10 ** random.uniform(-2, 0.7, count - 1)
    return line_of(*segments, joints=joints.tolist(), anchor_height=depth * random.choice([0, 0, 0, 0.3, 1])), depth


def random_ends(random, line, depth, count):
    """Spans and heights for a fairlead. Many are nearly taut, and some are at the seabed or the surface."""
    height = depth * np.where(random.random(count) < 0.2, random.choice([0, 1], count), random.random(count))
    chord = line.length * np.where(random.random(count) < 0.4, random.uniform(0.97, 1.05, count), random.random(count))
    return np.sqrt(np.maximum(chord**2 - (height - line.anchor_height) ** 2, 0)), height


def run_and_rise(segment, length, horizontal, vertical, tolerance):
    """The span and the height of an arc that starts with given tensions, by quadrature."""
    if not length:
        return 0.0, 0.0

    def slope(along, axis):
        tensions = (horizontal, vertical + segment.weight * along)
        return tensions[axis] * (1 / max(np.hypot(*tensions), 1e-300) + 1 / segment.stiffness)

    near_an_end = length * np.array([1e-8, 1e-6, 1e-4, 1e-2])
    points = [*near_an_end, *(length - near_an_end)]
    return [quad(slope, 0, length, (axis,), points=points, epsabs=tolerance, full_output=True)[0] for axis in (0, 1)]


def check_balance(line, depth, friction, span, height, solution, case):
    """Walk the line by quadrature. Every reaction must push the right way, and only where the line touches."""
    load = sum(abs(segment.weight) * segment.length for segment in line.segments) + sum(map(abs, line.joints)) + 100
    small_length = 2e-6 * line.length
    small_force = 2e-6 * (load + np.abs(solution.vertical[..., case]).max())
    x = 0.0
    z = line.anchor_height

    def check_reaction(reaction):
        assert reaction < small_force or z < small_length
        assert reaction > -small_force or z > depth - small_length

    def walk_arc(segment, length, horizontal, vertical):
        nonlocal x, z
        run, rise = run_and_rise(segment, length, horizontal, vertical, small_length / 100)
        x += run
        z += rise
        assert -small_length < z < depth + small_length

    for index, segment in enumerate(line.segments):
        first_arc, second_arc = solution.free[:, index, case]
        start, end = solution.vertical[:, index, case]
        behind, ahead = solution.horizontal[:, index, case]
        if index:
            check_reaction(solution.vertical[1, index - 1, case] + line.joints[index - 1] - start)
        if segment.weight == 0 and np.hypot(ahead, max(abs(start), abs(end))) < 1e3 * small_force:
            return  # a slack, weightless segment may lie anywhere
        assert end - start == pytest.approx(segment.weight * (first_arc + second_arc), abs=small_force)

        walk_arc(segment, first_arc, ahead, start)

        flat = segment.length - first_arc - second_arc
        check_reaction(segment.weight * flat)
        if behind != ahead:
            assert behind == pytest.approx(max(ahead - friction * segment.weight * flat, 0), abs=small_force)
        tensions = np.maximum(ahead - friction * abs(segment.weight) * flat * np.linspace(0, 1, 4001), behind)
        x += flat * (1 + np.trapezoid(tensions) / 4000 / segment.stiffness)

        walk_arc(segment, second_arc, ahead, end - segment.weight * second_arc)

    assert z == pytest.approx(height, abs=small_length)
    is_slack = solution.horizontal[1, -1, case] == 0
    if is_slack:
        assert x > span - small_length
    else:
        assert x == pytest.approx(span, abs=small_length)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_thousands_of_random_lines_are_in_balance(seed):
    random = np.random.default_rng(seed)
    for _ in range(75):
        line, depth = random_line(random)
        friction = random.choice([0, 0.7])
        span, height = random_ends(random, line, depth, 8)
        solution = solve(line, span, height, depth, friction)
        for case in range(8):
            check_balance(line, depth, friction, span[case], height[case], solution, case)


@pytest.mark.slow
def test_stiffness_is_the_slope_of_the_tensions():
    random = np.random.default_rng(7)
    compared = 0
    for _ in range(60):
        line, depth = random_line(random)
        friction = random.choice([0, 0.7])
        height = depth * random.uniform(0.1, 0.9)
        chord = line.length * random.uniform(0.85, 1.02)
        if chord < 1.1 * abs(height - line.anchor_height):
            continue
        span = np.sqrt(chord**2 - (height - line.anchor_height) ** 2)
        step = 1e-6 * line.length
        solution = solve(
            line, span + step * np.array([0, 1, -1, 0, 0]), height + step * np.array([0, 0, 0, 1, -1]), depth, friction
        )
        slopes = (fairlead_tensions(solution)[:, 1::2] - fairlead_tensions(solution)[:, 2::2]) / (2 * step)
        assert solution.stiffness[..., 0] == pytest.approx(slopes, abs=2e-3 * np.abs(slopes).max() + 1e-3)
        compared += 1
    assert compared > 30


def test_cutting_a_segment_in_two_changes_nothing():
    spans = np.linspace(500, 830, 30)
    whole = solve(line_of((835, 1000, 7e8)), spans, 186, friction=0.5)
    parts = solve(line_of((100, 1000, 7e8), (400, 1000, 7e8), (335, 1000, 7e8)), spans, 186, friction=0.5)
    assert fairlead_tensions(parts) == pytest.approx(fairlead_tensions(whole), rel=1e-8)
    assert parts.horizontal[0, 0] == pytest.approx(whole.horizontal[0, 0], rel=1e-7)


def test_a_profile_runs_from_the_anchor_to_the_fairlead_and_its_tension_grows_with_height():
    line = line_of((500, 1000, 1e13), (335, 1000, 1e13))
    along, run, rise, tension = profile(line, 200, 0, 790, 186).reshape(-1, 4).T
    assert (along[-1], run[-1], rise[-1], rise.min()) == pytest.approx((835, 790, 186, 0))
    assert tension == pytest.approx(tension[0] + 1000 * rise, rel=1e-6)
