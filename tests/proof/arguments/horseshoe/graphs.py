"""Two cycles, written as a graph."""

import math
from copy import deepcopy


def as_graph(witness):
    """For cycles that share only box 0. A box weighs exp(−h·T), for the time T to box 0."""
    graph = deepcopy(witness)
    links, weights = [[] for _ in graph["boxes"]], [1.0 for _ in graph["boxes"]]
    rate = 1.0001 * float(graph.get("entropy", 0))
    for cycle in graph.pop("cycles"):
        sources = [0, *(link["to"] for link in cycle[:-1])]
        for source, link in zip(sources, cycle, strict=True):
            links[source].append(link)
        for source, link in zip(sources[:0:-1], cycle[:0:-1], strict=True):
            time = sum(abs(complex(x.replace("i", "j"))) for x in link["vertices"].split())
            weights[source] = math.exp(-rate * (time + float(link["slack"]))) * weights[link["to"]]
    graph["links"] = links
    return graph | {"weights": [f"{x:.9g}" for x in weights]} if graph["real"] else graph
