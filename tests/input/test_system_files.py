"""System files as people save and paste them."""

import codecs

import pytest

from ziglin_rigorous import System
from ziglin_rigorous.api.system import example_names, load
from ziglin_rigorous.errors import InputError
from ziglin_rigorous.system.equations import Equations

CLEAN = """\
name = "Hénon–Heiles, λ = 1"  # A comment with " and θ = 1
coordinates = ["x", "θ"]
momenta = ["p1", "p2"]
hamiltonian = "(p1^2 + p2^2)/2 - A*θ^2 - lambda*x^3"
[parameters]
A = -0.1
lambda = "1/4"
"""


def meaning(system):
    equations = Equations(system.to_dict())
    program = equations.program(equations.field)
    constants = [node.value for node in program.constants]
    return system.name, system.variables, program.instructions, program.outputs, constants


def read(tmp_path, data):
    path = tmp_path / "system.toml"
    path.write_bytes(data)
    return System.from_file(path)


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (b"", "utf-16-le"),
        (b"", "utf-16-be"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (codecs.BOM_UTF32_LE, "utf-32-le"),
        (codecs.BOM_UTF32_BE, "utf-32-be"),
    ],
)
def test_encodings_and_line_ends(tmp_path, mark, encoding, newline):
    data = mark + CLEAN.replace("\n", newline).encode(encoding)
    assert read(tmp_path, data).to_dict() == System.from_text(CLEAN).to_dict()


@pytest.mark.parametrize(
    ("clean", "pasted"),
    [
        (" - ", " − "),
        ("-0.1", "−0.1"),
        ("-0.1", "-1e-1"),
        ("-0.1", "-0.1_0"),
        ("*", "·"),
        ("*", " × "),
        ("^2", "²"),
        ("^", "**"),
        ("p1^", "p₁^"),
        ("θ^", "theta^"),
        ("lambda", "λ"),
        ("lambda =", "λ ="),
        ("lambda =", '"λ" ='),
        ("A = ", "A\u00a0=\u200b "),
        ('"1/4"', "“1/4”"),
        ('"1/4"', '"1/4”'),
        ('"1/4"', "‘1/4’"),
        ('"1/4"', "'¼'"),
        ('"1/4"', '"""\n  1\n  /4\n"""'),
        ('"1/4"', "“““\n  1\n  /4\n”””"),
        (" - lambda", "\n    - lambda"),
        ('[parameters]\nA = -0.1\nlambda = "1/4"', "parameters = { A = -0.1, λ = 0.25 }"),
        ("[parameters]\nA = -0.1\nlambda", "parameters.A = -0.1\nparameters.λ"),
        (CLEAN, f"\n```toml\n{CLEAN}```\n"),
        (CLEAN, f"\ufeff{CLEAN}\x1a"),
        ("\n", " \t\r\n\t"),
    ],
)
def test_pasted_text_means_the_same(clean, pasted):
    assert clean in CLEAN
    assert meaning(System.from_text(CLEAN.replace(clean, pasted))) == meaning(
        System.from_text(CLEAN)
    )


def test_a_repair_leaves_strings_alone():
    text = CLEAN.replace("Hénon", "“Hénon” −").replace("lambda =", "λ =")
    assert System.from_text(text).name == "“Hénon” −–Heiles, λ = 1"


def test_a_bare_float_is_exact():
    text = CLEAN.replace("-0.1", "0.10000000000000000000001")
    assert System.from_text(text).parameters["A"] == "0.10000000000000000000001"


def test_rows_of_decimals_are_not_dotted_keys():
    row = "[" + ", ".join(["0.5"] * 20) + "]"
    system = System.from_text('time = "t"\nmatrix = [\n' + ",\n".join([row] * 20) + "\n]")
    assert system.to_dict()["matrix"] == [["0.5"] * 20] * 20


@pytest.mark.parametrize(
    ("clean", "broken", "expected"),
    [
        ("-0.1", "-0,1", ["line 6", "write -0.1"]),
        ('"1/4"', "1/4", ["line 7", """needs quotes: 'lambda = "1/4"'"""]),
        ("A*θ", "2θ", ["hamiltonian: column 20", "'2*θ'"]),
        ("momenta", "momentum", ["unknown key 'momentum'. Did you mean 'momenta'?"]),
        ('x^3"', "x^3", ["line 4"]),
        ('"1/4"', '"""1/4', ["not valid TOML"]),
        ("A = -0.1", "A = 1\nA = 2", ["line 7"]),
        ("-0.1", "nan", ["parameter A", "'nan' is not declared"]),
        ("-0.1", "2001-01-01", ["'A': expected text"]),
        ("[parameters]", "[parameters\x1b", ["line 5", "\\x1b"]),
        (CLEAN, " \n", ["empty"]),
        (CLEAN, "```toml\n\n!\n```", ["line 3"]),
    ],
)
def test_messages_name_the_file_the_place_and_the_fix(tmp_path, clean, broken, expected):
    with pytest.raises(InputError) as error:
        read(tmp_path, CLEAN.replace(clean, broken).encode())
    for part in ["system.toml: ", *expected]:
        assert part in str(error.value)


def test_a_legacy_code_page_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"line 2 is not UTF-8\. Save the file as UTF-8"):
        read(tmp_path, '\nname = "Hénon"'.encode("cp1252"))


@pytest.mark.parametrize("name", ["missing", "", "a\0b", "\ud800", "n" * 5000])
def test_unreadable_paths(tmp_path, name):
    with pytest.raises(InputError, match="cannot be read"):
        System.from_file(tmp_path / name)
    with pytest.raises(InputError, match="no file or bundled example"):
        load(tmp_path / name)


def test_load_takes_a_system_a_file_or_an_example(tmp_path):
    system = read(tmp_path, CLEAN.encode())
    assert load(system) is system
    assert load(str(tmp_path / "system.toml")).to_dict() == system.to_dict()
    assert load("satellite").variables == ["psi", "theta", "p_psi", "p_theta"]
    with pytest.raises(InputError, match="Did you mean 'satellite'"):
        load("satelite.toml")


def test_every_example_is_read():
    assert all(System.example(name).name for name in example_names())


def test_triple_quotes_may_hold_a_quotation_mark():
    text = 'name = “““The "x" flow”””\nvariables = ["x"]\nvector_field = ["x"]'
    assert System.from_text(text).name == 'The "x" flow'
