"""y' = A(t) y, as a vector field in (t, y) with t' = 1."""

from __future__ import annotations

from ..exact.graph import Node
from .reader import Reader, Translation


def translate(reader: Reader) -> Translation:
    matrix = read_rows(reader, "matrix")
    names = [f"y[{k + 1}]" for k in range(len(matrix))]
    return linear_system(reader, matrix, names, [reader.graph.variable(name) for name in names])


def read_rows(reader: Reader, key: str) -> list[list[Node]]:
    return [
        [reader.parse(text, f"{key}, row {i}, entry {j}") for j, text in enumerate(row, 1)]
        for i, row in enumerate(reader.description[key], 1)
    ]


def linear_system(
    reader: Reader, matrix: list[list[Node]], names: list[str], unknowns: list[Node]
) -> Translation:
    graph, time = reader.graph, reader.description["time"]
    field = [graph.one, *(graph.dot(row, unknowns) for row in matrix)]
    return Translation("matrix", [time, *names], [reader.scope[time], *unknowns], field)
