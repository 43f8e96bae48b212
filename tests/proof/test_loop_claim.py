"""What a witness of exact loops claims, and the checks that tie a count to the system."""

import pytest
from proof.cases import (
    CLASSICAL,
    CURVE,
    HENON_HEILES,
    POLYGON,
    REVERSOR,
    REVERSOR_OF_A_FIELD,
    hamiltonian,
    rejected,
    vector_field,
)

from ziglin_rigorous.proof.monodromy.claim import claim_of
from ziglin_rigorous.proof.statement import statement

ORBIT = {"orbit": {"vector": ["1", "2+1i"], "elements": [1, 2]}}
THREE = hamiltonian("px", "xyz")
FIELD = vector_field(x="1", y="1", z="1")


def claimed(system, pivots, basis, elements=(), **more):
    algebra = {"basis": list(basis), "elements": list(elements)}
    case = CURVE.on(system).edited(pivots=["x"] * pivots, algebra=algebra, **more)
    return claim_of(case.equations(), case.witness)


BRACKETS = [{"bracket": [1, 2]}, {"conjugate": 3, "by": [1]}, {"bracket": [1, 3]}]


@pytest.mark.parametrize(
    ("claim", "name"),
    [
        (claimed(THREE, 2, range(1, 11)), "Sp(4)"),
        (claimed(THREE, 2, range(1, 10)), None),
        (claimed(THREE, 3, range(1, 7), invariants=["py"]), None),
        (claimed(THREE, 2, [1, 2, 3], block={"z": "0", "pz": "0"}), None),
        (claimed(CURVE.system, 2, [1, 2, 3]), "SL(2)"),
        (claimed(FIELD, 1, [3, 4, 5], BRACKETS), "SL(2)"),
        (claimed(FIELD, 1, [1, 2, 3, 4], BRACKETS), "SL(2)"),
        (claimed(FIELD, 1, [2, 3, 4], BRACKETS), None),
        (claimed(FIELD, 1, [3, 4, 6], [*BRACKETS, {"conjugate": 1, "by": [2]}]), None),
    ],
)
def test_the_name_of_the_group(claim, name):
    assert claim.galois_group == name


def test_a_count_names_the_integrals_beside_which_it_counts():
    case = REVERSOR_OF_A_FIELD.edited(algebra=ORBIT, state_bits=70, matrix_bits=50, radius="1e-16")
    with rejected("count", "does not declare"):
        case.establish()
    case = case.on(case.system | {"integrals": [HENON_HEILES]})
    case.establish()
    claim = claim_of(case.equations(), case.witness)
    assert claim.further_integrals_at_most == 0
    assert "No first integral independent of (px^2+py^2)/2-" in statement(case.equations(), claim)


def test_a_block_gives_no_count():
    flat = {"z": "0", "pz": "0"}
    case = REVERSOR.on(hamiltonian(f"{HENON_HEILES} + (pz^2 + z^2)/2", "xyz")).edited(
        subspace=flat,
        block=flat,
        reversor=["x", "y", "z", "-px", "-py", "-pz"],
        fixed_set=REVERSOR.witness["fixed_set"] | flat,
    )
    case.edited(algebra={"basis": [1, 2]}).establish()
    with rejected("count", "whole normal part"):
        case.edited(algebra=ORBIT).establish()


def test_a_linear_system_gives_a_trace_and_no_count():
    case = POLYGON.edited(algebra={"elements": BRACKETS, "trace": [3, 1, 2], "basis": [3, 4, 5]})
    case.establish()
    text = statement(case.equations(), claim_of(case.equations(), case.witness))
    assert "not virtually solvable" in text
    assert text.endswith("has dimension at least 3, and contains SL(2).")
    with rejected("count", "linear system"):
        POLYGON.edited(algebra=ORBIT).establish()


def test_a_common_eigenvector_is_judged_by_distinct_moduli_alone():
    """Powers of a word with equal moduli may have more eigenvectors than the word."""
    unipotent = POLYGON.edited(words=[[1], [2]], no_common_eigenvector=True)
    with rejected("criterion", "simple"):
        unipotent.edited(algebra={}).establish()
    with rejected("criterion", "distinct moduli"):
        unipotent.establish()


def test_a_bound_on_a_level_names_the_declared_integrals():
    system = hamiltonian(CLASSICAL, "xyz") | {"energy": "1", "integrals": ["pz"]}
    case = CURVE.on(system).edited(algebra={"orbit": {"elements": [1, 2, 3]}})
    text = statement(case.equations(), claim_of(case.equations(), case.witness))
    assert "On the level where the energy is 1, the number of independent first integrals" in text
    assert "beside the Hamiltonian and pz taken together" in text
    assert "complete set" not in text
