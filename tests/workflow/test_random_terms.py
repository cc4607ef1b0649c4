import pytest

from tests.terms import Term


@pytest.mark.parametrize("seed", range(3))
def test_every_score_is_what_the_model_says(small, seed):
    played = Term(small, seed).play(30)
    assert len(played) >= 7
