"""Replays certificates as tests: `pytest --ziglin-certificates FOLDER`."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

import pytest

from .errors import InputError

_FOLDERS = pytest.StashKey[list[Path]]()


def pytest_addoption(parser: pytest.Parser) -> None:
    summary = "verify every .json file below this folder as a ziglin certificate"
    parser.addoption(
        "--ziglin-certificates", action="append", default=[], metavar="FOLDER", help=summary
    )
    parser.addini("ziglin_certificates", summary, type="paths")


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "ziglin_range: replays a certificate for a parameter range")
    named = [Path(name).resolve() for name in config.getoption("ziglin_certificates")]
    configured = [Path(name).resolve() for name in config.getini("ziglin_certificates")]
    for folder in named + configured:
        if not folder.is_dir():
            raise pytest.UsageError(f"ziglin certificates: {folder} is not a folder")
    config.stash[_FOLDERS] = named + configured
    explicit = config.args_source == pytest.Config.ArgsSource.ARGS
    for folder in named if explicit else named + configured:
        if not any(folder.is_relative_to(Path(arg).resolve()) for arg in config.args):
            config.args.append(str(folder))


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    folders = parent.config.stash[_FOLDERS]
    if file_path.suffix == ".json" and any(map(file_path.resolve().is_relative_to, folders)):
        return CertificateFile.from_parent(parent, path=file_path)
    return None


class CertificateFile(pytest.File):
    def collect(self) -> Iterator[pytest.Item]:
        from .certificate.document import read_document

        item = Replay.from_parent(self, name="verify")
        try:
            if "range" in read_document(self.path):
                item.add_marker("ziglin_range")
        except InputError:
            pass  # The test itself reports it.
        yield item


class Replay(pytest.Item):
    def runtest(self) -> None:
        from .api.verifying import verify

        try:
            result = verify(self.path)
            failure = "" if result else f"rejected at {result.reason}"
        except InputError as error:
            failure = str(error)
        if failure:
            pytest.fail(failure, pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, f"certificate {self.path.name}"
