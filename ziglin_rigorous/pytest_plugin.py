"""Replays certificates as tests: `pytest --ziglin-certificates FOLDER`.

Pytest loads this into every suite on the machine, so it must suit each pytest from 6.2 on. It walks
the folders by itself, because pytest passes over build/, dot folders and some links in silence.
"""

from __future__ import annotations

import fnmatch
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest

from .errors import InputError, OutOfTime, path_problem

_HAS_PATHLIB = not pytest.__version__.startswith(("5.", "6."))


def pytest_addoption(parser: pytest.Parser) -> None:
    summary = "verify every .json file below this folder as a ziglin certificate"
    parser.addoption(
        "--ziglin-certificates", action="append", default=[], metavar="FOLDER", help=summary
    )
    parser.addini("ziglin_certificates", summary, type="args")
    summary = "the most seconds for one ziglin certificate (default: 3600)"
    parser.addoption("--ziglin-budget", type=float, metavar="SECONDS", help=summary)


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "ziglin_range: replays a certificate for a parameter range")
    named, configured = (
        config.getoption("ziglin_certificates"),
        config.getini("ziglin_certificates"),
    )
    if not named and not configured:
        return
    base = config.inipath.parent if config.inipath else Path.cwd()
    wanted = [path for name in named for path in _certificates_in(_absolute(name))]
    known = [path for name in configured for path in _certificates_in(_absolute(base / name))]
    # Paths on the command line select among the configured certificates, as among other tests.
    selected = [Path(word).resolve() for word in config.getoption("file_or_dir")]
    wanted += [path for path in known if not selected or _is_below(path, selected)]
    wanted = [path for path in wanted if not _is_ignored(path, config)]
    config.pluginmanager.register(_Certificates(wanted, wanted + known))


def _absolute(name: str | Path) -> Path:
    return Path(os.path.realpath(name))


def _is_below(path: Path, places: list[Path]) -> bool:
    return any(map(path.is_relative_to, places))


def _is_ignored(path: Path, config: pytest.Config) -> bool:
    places = [_absolute(name) for name in config.getoption("ignore") or []]
    patterns = [os.path.abspath(pattern) for pattern in config.getoption("ignore_glob") or []]
    return _is_below(path, places) or any(fnmatch.fnmatch(str(path), p) for p in patterns)


def _certificates_in(folder: Path) -> list[Path]:
    if not os.path.isdir(folder):
        raise pytest.UsageError(f"ziglin certificates: {folder} is not a folder")
    try:
        found = list(_walk(folder, set()))
    except OSError as error:
        problem = f"cannot list {error.filename}: {path_problem(error)}"
        raise pytest.UsageError(f"ziglin certificates: {problem}") from None
    if not found:
        raise pytest.UsageError(f"ziglin certificates: there is no .json file below {folder}")
    return found


def _walk(folder: Path, seen: set[Path]) -> Iterator[Path]:
    seen.add(_absolute(folder))
    for path in sorted(folder.iterdir()):
        if os.path.isdir(path):
            if _absolute(path) not in seen:
                yield from _walk(path, seen)
        elif path.suffix.lower() == ".json":
            yield path


class _Certificates:
    def __init__(self, wanted: list[Path], known: list[Path]) -> None:
        self._wanted, self._known = wanted, set(map(_absolute, known))

    if _HAS_PATHLIB:

        def pytest_collect_file(self, file_path: Path, parent: Any) -> Any:
            return self._collect(file_path, parent)

    else:

        def pytest_collect_file(self, path: Any, parent: Any) -> Any:  # type: ignore[misc]
            return self._collect(Path(path), parent)

    def _collect(self, path: Path, parent: Any) -> Any:
        return _collector(path, parent) if _absolute(path) in self._known else None

    @pytest.hookimpl(tryfirst=True)
    def pytest_collection_modifyitems(self, session: pytest.Session, items: list[Any]) -> None:
        """Adds what pytest has not met, before -m and -k choose."""
        met = {_absolute(item.certificate) for item in items if isinstance(item, Replay)}
        for path in self._wanted:
            if _absolute(path) not in met:
                met.add(_absolute(path))
                items.extend(session.genitems(_collector(path, session)))


def _collector(path: Path, parent: Any) -> Any:
    root = parent.config.rootpath
    name = (path.relative_to(root) if path.is_relative_to(root) else path).as_posix()
    if _HAS_PATHLIB:
        return CertificateFile.from_parent(parent, path=path, nodeid=name)
    legacy_path = type(parent.fspath)
    return CertificateFile.from_parent(parent, fspath=legacy_path(path), nodeid=name)


class CertificateFile(pytest.File):
    def collect(self) -> Iterator[pytest.Item]:
        from .certificate.document import read_document

        item = Replay.from_parent(self, name="verify")
        item.certificate = self.path if _HAS_PATHLIB else Path(self.fspath)
        try:
            if "range" in read_document(item.certificate):
                item.add_marker("ziglin_range")
        except InputError:
            pass  # The test itself reports it.
        yield item


class Replay(pytest.Item):
    certificate: Path

    def runtest(self) -> None:
        from .api.verifying import verify

        try:
            result = verify(self.certificate, budget=self.config.getoption("ziglin_budget"))
            failure = "" if result else f"rejected at {result.reason}"
        except (InputError, OutOfTime) as error:
            failure = str(error)
        if failure:
            pytest.fail(failure, pytrace=False)

    def reportinfo(self) -> tuple[Path | str, int, str]:
        return str(self.certificate), 0, f"certificate {self.certificate.name}"
