import pytest

from ziglin_rigorous.system.text.tokens import spelled_out


@pytest.mark.parametrize(
    ("name", "spelling"), [("p_θ", "p_theta"), ("Λ1", "Lambda1"), ("ά", "ά"), ("ж", "ж")]
)
def test_only_plain_greek_letters_are_spelled_out(name, spelling):
    assert spelled_out(name) == spelling
