import subprocess
import sys

import pytest
from product.references import ROOT


@pytest.mark.parametrize("how", ["option", "configuration"])
def test_a_users_folder_is_replayed(tmp_path, how):
    text = (ROOT / "proofs" / "hypergeometric.json").read_text()
    for folder in ("mine", "project"):
        (tmp_path / folder).mkdir()
    (tmp_path / "mine" / "good.json").write_text(text)
    (tmp_path / "mine" / "edited.json").write_text(text.replace("not all", "none"))
    (tmp_path / "project" / "unrelated.json").write_text("{}")
    setting = "ziglin_certificates = ../mine" if how == "configuration" else ""
    (tmp_path / "project" / "pytest.ini").write_text(f"[pytest]\n{setting}\n")
    words = [] if setting else ["--ziglin-certificates", "../mine"]
    run = subprocess.run(
        [sys.executable, "-m", "pytest", *words], cwd=tmp_path / "project", capture_output=True
    )
    assert b"1 failed, 1 passed" in run.stdout and b"rejected at statement" in run.stdout
