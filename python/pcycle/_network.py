"""Networks, from files and from NetworkX."""

from __future__ import annotations

import json
from collections.abc import Iterable
from functools import cached_property
from numbers import Real
from os import PathLike, fspath
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _core
from ._node_link import Demands, Document, File, Labels, Record, labelled
from ._notice import warn
from ._rate import gbps_in

if TYPE_CHECKING:
    import networkx


class Network:
    """An undirected multigraph with its traffic. It never changes. `read` and `from_networkx` make one."""

    def __init__(
        self, _network: _core.Network, _labels: Labels, _notices: Iterable[str] = (), _gbps: float | None = None
    ) -> None:
        if not isinstance(_network, _core.Network):
            raise TypeError("make a network with pcycle.read or pcycle.Network.from_networkx")
        self._core, self._labels, self._notices = _network, _labels, tuple(_notices)
        #: What a unit of its demands carries, if that is known.
        self._gbps = _gbps

    @classmethod
    def from_networkx(
        cls,
        graph: networkx.Graph,
        demands: Demands | File | None = None,
        *,
        channel_rate: float | None = None,
        traffic_column: str | None = None,
    ) -> Network:
        """Attributes have the names of a network file's keys. Demands default to `graph.graph["demands"]`."""
        if not graph:
            raise _core.InputError("the graph has no nodes")
        demands = graph.graph.get("demands", {}) if demands is None else demands
        return _from_document(Document.of_graph(graph), demands, channel_rate, traffic_column)

    @property
    def name(self) -> str:
        return self._core.name

    @property
    def notices(self) -> tuple[str, ...]:
        """All that was folded, rounded or dropped on the way in."""
        return self._notices

    @property
    def nodes(self) -> list[Any]:
        return [self._labels.get(node["id"], node["id"]) for node in self._content["nodes"]]

    @property
    def links(self) -> list[Record]:
        """Records with the keys of a network file."""
        return [labelled(link, self._labels) for link in self._content["links"]]

    @property
    def demands(self) -> list[Record]:
        """Records with the keys of a network file."""
        return [labelled(demand, self._labels) for demand in self._content["demands"]]

    def with_demands(
        self, demands: Demands | File, *, channel_rate: float | None = None, traffic_column: str | None = None
    ) -> Network:
        """The same nodes and links, with `{(source, target): units}`, records like `demands`, or those of a file."""
        document = Document(self._content | {"demands": []}, self._labels)
        return _from_document(document, demands, channel_rate, traffic_column, self._notices)

    def with_traffic(self, traffic: str, seed: int = 1) -> Network:
        """The same nodes and links, with traffic such as "uniform:1:20" between all pairs."""
        if not isinstance(traffic, str):
            raise TypeError(f"traffic: expected text such as 'uniform:1:20', found {traffic!r}")
        return Network(self._core.with_traffic(traffic, _core.Options({"seed": seed})), self._labels, self._notices)

    def shared_ducts(self, *, within_m: float = 50, along_km: float = 1) -> dict[str, list[str]]:
        """The links whose routes stay within `within_m` metres for `along_km` km, as groups that `srlg=` takes."""
        groups = _core.shared_ducts(self._core, _number("within_m", within_m), _number("along_km", along_km))
        return {name: [self._content["links"][place]["id"] for place in places] for name, places in groups}

    def to_networkx(self) -> networkx.MultiGraph:
        """Its edges' keys are the links' ids, and its demands, if any, are in `graph["demands"]`.

        An edge has no direction, so its `shape` includes its two ends.
        """
        import networkx

        graph = networkx.MultiGraph(name=self.name)
        if self._core.has_demands:
            graph.graph["demands"] = self.demands
        for node, record in zip(self.nodes, self._content["nodes"], strict=True):
            graph.add_node(node, **{key: value for key, value in record.items() if key != "id"})
        for link in self.links:
            if "shape" in link:
                first, last = ([graph.nodes[link[end]][key] for key in ("lon", "lat")] for end in ("source", "target"))
                link["shape"] = [first, *link["shape"], last]
            graph.add_edge(link.pop("source"), link.pop("target"), link["id"], **link)
        return graph

    def save(self, path: File) -> None:
        """Writes the network file, or GraphML without the demands if the name ends in .graphml."""
        graphml = fspath(path).lower().endswith(".graphml")
        _core.write(path, self._core.to_graphml() if graphml else self._core.to_json())

    @cached_property
    def _content(self) -> Record:
        return dict(json.loads(self._core.to_json()))

    def __getstate__(self) -> tuple[str, Labels, tuple[str, ...], float | None]:
        return self._core.to_json(), self._labels, self._notices, self._gbps

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        text, self._labels, self._notices, self._gbps = (*state, None)[:4]  # older pickles have no rate
        self._core = _core.parse_network(text)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Network) and self._core.to_json() == other._core.to_json()

    def __hash__(self) -> int:
        return hash(self._core.to_json())

    def __repr__(self) -> str:
        return f"<pcycle.Network {self.name!r}: {self._core.size}>"


