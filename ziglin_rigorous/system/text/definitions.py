"""Which named sub-expressions a text needs, and in what order they can be read."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping

from ...errors import InputError
from .tokens import spelled_out, tokenize


class Definitions:
    def __init__(self, texts: Mapping[str, str], declared: Collection[str]) -> None:
        self.texts = texts
        self._spellings: dict[str, list[str]] = {}
        for name in declared:
            self._spellings.setdefault(spelled_out(name), []).append(name)
        self._mentions = {name: self._mentioned([text]) for name, text in texts.items()}
        self._in_order(texts)

    def needed_by(self, texts: Iterable[str]) -> list[str]:
        """In order of first mention, but each after those that it mentions."""
        return self._in_order(self._mentioned(texts)) if self.texts else []

    def reach(self, texts: Collection[str], name: str) -> bool:
        """Whether the texts mention this name, themselves or through a definition."""
        return name in self._mentioned(
            [*texts, *map(self.texts.__getitem__, self.needed_by(texts))]
        )

    def _mentioned(self, texts: Iterable[str]) -> list[str]:
        """The declared names that the parser may take a word for."""
        names: list[str] = []
        for word in dict.fromkeys(word for text in texts for word in _words(text)):
            spellings = self._spellings.get(spelled_out(word), [])
            names += [word] if word in spellings else spellings
        return names

    def _in_order(self, names: Iterable[str]) -> list[str]:
        done: dict[str, None] = {}

        def visit(name: str, path: list[str]) -> None:
            if name in path:
                circle = " → ".join([*path[path.index(name) :], name])
                raise InputError(
                    f"definitions: {circle} is circular. Write one of them in the variables and "
                    "the parameters alone; an implicit function cannot be a definition."
                )
            if name in self.texts and name not in done:
                for other in self._mentions[name]:
                    visit(other, [*path, name])
                done[name] = None

        for name in names:
            visit(name, [])
        return list(done)


def _words(text: str) -> list[str]:
    """Without the e of 2e-1. The parser, which knows the key, reports a text with no tokens."""
    try:
        return [token.text for token in tokenize(text) if token.kind == "name"]
    except InputError:
        return []
