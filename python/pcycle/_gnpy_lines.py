"""Has GNPy design a network's amplifiers, and finds in it the elements that each link of a plan stands for."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, TypeAlias

from gnpy.core.elements import Edfa, Fiber, Fused, RamanFiber, Roadm, Transceiver
from gnpy.core.exceptions import ConfigurationError
from gnpy.tools import json_io, worker_utils
from gnpy.topology.spectrum_assignment import DEFAULT_GUARDBAND, find_network_freq_range

from . import _core
from ._gnpy_files import Files
from ._node_link import Record

#: GNPy's elements, in the order that the light passes them.
Elements: TypeAlias = list[Any]


@dataclass(frozen=True)
class _Line:
    """One way from a ROADM to the next, as the file has it. GNPy's design then splits fibres and adds amplifiers."""

    start: str
    end: str
    uids: tuple[str, ...]
    km: float


@dataclass(frozen=True)
class _Pair:
    """Opposite lines, which make a link."""

    there: _Line
    back: _Line

    @property
    def km(self) -> float:
        return max(self.there.km, self.back.km)

    @property
    def uids(self) -> tuple[str, ...]:
        return self.there.uids + self.back.uids


class Lines:
    def __init__(self, files: Files, links: list[Record]) -> None:
        self.notices: list[str] = []
        given = files.topology()
        self._from_lengths = given is None
        self._links = links
        with files.blaming_all("design the network"):
            topology = given or _topology_from_lengths(links, list(files.equipment["Fiber"]))
            _add_transceivers(topology)
            _check_raman_connectors(topology)
            #: As a file for GNPy would have it, before the design.
            self.topology = topology
            self._graph = json_io.network_from_json(deepcopy(topology), files.equipment)
            pumped = [element for element in self._graph if isinstance(element, RamanFiber)]
            if pumped:
                files.require_raman(pumped[0].uid)
            self._lines = [_as_line(elements) for elements in _walk_lines(self._graph)]
            #: GNPy's request for the reference channels, those of the equipment's SI.
            self.reference = _design(self._graph, files.equipment, pumped)
            self._designed = _designed_lines(self._graph, self._lines)
        self.notices += [
            f"GNPy split the RamanFiber {fibre.uid!r} into spans without pumps, since it exceeds the Span's max_length"
            for fibre in pumped
            if fibre not in self._graph
        ]
        roadms = [element for element in self._graph if isinstance(element, Roadm)]
        cities = [(roadm.location.city or "").strip() for roadm in roadms]
        uses = Counter(cities)
        self._roadms = {city: roadm for city, roadm in zip(cities, roadms, strict=True) if uses[city] == 1}
        self._roadms |= {roadm.uid: roadm for roadm in roadms}
        self._pairs: dict[str, _Pair] = {}

    @cached_property
    def assignable(self) -> tuple[float, float]:
        """The band in which GNPy assigns spectrum, in Hz."""
        low, high = find_network_freq_range(self._graph)
        return low + DEFAULT_GUARDBAND, high - DEFAULT_GUARDBAND

    def paths(self, nodes: list[str], links: list[str]) -> list[Elements]:
        """From transceiver to transceiver, for each direction that may differ."""
        there = self._path(nodes, links)
        return [there] if self._from_lengths else [there, self._path(nodes[::-1], links[::-1])]

    def _path(self, nodes: list[str], links: list[str]) -> Elements:
        path = [self._transceiver(nodes[0]), self._roadm(nodes[0])]
        for (start, end), link in zip(pairwise(nodes), links, strict=True):
            if link not in self._pairs:
                self._match(start, end)
            pair = self._pairs[link]
            path += self._designed[pair.there if pair.there.start == self._roadm(start).uid else pair.back][1:]
        return [*path, self._transceiver(nodes[-1])]

    def _roadm(self, node: str) -> Any:
        if node not in self._roadms:
            raise _core.InputError(f"GNPy's network has no ROADM whose uid or city is {node!r}")
        return self._roadms[node]

    def _transceiver(self, node: str) -> Any:
        roadm = self._roadm(node)
        return next(end for end in self._graph[roadm] if isinstance(end, Transceiver) and roadm in self._graph[end])

    def _match(self, start: str, end: str) -> None:
        """Gives each link between two nodes a pair of lines of its own: by name, or else by length and order."""
        ends = {self._roadm(start).uid, self._roadm(end).uid}
        pairs = _opposite_pairs([line for line in self._lines if {line.start, line.end} == ends])
        links = {row["link"]: row["length_km"] for row in self._links if {row["source"], row["target"]} == {start, end}}
        if len(pairs) < len(links):
            found = f"only {len(pairs)}" if pairs else "no"
            raise _core.InputError(
                f"GNPy's network has {found} {'lines' if len(pairs) > 1 else 'line'} each way between {start!r} and "
                f"{end!r}, and the plan needs one for each of its links there: {', '.join(map(repr, links))}"
            )
        for link in list(links):
            uid = _fibre_uid(link, start) if self._from_lengths else link
            if named := next((pair for pair in pairs if uid in pair.uids), None):
                self._pairs[link] = named
                pairs.remove(named)
                del links[link]
        for link, pair in _by_length(links, pairs).items():
            self._pairs[link] = pair
            if sum(other.km == pair.km or None in links.values() for other in pairs) > 1:
                firsts = " and ".join(map(repr, pair.there.uids[:1] + pair.back.uids[:1])) or "no fibre"
                self.notices.append(
                    f"length does not tell the lines between {start!r} and {end!r} apart, so by the order of the "
                    f"files link {link!r} is that with {firsts}"
                )