NetworkLike: TypeAlias = "Network | networkx.Graph | File"


def read(
    path: File,
    *,
    demands: File | None = None,
    channel_rate: float | None = None,
    format: str | None = None,
    nodes: File | None = None,
    traffic_column: str | None = None,
    snap_km: float = 0.5,
) -> Network:
    """Reads a network in any supported format, told from its content unless `format` names it.

    `demands` is a file to take the demands from, and `nodes` a table or a map of the sites, for a file of links.
    `traffic_column` names the column that holds the traffic. `channel_rate` is the traffic that one channel carries.
    In a map, a line that does not name its ends joins the nearest sites within `snap_km`.
    """
    for file in [path, *(other for other in (demands, nodes) if other is not None)]:
        if not isinstance(file, str | PathLike):
            raise TypeError(f"expected the path of a file, found {type(file).__name__}")
    rate, column = _checked(channel_rate), _heading(traffic_column)
    network, notices = _core.read_network(path, format or "", demands, rate, nodes, column, _number("snap_km", snap_km))
    others = tuple(f"{other}: " for other in (demands, nodes) if other is not None)
    warn(notice if notice.startswith(others) else f"{path}: {notice}" for notice in notices)
    return Network(network, {}, notices, gbps_in(notices))


def as_network(
    given: Any,
    demands: Demands | File | None = None,
    traffic: str | None = None,
    channel_rate: float | None = None,
    nodes: File | None = None,
    traffic_column: str | None = None,
) -> Network:
    """`traffic` is not applied here, but the network's own demands need not be valid if it is given."""
    if demands is not None and traffic is not None:
        raise _core.InputError("give demands or traffic, not both")
    options = [("channel_rate", channel_rate), ("traffic_column", traffic_column)]
    about_demands = next((name for name, value in options if value is not None), None)
    if about_demands and traffic is not None:
        raise _core.InputError(f"traffic draws whole channels, so {about_demands} does not apply")
    if isinstance(given, str | PathLike):
        if demands is None or isinstance(demands, str | PathLike):
            return read(given, demands=demands, channel_rate=channel_rate, nodes=nodes, traffic_column=traffic_column)
        given = read(given, nodes=nodes)
    elif nodes is not None:
        raise _core.InputError("nodes gives the sites of a link list in a file; this network has its nodes already")
    if isinstance(given, Network):
        if demands is not None:
            return given.with_demands(demands, channel_rate=channel_rate, traffic_column=traffic_column)
        if about_demands:
            raise _core.InputError(f"a Network's demands are channels already; give {about_demands} to pcycle.read")
        return given
    import networkx

    if not isinstance(given, networkx.Graph):
        raise TypeError(f"expected a pcycle.Network, a NetworkX graph or a path, found {type(given).__name__}")
    demands = demands if traffic is None else {}
    return Network.from_networkx(given, demands, channel_rate=channel_rate, traffic_column=traffic_column)


def _number(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise _core.InputError(f"{name}: expected a number, found {value!r}")
    return float(value)


def _checked(channel_rate: float | None) -> float | None:
    return None if channel_rate is None else _number("channel_rate", channel_rate)


def _heading(traffic_column: str | None) -> str:
    if not isinstance(traffic_column, str | None) or traffic_column == "":
        raise _core.InputError(f"traffic_column: expected the heading of a column, found {traffic_column!r}")
    return traffic_column or ""


def _from_document(
    document: Document,
    demands: Demands | File,
    channel_rate: float | None,
    traffic_column: str | None,
    earlier: tuple[str, ...] = (),
) -> Network:
    file = None
    if isinstance(demands, str | PathLike):
        file = demands
    else:
        document.set_demands(demands)
    network, notices = document.read(file, _checked(channel_rate), _heading(traffic_column))
    warn(notices)
    return Network(network, document.labels, [*earlier, *notices], gbps_in(notices))
