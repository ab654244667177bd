"""A box of 10 x 4 x 3 m, written in each format, must read back."""

import pytest

from helpers import only_error, reserved, run, triangles_of, write_mesh
from solvers.geometry import primitives

BOX = triangles_of(primitives.box((0, 10), (-2, 2), (0, 3)))
# One quarter of the box's wetted surface about its own middle, with both symmetry flags set.
QUARTER = "box\n1 9.81\n1 1 ISX ISY\n3\n0 0 0 0 2 0 5 2 0 5 0 0\n5 0 0 5 2 0 5 2 3 5 0 3\n0 2 0 0 2 3 5 2 3 0.5D1 2 0\n"


def particulars(folder, hull):
    result = run(f"vessel v {{ hull = {hull} }}\nanalysis h: hydrostatics {{ vessel = v, draught = 2 m }}", folder)
    return result.value("[h.volume / 1 m^3, h.bwl / 1 m, h.kb / 1 m]")


@pytest.mark.parametrize(
    ("name", "binary"),
    [("a.stl", False), ("a.STL", True), ("a.stl.gz", False), ("a.stl.gz", True), ("a.obj", False), ("a.ply", False)],
)
def test_format(tmp_path, name, binary):
    write_mesh(tmp_path / name, BOX * 1000, binary)
    assert particulars(tmp_path, f'mesh("{name}", unit = 1 mm)') == pytest.approx([80, 4, 1])


def test_an_obj_of_quadrilaterals_in_groups_with_texture_numbers(tmp_path):
    corners = "".join(f"v {x} {y} {z}\n" for x in (0, 10) for y in (-2, 2) for z in (0, 3))
    quads = [(1, 2, 4, 3), (5, 7, 8, 6), (1, 5, 6, 2), (3, 4, 8, 7), (1, 3, 7, 5), (2, 6, 8, 4)]
    faces = "".join(f"g side{quad[0]}\nusemtl m{quad[1]}\nf {' '.join(f'{n}/1/1' for n in quad)}\n" for quad in quads)
    (tmp_path / "a.obj").write_bytes(f"# Kadłub\n{corners}vt 0 0\nvn 0 0 1\n{faces}".encode("cp1250"))
    assert particulars(tmp_path, 'mesh("a.obj", unit = 1 m)') == pytest.approx([80, 4, 1])


def test_gdf_symmetry_flags_are_applied(tmp_path):
    (tmp_path / "a.gdf").write_text(QUARTER)
    assert particulars(tmp_path, 'mesh("a.gdf", unit = 1 m)') == pytest.approx([80, 4, 1])


def test_a_half_hull_with_y_up_and_an_open_top(tmp_path):
    half = triangles_of(primitives.box((0, 10), (0, 2), (0, 1)))
    write_mesh(tmp_path / "a.stl", half[(half[..., 2] < 1).any(axis=1)][..., [0, 2, 1]] * (1, 1, -1))
    assert particulars(tmp_path, 'mesh("a.stl", unit = 1 m, half = true, up = "y", extend_to = 3 m)') == pytest.approx(
        [80, 4, 1]
    )


def test_repairs_reach_the_result(tmp_path):
    write_mesh(tmp_path / "a.stl", BOX[:, ::-1])
    assert run('let hull = mesh("a.stl", unit = 1 m)', tmp_path).to_dict()["warnings"] == [
        "a.stl: Faces whose normals pointed inward, turned outward: 12."
    ]


@pytest.mark.parametrize(("name", "binary"), [("a.stl", False), ("a.stl", True), ("a.stl.gz", False), ("a.ply", False)])
@pytest.mark.parametrize("kept", [0, 0.5, 0.93])
def test_a_file_cut_short_is_refused_and_not_patched(tmp_path, name, binary, kept):
    content = write_mesh(tmp_path / name, BOX, binary).read_bytes()
    (tmp_path / name).write_bytes(content[: int(kept * len(content))])
    assert name in only_error(f'let hull = mesh("{name}", unit = 1 m)', tmp_path)


