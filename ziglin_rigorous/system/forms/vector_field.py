"""A vector field, component by component."""

from __future__ import annotations

from .reader import Reader, Translation


def translate(reader: Reader) -> Translation:
    names = reader.description["variables"]
    variables = reader.declare(names)
    texts = zip(names, reader.description["vector_field"], strict=True)
    field = [reader.parse(text, f"vector_field, entry for {name}") for name, text in texts]
    return Translation("vector_field", names, variables, field)
