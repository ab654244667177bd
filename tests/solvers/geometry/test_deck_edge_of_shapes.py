"""The deck edge that is found on simple shapes. Expected values are those shapes' own corners."""

import pytest

from solvers.geometry import booleans, primitives
from solvers.geometry.deck import deck_edge


def test_the_deck_edge_of_a_stepped_hull_has_both_decks_but_not_the_foot_of_a_house():
    hull = booleans.union([primitives.box((0, 20), (-4, 4), (0, 3)), primitives.box((5, 9), (-2, 2), (2, 6))])
    points = {(abs(y), z) for _, y, z in deck_edge(hull).tolist()}
    assert points == {(4, 3), (2, 6)}


def test_a_bulb_and_a_rudder_have_no_deck_edge():
    bulb = primitives.sphere((41, 0, 1.2), 1.2)
    stock = primitives.cylinder((1, 0, -1), (1, 0, 1), 0.1)
    hull = booleans.union(
        [primitives.box((0, 40), (-4, 4), (0, 5)), bulb, stock, primitives.box((0.5, 2), (-0.1, 0.1), (-2, -0.5))]
    )
    assert set(deck_edge(hull)[:, 2]) == {5}


@pytest.mark.parametrize("body", [primitives.sphere((0, 0, 0), 1), primitives.cylinder((0, 0, 0), (9, 0, 0), 2)])
def test_a_round_body_has_no_deck_edge(body):
    assert not len(deck_edge(body))


def test_a_deckhouse_is_not_taken_for_a_deck_that_has_no_edge():
    hull = booleans.union([primitives.cylinder((0, 0, 0), (50, 0, 0), 10), primitives.box((5, 10), (-1, 1), (4, 9))])
    assert not len(deck_edge(hull))