def test_a_coordinate_that_is_not_a_number_is_refused(tmp_path):
    write_mesh(tmp_path / "a.stl", BOX * (1, 1, float("nan")))
    assert "not finite" in only_error('let hull = mesh("a.stl", unit = 1 m)', tmp_path)


def test_an_obj_with_relative_indices_and_concave_faces(tmp_path):
    """Two L sections of 3 m² and 8 m round, each 10 m long."""
    section = [(2, 0), (2, 1), (1, 1), (1, 2), (0, 2), (0, 0)]
    faces = [range(-7, -13, -1), range(-6, 0), *((n - 12, (n + 1) % 6 - 12, (n + 1) % 6 - 6, n - 6) for n in range(6))]
    ending = "".join(f"f {' '.join(map(str, face))}\n" for face in faces)
    (tmp_path / "a.obj").write_text(
        "".join("".join(f"v {x} {y + shift} {z}\n" for x in (0, 10) for y, z in section) + ending for shift in (0, 5))
    )
    result = run(
        'vessel v { hull = mesh("a.obj", unit = 1 m) }\nanalysis h: hydrostatics { vessel = v, draught = 3 m }',
        tmp_path,
    )
    assert result.value("[h.volume / 1 m^3, h.wetted_area / 1 m^2]") == pytest.approx([60, 172])


@pytest.mark.parametrize("name", ["a.stl", "a.obj"])
@pytest.mark.parametrize(("line_end", "encoding"), [("\r\n", "utf-16"), ("\r", "ascii")])
def test_text_as_other_systems_save_it(tmp_path, name, line_end, encoding):
    path = write_mesh(tmp_path / name, BOX)
    path.write_bytes(path.read_text().replace("\n", line_end).encode(encoding))
    assert particulars(tmp_path, f'mesh("{name}", unit = 1 m)') == pytest.approx([80, 4, 1])


@pytest.mark.parametrize(
    ("gravity", "unit", "codes"), [(32.174, "m", {"implausible_input"}), (32.174, "ft", set()), (9.81, "m", set())]
)
def test_a_gdf_in_feet_is_not_read_in_metres_in_silence(gravity, unit, codes, tmp_path):
    (tmp_path / "a.gdf").write_text(QUARTER.replace("9.81", str(gravity)))
    assert reserved(f'vessel v {{ hull = mesh("a.gdf", unit = 1 {unit}) }}', tmp_path) == codes


def gdf(folder, layout, count=12):
    """The box, as twelve panels of three sides."""
    panels = BOX[:, [0, 1, 2, 2]].reshape(-1, 12)
    body = "".join(layout([f"{one:g}" for one in panel], number) for number, panel in enumerate(panels, 1))
    (folder / "a.gdf").write_text(f"box\n1 9.81\n0 0\n{count}\n{body}")
    return 'mesh("a.gdf", unit = 1 m)'


def by_corners(words, after):
    return "\n".join(" ".join(words[n : n + 3]) for n in (0, 3, 6, 9)) + f" {after}\n"


@pytest.mark.parametrize(
    "layout",
    [
        lambda words, number: by_corners(words, ""),
        by_corners,
        lambda words, number: by_corners(words, f"! panel {number} of the side, 4 5 6\n"),
        lambda words, number: f"{', '.join(words)}, {number} 0 1\n",
        lambda words, number: " ".join(words) + " ",
        lambda words, number: " ".join(words[:7]) + "\n" + " ".join(words[7:]) + " ",
    ],
    ids=["plain", "numbered", "remarks", "a line each", "one line", "run on"],
)
def test_gdf_panels_in_any_layout(tmp_path, layout):
    assert particulars(tmp_path, gdf(tmp_path, layout)) == pytest.approx(
        particulars(tmp_path, "box((0, 10) m, (-2, 2) m, (0, 3) m)")
    )


@pytest.mark.parametrize("count", [11, 13])
def test_numbered_panels_do_not_hide_a_wrong_count(tmp_path, count):
    assert "but holds 12" in only_error(f"let a = {gdf(tmp_path, by_corners, count)}", tmp_path)
