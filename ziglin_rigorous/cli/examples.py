"""`ziglin examples`."""

from __future__ import annotations

import argparse

from ..api.system import example_names, example_path
from ..system.text.source import read_system
from .output import Output


def run(options: argparse.Namespace) -> Output:
    if options.name is not None:
        text = example_path(options.name).read_text(encoding="utf-8")
        return Output(text.rstrip(), {"name": options.name, "text": text}, is_file=True)
    titles = {name: read_system(example_path(name))["name"] for name in example_names()}
    width = max(map(len, titles))
    lines = [f"{name:{width}}  {title}" for name, title in titles.items()]
    return Output("\n".join(lines), {"examples": titles})
