"""A failure of the program or of the machine has a status of its own."""

import errno
import json
import os
import subprocess
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path

import pytest
from product.processes import command
from product.references import ROOT

from ziglin_rigorous import System
from ziglin_rigorous.api import verifying
from ziglin_rigorous.api.system import example_names, example_path
from ziglin_rigorous.errors import StorageFailure
from ziglin_rigorous.prover.journal import Journal

SMALL = ROOT / "proofs" / "hypergeometric.json"
FULL = Path("/dev/full")
needs_full_device = pytest.mark.skipif(not FULL.exists(), reason="there is no /dev/full")


def raising(error):
    def fail(*_):
        raise error

    return fail


@pytest.mark.parametrize(
    ("error", "message"),
    [
        (OverflowError("too large"), "internal error (OverflowError: too large)"),
        (RecursionError(), "internal error"),
        (MemoryError(), "out of memory"),
        (OSError(errno.EMFILE, "Too many open files"), "Too many open files"),
        (BrokenProcessPool(), "a worker was lost"),
    ],
)
def test_a_failure_is_no_verdict(ziglin, monkeypatch, error, message):
    monkeypatch.setattr(verifying, "verify_document", raising(error))
    one, several = ziglin("verify", SMALL, "--json"), ziglin("verify", SMALL, SMALL, "--json")
    assert (one.status, list(one.json)) == (3, ["error"]) and message in one.json["error"]
    assert (several.status, several.json["verdict"]) == (3, "undecided")


def test_a_full_disk_under_a_file(ziglin, monkeypatch, tmp_path):
    monkeypatch.setattr(os, "fsync", raising(OSError(errno.ENOSPC, "No space left on device")))
    run = ziglin("report", SMALL, "-o", "report.html")
    assert run.status == 3 and "No space left" in run.err and not list(tmp_path.iterdir())
    with pytest.raises(StorageFailure):
        Journal(tmp_path / "range.json", "job").append({})


@needs_full_device
@pytest.mark.parametrize("words", [["verify", SMALL], ["--help"], ["--version"]])
def test_a_full_disk_under_standard_output(words):
    with FULL.open("w") as full:
        run = subprocess.run(command(*words), stdout=full, stderr=subprocess.PIPE, text=True)
    assert run.returncode == 3 and "No space left" in run.stderr and "Traceback" not in run.stderr


@needs_full_device
def test_a_full_log_keeps_the_status():
    with FULL.open("w") as full:
        assert subprocess.run(command("verify", "absent.json"), stderr=full).returncode == 2


@pytest.mark.parametrize("stem", ["n" * 245, "é" * 122])
def test_the_journal_of_a_long_name(tmp_path, stem):
    first, second = (Journal(tmp_path / f"{stem}{end}.json", "job") for end in "ab")
    first.append(1)
    assert (first.entries(), second.entries()) == ([1], [])
    first.remove()
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_saved_output_is_read_back_in_any_code_page(tmp_path, encoding):
    def output(*words):
        settings = os.environ | {"PYTHONIOENCODING": encoding}
        return subprocess.check_output(command(*words), env=settings)

    name = next(name for name in example_names() if not example_path(name).read_bytes().isascii())
    (tmp_path / "my.toml").write_bytes(output("examples", name))
    assert System.from_file(tmp_path / "my.toml").to_dict() == System.example(name).to_dict()
    text = json.loads(output("examples", name, "--json").decode("ascii"))["text"]
    assert text == example_path(name).read_text(encoding="utf-8")
    assert output("verify", SMALL).decode(encoding).startswith("PROVED")
