"""Text in two directions is ordered as Unicode's UAX #9 says."""

import bidi
import pytest
from hypothesis import given
from hypothesis import strategies as st

from site_gen.render.certificates.directions import embedding_levels


@pytest.mark.parametrize(
    ("text", "levels"),
    [
        ("م a [b]", "1122222"),
        ("م a {b}", "1122222"),
        ("م a （b）", "1122222"),
        ("م a [(b)]", "112222222"),
        ("م a [b]\u0301", "11222222"),
        ("م a [b)", "1122221"),
        ("م a [م] b", "112111112"),
        ("a م [م]", "0011111"),
    ],
)
def test_a_pair_of_brackets_has_one_direction(text, levels):
    assert "".join(map(str, embedding_levels(text, right_to_left=False))) == levels


def displayed(text, levels):
    placed = list(zip(text, levels, strict=True))
    for level in range(max(levels), 0, -1):
        reordered, run = [], []
        for one in placed:
            if one[1] >= level:
                run.insert(0, one)
            else:
                reordered, run = [*reordered, *run, one], []
        placed = reordered + run
    return "".join(character for character, _ in placed)


@given(st.text("abمא1 ,()[]{}", max_size=14), st.booleans())
def test_the_order_is_that_of_a_complete_implementation(start, right_to_left):
    """python-bidi has one in Rust, which gives the order but not the levels."""
    text = f"{start}م!"
    expected = bidi.get_display(text, base_dir="R" if right_to_left else None)
    assert displayed(text, embedding_levels(text, right_to_left)) == expected
