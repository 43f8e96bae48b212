"""Certificates that look sound, and whose statement is false or misleading."""

from pathlib import Path

import pytest

from ziglin_rigorous import verify


@pytest.mark.parametrize(
    ("name", "hypothesis", "reason"),
    [
        ("vacuous-period-hamiltonian", "period", "given period"),
        ("vacuous-period-field", "period", "given period"),
        ("parameter-across-a-cut", "transport", "branch cut"),
        ("base-point-across-a-cut", "transport", "base point may cross"),
        ("radicand-constant-at-one-value", "transport", "principal branch"),
        ("period-that-no-loop-uses", "period", "given period"),
        ("period-that-fails-at-the-second-turn", "period", "given period"),
        ("linear-system-on-a-curve", "closure", "takes the closure 'polygon'"),
        ("period-with-a-declared-name", "witness", "no declared name"),
        ("invisible-product", "system", "invisible product sign"),
        ("sentence-in-a-name", "system", "not a name"),
        ("letter-that-prints-as-another", "system", "cannot be a name"),
        ("branch-chosen-by-rounding", "transport", "base point may cross"),
        ("root-on-another-branch", "branch", "arrives on another branch"),
        ("one-cycle-twice", "cycles", "both cycles"),
        ("graph-with-a-link-twice", "graph", "both links"),
        ("graph-with-one-orbit-twice", "graph", "both links"),
        ("graph-not-strongly-connected", "graph", "no walk"),
        ("graph-with-too-much-entropy", "entropy", "too long"),
        ("shifted-level", "level", "on the level"),
        ("landing-on-another-sheet", "landing", "another sheet"),
        ("landing-on-another-branch-of-the-level", "landing", "another branch of the level"),
        ("complex-horseshoe-called-real", "real", "not real"),
        ("negative-time", "real", "not be positive"),
        ("integrals-in-higher-dimension", "claim", "'claims'"),
        ("angle-on-another-branch", "box", "principal branch"),
        ("angle-on-another-branch-in-a-range", "box", "principal branch"),
        ("level-of-an-undeclared-integral", "first integral", "does not declare"),
        ("null-coordinates", "closure", "not isolated"),
        ("cube-root-of-a-negative-parameter", "transport", "ambiguous"),
        ("untied-cube-root", "branch", "cbrt needs a real point"),
        ("place-far-from-the-orbits", "claim", "'passes_near'"),
        ("setting-without-its-period", "claim", "entry 'periods'"),
        ("digest-without-its-period", "claim", "entry 'periods'"),
        ("real-count-for-a-complex-horseshoe", "claim", "'further integrals'"),
        ("count-from-a-subspace", "claim", "'further integrals'"),
        ("conclusion-that-one-piece-lacks", "claim", "'group not virtually abelian'"),
        ("place-on-a-range-of-one-piece", "claim", "'chaos'"),
        ("unbalanced-words-without-periods", "period", "assumes none"),
        ("imaginary-period-unasked", "period", "not real"),
        ("imaginary-period-in-a-wide-ball", "period", "not real"),
        ("period-that-an-integral-lacks", "period", "lacks the period"),
        ("period-that-the-hamiltonian-lacks", "period", "Hamiltonian lacks the period"),
        ("horseshoe-off-the-declared-level", "level", "not on the level"),
    ],
)
def test_it_is_rejected_for_the_right_reason(name, hypothesis, reason):
    result = verify(Path(__file__).with_name(f"{name}.json"), jobs=1)
    assert (result.verdict, result.failed) == ("rejected", hypothesis)
    assert reason in result.reason
