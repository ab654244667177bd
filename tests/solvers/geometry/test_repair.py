"""A box of 10 x 4 x 3 m, spoilt in known ways, must come back with its 120 m³."""

import numpy as np
import pytest

from helpers import subdivided, triangles_of
from solvers.common import SolverError
from solvers.geometry import primitives
from solvers.geometry.repair import mirrored, repair
from solvers.geometry.solid import area_vectors
from solvers.geometry.topology import boundary

BOX = subdivided(triangles_of(primitives.box((0, 10), (-2, 2), (0, 3))), 2)
DECK = (BOX[..., 2] == 3).all(axis=1)
PORT = (BOX[..., 1] == 2).all(axis=1)
RANDOM = np.random.default_rng(7)

SPOILT = {
    "inward": (BOX[:, ::-1], "turned outward: 192"),
    "mixed": (np.where((RANDOM.random(192) < 0.5)[:, None, None], BOX[:, ::-1], BOX), "turned outward"),
    "unwelded": (BOX + RANDOM.normal(0, 1e-7, BOX.shape), "welded"),
    "doubled": (np.concatenate([BOX, BOX[:50], BOX[50:60, ::-1]]), "dropped: 60"),
    "open top": (BOX[~DECK], "flat opening of 40 m²"),
    "open top, inward": (BOX[~DECK][:, ::-1], "flat opening of 40 m²"),
    "T-junctions": (np.concatenate([BOX[~PORT], subdivided(BOX[PORT], 2)]), "T-junctions"),
    "T-junctions and an open top": (
        np.concatenate([BOX[~PORT & ~DECK], subdivided(BOX[PORT])[:, ::-1]]),
        "T-junctions",
    ),
    "a shell within": (np.concatenate([BOX, BOX / 2 + (1, 0, 1)]), "Overlapping shells"),
}


@pytest.mark.parametrize("fault", SPOILT)
def test_the_volume_is_restored_and_the_repair_reported(fault):
    triangles, words = SPOILT[fault]
    repaired = repair(triangles)
    assert repaired.solid.volume == pytest.approx(120, rel=1e-6)
    assert not len(boundary(repaired.solid.faces))
    assert words in " ".join(repaired.repairs)


def test_a_sound_mesh_needs_no_repair_and_is_not_changed():
    before = BOX.copy()
    assert repair(BOX).repairs == ()
    assert (before == BOX).all()


def test_a_mesh_whose_volume_would_be_a_guess_is_refused_with_its_open_edges():
    with pytest.raises(SolverError, match=r"24 open edges.*x = 0 to 10 m"):
        repair(BOX[~DECK & ~PORT])


def test_a_flat_sheet_is_refused():
    with pytest.raises(SolverError, match="open edges"):
        repair(BOX[DECK])


@pytest.mark.parametrize("triangles", [BOX[~DECK], BOX], ids=["open", "with a lid"])
def test_an_open_top_is_extended_with_upright_sides(triangles):
    assert repair(triangles, extend_to=5).solid.volume == pytest.approx(200)


def test_a_sheered_rim_is_refused_unless_it_is_extended():
    sheered = BOX[~DECK].copy()
    sheered[..., 2] += (sheered[..., 2] == 3) * 0.04 * (sheered[..., 0] - 5) ** 2
    with pytest.raises(SolverError, match="guess"):
        repair(sheered)
    assert repair(sheered, extend_to=5).solid.volume == pytest.approx(200)


def test_a_moonpool_stays_open_when_the_deck_is_closed():
    ring = triangles_of(primitives.revolve([(1, 0), (2, 0), (2, 1), (1, 1), (1, 0)], (0, 0)))
    assert repair(ring[(ring[..., 2] < 1).any(axis=1)]).solid.volume == pytest.approx(3 * np.pi)


