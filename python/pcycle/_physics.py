"""The signal quality of a plan, from GNPy. Nothing else in the package needs it."""

from __future__ import annotations

import json
import math
from collections import Counter
from copy import deepcopy
from itertools import pairwise
from pathlib import Path
from typing import Any

from . import _core
from ._node_link import File, Record, labelled
from ._notice import warn
from ._plan import Plan, as_plan


def signal_quality(
    plan: Plan | File, *, network: File | None = None, equipment: File | None = None, osnr_db: float | None = None
) -> list[Record]:
    """GNPy's GSNR for each transparent stretch of every route and restoration path, the least margin first.

    `network` and `equipment` are GNPy's files. Without them, GNPy builds spans from the links' lengths, with its own
    example equipment. Each stretch carries the equipment's whole reference spectrum. Its worst channel, in the worse
    direction, must reach `osnr_db` plus the equipment's system margin. By default that is the least that a
    transceiver at the reference baud rate needs. Stretches that fail are also warned of.

    Needs the extra `pcycle[gnpy]`.
    """
    try:
        from gnpy.core import exceptions
    except ImportError as error:
        raise ImportError("signal_quality needs GNPy: pip install 'pcycle[gnpy]'") from error
    plan = as_plan(plan)
    rows: list[Record] = json.loads(plan._core.records("transparent_paths"))
    refusals = (exceptions.ConfigurationError, exceptions.ParametersError, exceptions.SpectrumError, OSError)
    try:
        model = _Model(json.loads(plan._core.records("link_bill")), network, equipment)
        ours, theirs = 50 / 2 ** ((plan.wavelengths > 96) + (plan.wavelengths > 192)), model.reference.spacing / 1e9
        if not math.isclose(ours, theirs):
            warn([f"the plan's channels are {ours:g} GHz apart, but GNPy's equipment has them {theirs:g} GHz apart"])
        needed = model.least_osnr() if osnr_db is None else osnr_db
        for row in rows:
            ways = [(row["nodes"], row["links"]), (row["nodes"][::-1], row["links"][::-1])]
            # Spans that are built from the lengths are alike both ways.
            worst, mean = min(model.gsnr(*way) for way in ways[: 1 if network is None else 2])
            margin = worst - needed - model.reference.sys_margins
            row.update(gsnr_db=worst, mean_gsnr_db=mean, margin_db=margin, passes=margin >= 0)
    except refusals as error:
        raise _core.InputError(f"GNPy, with {equipment or 'its example equipment'}: {error}") from error
    rows.sort(key=lambda row: row["margin_db"])
    if failing := sum(not row["passes"] for row in rows):
        worst_row = f"{' > '.join(rows[0]['nodes'])}, by {-rows[0]['margin_db']:.1f} dB"
        warn([f"{failing} of {len(rows)} stretches fail; the worst is {worst_row}"])
    return [labelled(row, plan._labels) for row in rows]


def _topology_from_lengths(links: list[Record], fibre: str) -> Record:
    nodes = dict.fromkeys(link[end] for link in links for end in ("source", "target"))
    elements: list[Record] = [{"uid": node, "type": "Roadm"} for node in nodes]
    connections = []
    for link in links:
        if (km := link["length_km"]) is None:
            raise _core.InputError(f"link {link['link']!r} has no length; give it length_km, or give GNPy's network")
        for start, end in [(link["source"], link["target"]), (link["target"], link["source"])]:
            uid = f"fibre {link['link']} from {start}"
            params = {"length": max(km, 0.001), "length_units": "km", "loss_coef": 0.2, "con_in": None, "con_out": None}
            elements.append({"uid": uid, "type": "Fiber", "type_variety": fibre, "params": params})
            connections += [{"from_node": start, "to_node": uid}, {"from_node": uid, "to_node": end}]
    return {"elements": elements, "connections": connections}


def _read_topology(path: Path) -> Record:
    from gnpy.tools import convert, convert_legacy_yang

    if path.suffix.lower() in (".xls", ".xlsx"):
        return dict(convert.xls_to_json_data(path))
    try:
        content = json.loads(path.read_text(encoding="utf-8-sig"))
        content.pop("metadata", None)  # GNPy refuses it, even in its own examples
        return dict(convert_legacy_yang.yang_to_legacy(content))
    except Exception as error:  # libyang has errors of its own
        raise _core.InputError(f"{path}: GNPy cannot read this network: {error}") from error


