"""Draws a list of services for a network, as an operator might have sold them."""

import random
from typing import Any

import networkx

MS_A_KM = 0.0049
#: Half the services are of 100G.
RATES = [100, 100, 100, 400, 400, 800]


def with_services(network: dict[str, Any], count: int, seed: int = 1) -> dict[str, Any]:
    """All are whole, and on their shortest routes. A tenth are unprotected, and a third have a latency limit."""
    graph = networkx.Graph()
    graph.add_weighted_edges_from((link["source"], link["target"], link["length_km"]) for link in network["links"])
    draw = random.Random(seed)
    services = []
    for number in range(1, count + 1):
        source, target = draw.sample(sorted(graph), 2)
        route, gbps = networkx.shortest_path(graph, source, target, "weight"), draw.choice(RATES)
        service = {"id": f"S{number}", "source": source, "target": target, "gbps": gbps, "whole": True, "route": route}
        if draw.random() < 0.1:
            service["protected"] = False
        elif draw.random() < 0.37:
            service["max_latency_ms"] = round(1.3 * MS_A_KM * _least_worst_km(graph, route), 2)
        services.append(service)
    return network | {"demands": services}


def _least_worst_km(graph: networkx.Graph, route: list[Any]) -> float:
    """The longest that the route gets if each link and node of it is bypassed on the shortest path."""
    added = []
    for hops in (1, 2):
        for start in range(len(route) - hops):
            cut = route[start : start + hops + 1]
            rest = networkx.restricted_view(graph, cut[1:-1], [(cut[0], cut[1])] if hops == 1 else [])
            bypass = networkx.shortest_path_length(rest, cut[0], cut[-1], "weight")
            added.append(bypass - networkx.path_weight(graph, cut, "weight"))
    return float(networkx.path_weight(graph, route, "weight") + max(added))
