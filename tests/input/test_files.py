"""Output files are whole or absent."""

import os

import pytest

from ziglin_rigorous.errors import InputError
from ziglin_rigorous.files import check_writable, write_atomically


@pytest.mark.parametrize("name", ["proof.json", "𝑥" * 60])
def test_text_and_bytes_are_written(tmp_path, name):
    path = tmp_path / name
    check_writable(path)
    assert not list(tmp_path.iterdir())
    write_atomically(path, "λ\n")
    assert path.read_bytes() == "λ\n".encode()
    write_atomically(path, b"\xff")
    assert path.read_bytes() == b"\xff"
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize(
    ("failure", "raised"),
    [(OSError(28, "No space left"), InputError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch, failure, raised):
    def fail(_):
        raise failure

    path = tmp_path / "proof.json"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(raised):
        write_atomically(path, "new")
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


def test_text_that_cannot_be_encoded_leaves_nothing(tmp_path):
    with pytest.raises(InputError, match="cannot write"):
        write_atomically(tmp_path / "report.html", "\ud800")
    assert not list(tmp_path.iterdir())


def test_links_and_permissions_stay(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.touch(0o600)
    link.symlink_to(target)
    write_atomically(link, "new")
    assert link.is_symlink()
    assert (target.read_text(), target.stat().st_mode & 0o777) == ("new", 0o600)


@pytest.mark.parametrize(
    ("name", "problem"),
    [
        ("", "folder or a device"),
        ("pipe", "folder or a device"),
        ("missing/proof.json", "No such file"),
        ("file/proof.json", "Not a directory"),
        ("n" * 300, "too long"),
        ("a\0b", "null"),
        ("\ud800", "encode"),
    ],
)
def test_unwritable_paths_are_reported_beforehand(tmp_path, name, problem):
    (tmp_path / "file").touch()
    os.mkfifo(tmp_path / "pipe")
    for action in (check_writable, lambda path: write_atomically(path, "text")):
        with pytest.raises(InputError, match=f"^cannot write .*{problem}"):
            action(tmp_path / name)


def test_a_read_only_file_is_not_replaced(tmp_path, monkeypatch):
    path = tmp_path / "proof.json"
    path.write_text("old")
    monkeypatch.setattr(os, "access", lambda *_: False)  # The superuser ignores modes.
    with pytest.raises(InputError, match="read-only"):
        write_atomically(path, "new")
    assert path.read_text() == "old"