def _check_raman_connectors(topology: Record) -> None:
    """GNPy needs this loss for the pumps before it fills in the defaults, and fails without naming it."""
    for element in topology["elements"]:
        pumped = element["type"] == "RamanFiber" and element.get("operational")
        if pumped and element.get("params", {}).get("con_out") is None:
            raise ValueError(f"the RamanFiber {element['uid']!r} needs con_out")


def _design(graph: Any, equipment: Record, pumped: Elements) -> Any:
    try:
        return worker_utils.designed_network(equipment, graph)[1]
    except ConfigurationError as error:
        if "matching the design bands" not in str(error):
            raise
        band = equipment["SI"]["default"]
        raise ValueError(
            "no amplifier that it may choose covers the band to design for, by default that of the equipment's SI, "
            f"{band.f_min / 1e12:g} to {band.f_max / 1e12:g} THz; narrow that band, allow such an amplifier, "
            f"or give a network that names its amplifiers ({error})"
        ) from error
    except TypeError as error:
        # GNPy derives a span's power from its loss, and a pumped span's loss from its power.
        for fibre in (fibre for fibre in pumped if fibre in graph):
            before = fibre
            while isinstance(before, Fiber | Fused):
                before = next(graph.predecessors(before), None)
            if isinstance(before, Edfa) and before.operational.delta_p is None:
                raise ValueError(f"the RamanFiber {fibre.uid!r} needs an amplifier with delta_p before it") from error
        raise


def _walk_lines(graph: Any) -> Iterator[Elements]:
    """Each way from a ROADM to the next, with both, in the order of the file's elements."""
    place = {element: index for index, element in enumerate(graph)}
    for roadm in (element for element in graph if isinstance(element, Roadm)):
        for first in sorted(graph[roadm], key=place.__getitem__):
            line = [roadm, first]
            while not isinstance(line[-1], Roadm | Transceiver) and graph[line[-1]]:
                following, *others = graph[line[-1]]
                if others or (following in line and following is not roadm):
                    raise ValueError(f"the line {'splits' if others else 'loops'} at {line[-1].uid!r}, outside a ROADM")
                line.append(following)
            if isinstance(line[-1], Roadm):
                yield line