def _add_transceivers(topology: Record) -> None:
    """To each ROADM that has none."""
    kinds = {element["uid"]: element["type"] for element in topology["elements"]}
    hops = {(hop["from_node"], hop["to_node"]) for hop in topology["connections"]}
    served = {end for start, end in hops if kinds.get(start) == "Transceiver" and (end, start) in hops}
    for roadm in [uid for uid, kind in kinds.items() if kind == "Roadm" and uid not in served]:
        uid = f"transceiver at {roadm}"
        topology["elements"].append({"uid": uid, "type": "Transceiver"})
        topology["connections"] += [{"from_node": uid, "to_node": roadm}, {"from_node": roadm, "to_node": uid}]


class _Model:
    """A network as GNPy has designed it, with its amplifiers."""

    def __init__(self, links: list[Record], topology_file: File | None, equipment_file: File | None) -> None:
        import gnpy
        from gnpy.tools import json_io, worker_utils

        example = Path(gnpy.__file__).parent / "example-data/eqpt_config.json"
        self.equipment = json_io.load_equipment(example if equipment_file is None else Path(equipment_file))
        self.reference = self.equipment["SI"]["default"]
        self.lengths = {link["link"]: link["length_km"] for link in links}
        if topology_file is None:
            fibres = list(self.equipment["Fiber"])
            topology = _topology_from_lengths(links, "SSMF" if "SSMF" in fibres else fibres[0])
        else:
            topology = _read_topology(Path(topology_file))
        _add_transceivers(topology)
        graph = json_io.network_from_json(topology, self.equipment)
        self.graph, self.request, _ = worker_utils.designed_network(self.equipment, graph)
        roadms = [element for element in self.graph if _kind(element) == "Roadm"]
        cities = Counter(roadm.location.city for roadm in roadms)
        self.roadms = {roadm.location.city: roadm for roadm in roadms if cities[roadm.location.city] == 1}
        self.roadms |= {roadm.uid: roadm for roadm in roadms}

    def least_osnr(self) -> float:
        modes = [mode for transceiver in self.equipment["Transceiver"].values() for mode in transceiver.mode]
        needs = [mode["OSNR"] for mode in modes if mode["baud_rate"] == self.reference.baud_rate]
        if not needs:
            raise _core.InputError("the equipment has no transceiver at its reference baud rate; give osnr_db")
        return float(min(needs))

    def gsnr(self, nodes: list[str], links: list[str]) -> tuple[float, float]:
        """Of the worst channel, and on average, in 0.1 nm."""
        from gnpy.topology.request import propagate

        path = [self._transceiver(nodes[0]), self._roadm(nodes[0])]
        for (start, end), link in zip(pairwise(nodes), links, strict=True):
            path += self._line(start, end, link)
        path = deepcopy([*path, self._transceiver(nodes[-1])])
        propagate(path, self.request, self.equipment)
        return float(path[-1].snr_01nm.min()), float(path[-1].snr_01nm.mean())

    def _roadm(self, node: str) -> Any:
        if node not in self.roadms:
            raise _core.InputError(f"GNPy's network has no ROADM whose uid or city is {node!r}")
        return self.roadms[node]

    def _transceiver(self, node: str) -> Any:
        return next(element for element in self.graph[self._roadm(node)] if _kind(element) == "Transceiver")

    def _line(self, start: str, end: str, link: str) -> list[Any]:
        """Up to the next ROADM. Of parallel lines, that whose length is nearest to the link's."""
        lines: list[tuple[float, int, list[Any]]] = []
        for first in self.graph[self._roadm(start)]:
            line = [first]
            while _kind(line[-1]) not in ("Roadm", "Transceiver") and len(self.graph[line[-1]]) == 1:
                line += self.graph[line[-1]]
            if line[-1] is self._roadm(end):
                km = sum(element.params.length for element in line if _kind(element).endswith("Fiber")) / 1000
                lines.append((abs(km - (self.lengths[link] or km)), len(lines), line))
        if not lines:
            raise _core.InputError(f"GNPy's network has no line from {start!r} to {end!r}, for link {link!r}")
        return min(lines)[2]


def _kind(element: object) -> str:
    return type(element).__name__
