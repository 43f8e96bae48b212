"""The manual's commands and examples run, and its lists are complete."""

import doctest
import re
import shlex
from pathlib import Path

import pytest
from product.references import ROOT

from ziglin_rigorous.api import system, transporting
from ziglin_rigorous.system import limits


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def blocks(name, language):
    return re.findall(rf"```{language}\n(.*?)```", page(name), re.DOTALL)


@pytest.mark.slow
def test_the_tutorial(ziglin):
    (text,) = blocks("tutorial.md", "toml")
    Path("light.toml").write_text(text, encoding="utf-8")
    lines = [line for block in blocks("tutorial.md", "sh") for line in block.splitlines()]
    assert len(lines) >= 4
    for line in lines:
        run = ziglin(*shlex.split(line, comments=True)[1:])
        assert run.status == ("exits with 1" in line), run
    theorem = " ".join(Path("theorem.tex").read_text().split())
    for words in ("geodesics of the metric", "for light rays", "chaotic", "No first integral"):
        assert words in theorem


def test_the_python_page(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    exec("\n".join(blocks("python.md", "python")), names)
    assert names["result"].verdict == "proved"


@pytest.mark.parametrize("module", [system, transporting])
def test_docstring_examples(module):
    outcome = doctest.testmod(module)
    assert outcome.attempted and not outcome.failed


def test_the_gallery_lists_every_certificate():
    listed = set(re.findall(r"\.\./proofs/([^)]+)\)", page("gallery.md")))
    assert listed == {path.name for path in (ROOT / "proofs").glob("*.json")}


def test_the_trust_page_states_every_limit():
    stated = dict(re.findall(r"`([A-Z_]+)` \| ([\d,]+) \|", page("trust.md")))
    assert stated == {name: f"{value:,}" for name, value in vars(limits).items() if name.isupper()}


def test_every_function_that_the_mathematics_names_exists():
    named = re.findall(r"`([\w/]+\.py)` `(\w+)`", page("mathematics.md"))
    assert len(named) > 10
    for path, function in named:
        assert f"def {function}(" in (ROOT / "ziglin_rigorous" / path).read_text(encoding="utf-8")
