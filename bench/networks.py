"""The networks that the benchmarks run on."""

import json
from typing import Any

import topohub
from running import ROOT


def topology(name: str) -> dict[str, Any]:
    """An example, one of TopoHub's keys, or `wheel/N`: a ring of N nodes with a hub. It has no demands."""
    if name.startswith("wheel/"):
        rim = range(int(name.removeprefix("wheel/")))
        ends = [(node, other) for node in rim for other in ((node + 1) % len(rim), len(rim))]
        return {
            "nodes": [{"id": node} for node in range(len(rim) + 1)],
            "links": [{"source": a, "target": b} for a, b in ends],
        }
    if "/" not in name:
        example = json.loads((ROOT / f"examples/{name}.json").read_text())
        return {"nodes": example["nodes"], "links": example["links"]}
    graph = topohub.get(name)
    links = [
        {"source": link["source"], "target": link["target"], "length_km": link["dist"]}
        for link in graph.get("edges") or graph["links"]
    ]
    return {"nodes": [{"id": node["id"]} for node in graph["nodes"]], "links": links}
