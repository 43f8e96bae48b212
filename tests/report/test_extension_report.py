"""The written proof for a field that is extended by continuity."""

import pytest

from ziglin_rigorous.report.content.return_map import boxes
from ziglin_rigorous.report.content.subject import Subject


@pytest.mark.parametrize(
    ("name", "is_extended"), [("rectified-oscillator-orbit", True), ("rossler-chaos", False)]
)
def test_the_proof_says_why_the_extension_keeps_the_identities(verified, name, is_extended):
    theorem = verified(name)
    text = repr(boxes(Subject(theorem), theorem.witnesses[0]))
    assert ("is the only continuous extension" in text) == is_extended
