import subprocess
import sys

import pytest
from product.references import ROOT


@pytest.mark.slow
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_main_job_runs_outside_the_checkout(tmp_path, source):
    def run(*words):
        return subprocess.run(
            words, cwd=tmp_path, check=True, capture_output=True, text=True
        ).stdout

    run(sys.executable, "-m", "venv", "env")
    tools = tmp_path / "env" / "bin"
    target = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        run(tools / "pip", "wheel", "--no-deps", ROOT)
        (target,) = tmp_path.glob("*.whl")
    run(tools / "pip", "install", "--no-compile", target)
    run(tools / "ziglin", "prove", "henon-heiles", "-o", "proof.json")
    assert run(tools / "ziglin", "verify", "proof.json").startswith("PROVED")
