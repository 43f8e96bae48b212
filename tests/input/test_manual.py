"""The examples in docs/systems.md work."""

import doctest
import re
from pathlib import Path

from ziglin_rigorous import System
from ziglin_rigorous.system.equations import Equations

PAGE = Path(__file__).parents[2] / "docs" / "systems.md"


def test_the_system_files():
    blocks = re.findall(r"```toml\n.*?```", PAGE.read_text(encoding="utf-8"), re.DOTALL)
    systems = [Equations(System.from_text(block).to_dict()) for block in blocks]
    assert [e.form for e in systems] == ["hamiltonian", "lagrangian", "vector_field", "matrix"]
    assert systems[1].names == ["r", "θ", "p_r", "p_θ"]
    assert list(map(systems[2].is_conserved, systems[2].integrals)) == [True, True]


def test_the_python_session():
    failed, attempted = doctest.testfile(str(PAGE), module_relative=False, encoding="utf-8")
    assert attempted > failed == 0
