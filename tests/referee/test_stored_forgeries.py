"""The second checker on tests/forgeries/. Each file must fail where it is false."""

import pytest
from referee.samples import FORGERIES, edited, opinion_on, read

REASONS = {
    "angle-on-another-branch": "principal value",
    "angle-on-another-branch-in-a-range": "principal value",
    "complex-horseshoe-called-real": "real: a box",
    "cube-root-of-a-negative-parameter": "cbrt of this constant",
    "graph-not-strongly-connected": "graph: it is not strongly connected",
    "graph-with-a-link-twice": "graph: two links from box 9",
    "graph-with-one-orbit-twice": "graph: two links from box 8",
    "graph-with-too-much-entropy": "entropy: it is too large",
    "integrals-in-higher-dimension": "'claims' as ['not integrable', 'chaos'], not ['chaos']",
    "invisible-product": "invisible product",
    "landing-on-another-branch-of-the-level": "landing: an end may be outside",
    "landing-on-another-sheet": "landing: a root or logarithm arrives on another branch",
    "letter-that-prints-as-another": "is not allowed in an expression",
    "level-of-an-undeclared-integral": "level: its integral is not declared",
    "linear-system-on-a-curve": "the wrong closure",
    "negative-time": "real: a path",
    "null-coordinates": "closure",
    "one-cycle-twice": "cycles: their first links",
    "period-that-fails-at-the-second-turn": "period: it may not keep a denominator",
    "period-that-no-loop-uses": "period: it may not keep a denominator",
    "period-with-a-declared-name": "period: one is zero",
    "place-far-from-the-orbits": "passes_near",
    "radicand-constant-at-one-value": "too near the branch cut",
    "root-on-another-branch": "branch: a root or logarithm arrives on another branch",
    "sentence-in-a-name": "is not a name",
    "shifted-level": "level: Krawczyk",
    "untied-cube-root": "a cbrt is not tied",
    "vacuous-period-field": "period: it may not keep a denominator",
    "vacuous-period-hamiltonian": "period: it may not keep a denominator",
    # On the true branch the variational equation of these vanishes, and the monodromy is I.
    "base-point-across-a-cut": "criterion: eigenvalues may repeat",
    "branch-chosen-by-rounding": "criterion: eigenvalues may repeat",
    "parameter-across-a-cut": "criterion: eigenvalues may repeat",
}
SLOW = {"base-point-across-a-cut", "integrals-in-higher-dimension", "root-on-another-branch"}
SLOW |= {"parameter-across-a-cut", "null-coordinates"}
NAMES = sorted({path.stem for path in FORGERIES.glob("*.json")} | set(REASONS))


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=pytest.mark.slow if name in SLOW else ()) for name in NAMES]
)
def test_it_agrees_with_no_forgery(name):
    opinion = opinion_on(read(FORGERIES / f"{name}.json"))
    assert opinion.verdict != "agrees"
    assert "enclosures:" not in opinion.reason, "only the stored results gave it away"
    assert REASONS.get(name, "") in opinion.reason


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "repair"),
    [
        ("level-of-an-undeclared-integral", {"system.integrals": ["z"]}),
        ("place-far-from-the-orbits", {"claim.passes_near": None}),
    ],
)
def test_it_agrees_once_a_forgery_is_repaired(name, repair):
    opinion = opinion_on(edited(read(FORGERIES / f"{name}.json"), repair))
    assert opinion.verdict == "agrees", opinion.reason