def _as_line(elements: Elements) -> _Line:
    start, *between, end = elements
    metres = sum(element.params.length for element in between if isinstance(element, Fiber))
    return _Line(start.uid, end.uid, tuple(element.uid for element in between), round(metres / 1000, 6))


def _designed_lines(graph: Any, lines: list[_Line]) -> dict[_Line, Elements]:
    """What GNPy's design made of each line. The spans of a fibre that it splits keep that fibre's uid as a stem."""
    owners = {uid: line for line in lines for uid in line.uids}
    designed = {}
    for elements in _walk_lines(graph):
        uids = (uid for element in elements for uid in (element.uid, re.sub(r"_\(\d+/\d+\)$", "", element.uid)))
        without_fibre = _Line(elements[0].uid, elements[-1].uid, (), 0)
        designed[next((owners[uid] for uid in uids if uid in owners), without_fibre)] = elements
    return designed


def _opposite_pairs(lines: list[_Line]) -> list[_Pair]:
    """Of the lines between two ROADMs. As in pcycle's reader, those of equal length pair first, and then the rest."""
    ways: dict[bool, list[_Line]] = defaultdict(list)
    for line in lines:
        ways[line.start == lines[0].start].append(line)
    backs: dict[_Line, _Line] = {}
    for any_length in (False, True):
        for there in ways[True]:
            free = [back for back in ways[False] if back not in backs.values() and (any_length or back.km == there.km)]
            if free and there not in backs:
                backs[there] = free[0]
    return [_Pair(there, backs[there]) for there in ways[True] if there in backs]


def _by_length(links: dict[str, float | None], pairs: list[_Pair]) -> dict[str, _Pair]:
    """The shortest link gets the shortest of the lines that are nearest in length. Ties keep their order."""
    lengths = {link: round(km, 6) for link, km in links.items() if km is not None}
    if len(lengths) < len(links):
        return dict(zip(links, pairs, strict=False))
    unused = list(pairs)
    for km in lengths.values():
        distances = [abs(pair.km - km) for pair in unused]
        del unused[distances.index(min(distances))]
    used = sorted((pair for pair in pairs if pair not in unused), key=lambda pair: pair.km)
    return dict(zip(sorted(lengths, key=lengths.__getitem__), used, strict=True))


def _fibre_uid(link: str, start: str) -> str:
    return f"fibre {link} from {start}"


def _topology_from_lengths(links: list[Record], fibres: list[str]) -> Record:
    variety = "SSMF" if "SSMF" in fibres else fibres[0]
    nodes = dict.fromkeys(link[end] for link in links for end in ("source", "target"))
    elements: list[Record] = [{"uid": node, "type": "Roadm"} for node in nodes]
    connections = []
    for link in links:
        if (km := link["length_km"]) is None:
            raise _core.InputError(f"link {link['link']!r} has no length; give it length_km, or give GNPy's network")
        for start, end in [(link["source"], link["target"]), (link["target"], link["source"])]:
            uid = _fibre_uid(link["link"], start)
            params = {"length": max(km, 0.001), "length_units": "km", "loss_coef": 0.2, "con_in": None, "con_out": None}
            elements.append({"uid": uid, "type": "Fiber", "type_variety": variety, "params": params})
            connections += [{"from_node": start, "to_node": uid}, {"from_node": uid, "to_node": end}]
    return {"elements": elements, "connections": connections}


def _add_transceivers(topology: Record) -> None:
    """To each ROADM that has none."""
    kinds = {element["uid"]: element["type"] for element in topology["elements"]}
    hops = {(hop["from_node"], hop["to_node"]) for hop in topology["connections"]}
    served = {end for start, end in hops if kinds.get(start) == "Transceiver" and (end, start) in hops}
    for roadm in [uid for uid, kind in kinds.items() if kind == "Roadm" and uid not in served]:
        uid = f"transceiver at {roadm}"
        topology["elements"].append({"uid": uid, "type": "Transceiver"})
        topology["connections"] += [{"from_node": uid, "to_node": roadm}, {"from_node": roadm, "to_node": uid}]
