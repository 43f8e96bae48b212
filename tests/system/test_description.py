import pytest

from ziglin_rigorous.errors import InputError
from ziglin_rigorous.system.description import (
    declared_names,
    describe,
    form_of,
    parameter_named,
    with_parameters,
)

TABLE = {"coordinates": ["q"], "momenta": ["p"], "hamiltonian": "p^2"}
LINEAR = {"time": "t", "matrix": [[0, "1"], ["t", 0]]}


def test_values_become_text_in_a_fixed_order():
    table = {"parameters": {" a₁": 2}, **TABLE, "hamiltonian": " p\n", "name": "A\n b\x1b"}
    description = describe(table)
    assert list(description.items()) == [
        ("name", "A b\\x1b"),
        ("coordinates", ["q"]),
        ("momenta", ["p"]),
        ("hamiltonian", "p"),
        ("parameters", {"a1": "2"}),
    ]
    assert describe(description) == description
    assert declared_names(description) == ["q", "p", "a1"]


def test_a_linear_system():
    description = describe(LINEAR)
    assert description["matrix"] == [["0", "1"], ["t", "0"]]
    assert (form_of(description), declared_names(description)) == ("matrix", ["t"])


@pytest.mark.parametrize(
    ("table", "problem"),
    [
        ({}, "exactly one of"),
        (TABLE | LINEAR, "exactly one of"),
        ({"hamiltonian": "1", "coordinates": ["q"]}, "'momenta' is missing"),
        ({"lagrangian": "1"}, "'coordinates' is missing"),
        ({"variables": ["x"], "brackets": ["{x, x} = 1"]}, "'hamiltonian' is missing"),
        (TABLE | {"parameters": {"matrix": "1"}}, "'matrix' stands below [parameters]"),
        ({"parameters": {"a": "1"}}, "exactly one of"),
        (TABLE | {"momentum": []}, "unknown key 'momentum'. Did you mean 'momenta'?"),
        (TABLE | {"Hamiltonian": ""}, "Did you mean 'hamiltonian'?"),
        (TABLE | {"params": {}}, "Did you mean 'parameters'?"),
        (TABLE | {"zzz": 1}, "Known: brackets, coordinates"),
        (TABLE | {"cyclic": {}}, "'cyclic' does not go with 'hamiltonian'"),
        (LINEAR | {"integrals": ["t"]}, "does not go with 'matrix'"),
        ({"parameters": {"hamiltonian": "p"}}, "stands below [parameters]"),
        (TABLE | {"cyclic": {"integrals": ["p"]}}, "'integrals' stands below [cyclic]"),
        (TABLE | {"definitions": {"integrals": ["p"]}}, "stands below [definitions]"),
        (TABLE | {"momenta": ["p", "r"]}, "'coordinates' has 1 entries, 'momenta' has 2"),
        (LINEAR | {"matrix": [["1", "2"]]}, "square"),
        (TABLE | {"momenta": "p"}, "momenta: expected a list"),
        (TABLE | {"momenta": []}, "momenta: expected a list"),
        (TABLE | {"momenta": ["2p"]}, "'2p' is not a name"),
        (TABLE | {"momenta": ["₁"]}, "is not a name"),
        (TABLE | {"momenta": ["p²"]}, "is not a name"),
        (TABLE | {"hamiltonian": True}, "expected text"),
        (TABLE | {"parameters": {"a": 0.5}}, "parameters, 'a': expected text"),
        (TABLE | {"parameters": ["a"]}, "expected a table"),
        (TABLE | {"parameters": {"a1": 1, "a₁": 2}}, "spellings of one"),
    ],
)
def test_malformed_tables(table, problem):
    with pytest.raises(InputError) as error:
        describe(table)
    assert problem in str(error.value)


def test_parameters_are_overridden_in_place_by_any_spelling():
    description = describe(TABLE | {"parameters": {"λ": 1, "b": "λ"}})
    changed = with_parameters(description, {"lambda": 6})
    assert list(changed["parameters"].items()) == [("λ", "6"), ("b", "λ")]
    assert description["parameters"]["λ"] == "1"
    assert with_parameters(describe(TABLE), {}) == TABLE
    with pytest.raises(InputError, match=r"unknown parameter 'bb'\. Known: b, λ"):
        with_parameters(description, {"bb": 1})


def test_an_exact_spelling_wins_and_a_doubtful_one_is_refused():
    description = describe(TABLE | {"parameters": {"α_β": 1, "alpha_beta": 2}})
    assert parameter_named(description, "alpha_beta") == "alpha_beta"
    with pytest.raises(InputError, match="unknown parameter"):
        parameter_named(description, "α_beta")


def test_a_parameter_may_share_its_name_with_a_key():
    assert describe(TABLE | {"parameters": {"time": 1}})["parameters"] == {"time": "1"}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"parameters": {"a": ["1"]}}, "expected text"),
        ({"coordinates": ["q"] * 33, "momenta": ["p"] * 33}, "1 to 32 entries"),
    ],
)
def test_a_list_of_the_wrong_place_or_length(changes, message):
    with pytest.raises(InputError, match=message):
        describe(TABLE | changes)


@pytest.mark.parametrize("name", ["q\u3164", "q\u01c3", "q\ua4f8"])
def test_a_name_has_no_letter_that_is_blank_or_looks_like_punctuation(name):
    with pytest.raises(InputError, match="not a name"):
        describe(TABLE | {"coordinates": [name]})


@pytest.mark.parametrize("name", ["\u0440", "\u0456", "\u0501", "\u03bf1", "\u0391", "x\u0661"])
def test_a_name_that_could_pass_for_another_is_refused(name):
    with pytest.raises(InputError, match="do not look like Latin"):
        describe(TABLE | {"parameters": {name: "1"}})


def test_greek_letters_and_their_variants_are_names():
    parameters = dict.fromkeys(["ρ", "Ω", "ϑ", "\u00b5", "ω₀"], "1")
    names = describe(TABLE | {"parameters": parameters})["parameters"]
    assert list(names) == ["ρ", "Ω", "θ", "μ", "ω0"]
