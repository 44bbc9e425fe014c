"""The text of a network with any number of links, in several formats."""

import json
from collections.abc import Callable

NODES = [f"Exchange-{number:05}" for number in range(5000)]


def ends(count: int) -> list[tuple[str, str]]:
    return [(NODES[i % len(NODES)], NODES[(i + 1 + i // len(NODES)) % len(NODES)]) for i in range(count)]


def node_link(count: int) -> str:
    links = [{"source": a, "target": b, "length_km": 123.456} for a, b in ends(count)]
    return json.dumps({"nodes": [{"id": node} for node in NODES], "links": links})


def sndlib(count: int) -> str:
    links = "".join(f"L{i} ( {a} {b} ) 0.00 0.00 0.00 0.00 ( 40.00 100.00 )\n" for i, (a, b) in enumerate(ends(count)))
    return "NODES (\n" + "\n".join(NODES) + f"\n)\nLINKS (\n{links})\n"


def gml(count: int) -> str:
    links = "".join(f'edge [ source "{a}" target "{b}" length 123.456 ]\n' for a, b in ends(count))
    return "graph [\n" + "".join(f'node [ id "{node}" ]\n' for node in NODES) + links + "]\n"


def graphml(count: int) -> str:
    links = "".join(f'<edge source="{a}" target="{b}"/>\n' for a, b in ends(count))
    return "<graphml><graph>" + "".join(f'<node id="{node}"/>\n' for node in NODES) + links + "</graph></graphml>"


def link_list(count: int) -> str:
    return "source,target,length_km\n" + "".join(f"{a},{b},123.456\n" for a, b in ends(count))


WRITERS: dict[str, Callable[[int], str]] = {
    "node-link JSON": node_link,
    "SNDlib native": sndlib,
    "GML": gml,
    "GraphML": graphml,
    "CSV": link_list,
}
