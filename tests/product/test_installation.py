import os
import subprocess
import sys

import pytest
from product.references import ROOT


@pytest.mark.slow
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_main_job_runs_outside_the_checkout(tmp_path, source):
    def run(*words, **settings):
        environment = {k: v for k, v in os.environ.items() if k != "PYTHONPATH"} | settings
        return subprocess.check_output(words, cwd=tmp_path, env=environment, text=True, timeout=900)

    run(sys.executable, "-m", "venv", "env")
    tools = tmp_path / "env" / "bin"
    target = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        run(tools / "pip", "wheel", "--no-deps", ROOT)
        (target,) = tmp_path.glob("*.whl")
    run(tools / "pip", "install", "--no-compile", target)
    # With no extras, and with no tool such as pgrep, as in a slim container.
    run(tools / "ziglin", "prove", "henon-heiles", "-o", "proof.json", PATH=str(tools))
    assert run(tools / "ziglin", "verify", "proof.json", PATH=str(tools)).startswith("PROVED")