def test_a_half_is_mirrored_without_its_centre_plane():
    half = triangles_of(primitives.box((0, 10), (0, 2), (0, 3)))
    repaired = repair(mirrored(half, 1))
    assert (repaired.solid.volume, repaired.repairs) == (pytest.approx(120), ())


def test_a_whole_hull_is_not_mirrored():
    with pytest.raises(SolverError, match="not a half"):
        mirrored(BOX, 1)


def test_a_bulwark_gives_no_buoyancy():
    higher = triangles_of(primitives.box((0, 10), (-2, 2), (3, 4)))
    bulwark = subdivided(higher[np.ptp(higher[..., 2], axis=1) > 0], 2)
    assert repair(np.concatenate([BOX, bulwark])).solid.volume == pytest.approx(120)


def test_a_deck_that_lies_loose_below_the_top_of_the_shell_is_refused():
    with pytest.raises(SolverError, match="loose sheet"):
        repair(np.concatenate([BOX[~DECK], BOX[DECK] * (0.99, 0.97, 0.8) + (0.05, 0, 0)]))


def test_an_open_deck_and_an_open_transom_are_closed_though_they_share_a_rim():
    repaired = repair(BOX[~DECK & ~(BOX[..., 0] == 0).all(axis=1)])
    assert repaired.solid.volume == pytest.approx(120) and sum("flat opening" in line for line in repaired.repairs) == 2


BULKHEAD = BOX[(BOX[..., 0] == 0).all(axis=1)] + (5, 0, 0)
INSIDE = {
    "a bulkhead on the shell's edges": np.concatenate([BOX, BULKHEAD]),
    "a bulkhead between them": np.concatenate([BOX, BULKHEAD + np.array([0.3, 0, 0])]),
    "a bulkhead and a tween deck": np.concatenate([BOX, BULKHEAD, BOX[DECK] - (0, 0, 1.5)]),
    "two blocks face to face": np.concatenate([BOX * (0.5, 1, 1), BOX * (0.5, 1, 1) + (5, 0, 0)]),
    "a bulkhead under an open top": np.concatenate([BOX[~DECK], BULKHEAD]),
    "slivers": np.concatenate([BOX, [[(0, -2, 0), (2.5, -2, 0), (5, -2, 0)], [(1, 1, 1)] * 3]]),
}


@pytest.mark.parametrize("mess", INSIDE)
def test_faces_inside_add_neither_volume_nor_surface(mess):
    solid = repair(INSIDE[mess]).solid
    assert (solid.volume, np.linalg.norm(area_vectors(solid.vertices, solid.faces), axis=1).sum()) == pytest.approx(
        (120, 164)
    )


def test_a_refusal_draws_the_open_edges():
    with pytest.raises(SolverError) as caught:
        repair(BOX[~DECK & ~PORT])
    side = caught.value.advice.split("up\n")[2].splitlines()
    assert side[0].strip() == "#" * 72 and side[3].strip() == f"#{'.' * 70}#"


@pytest.mark.parametrize("is_transom_open", [False, True])
@pytest.mark.parametrize("is_inward", [False, True])
def test_a_deck_is_laid_across_the_sheer_line(is_transom_open, is_inward):
    sheered = BOX[~DECK & ~((BOX[..., 0] == 0).all(axis=1) & is_transom_open)].copy()
    sheered[..., 2] += (sheered[..., 2] == 3) * 0.04 * (sheered[..., 0] - 5) ** 2
    heights = 3 + 0.04 * (np.linspace(0, 10, 5) - 5) ** 2
    repaired = repair(sheered[:, ::-1] if is_inward else sheered, close_deck=True)
    assert repaired.solid.volume == pytest.approx(4 * np.trapezoid(heights, dx=2.5))
    assert is_transom_open or "adds up to 1.1 m of freeboard" in repair(sheered, extend_to=4.1).repairs[-1]
    with pytest.raises(SolverError, match="one side too"):
        repair(BOX[~DECK & ~PORT], close_deck=True)
