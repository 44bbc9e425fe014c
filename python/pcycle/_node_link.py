"""Turns graphs and demands into node-link JSON, so that they are read by the same rules as files."""

from __future__ import annotations

import json
import math
import numbers
import re
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _core

if TYPE_CHECKING:
    import networkx
    import numpy.typing
    import pandas

File: TypeAlias = str | PathLike[str]
Record: TypeAlias = dict[str, Any]
Demands: TypeAlias = "Mapping[tuple[Any, Any], float] | list[Record] | pandas.DataFrame | numpy.typing.NDArray[Any]"
#: The user's own node objects, by the ids that stand for them. Nodes that are text are left out.
Labels: TypeAlias = Mapping[str, Hashable]

_NODE_KEYS = {"source", "target", "node"}
_NODE_LIST_KEYS = {"route", "ends", "nodes"}


def plain(value: object) -> Any:
    """What JSON can hold. Anything else becomes text, which a reader refuses where it needs a number."""
    if hasattr(value, "tolist"):  # NumPy's
        value = value.tolist()
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, numbers.Real) and math.isfinite(value):
        return float(value)
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    return [plain(item) for item in value] if isinstance(value, list | tuple) else str(value)


def is_missing(value: object) -> bool:
    """As pandas has it."""
    return type(value).__name__ == "NAType" or (isinstance(value, numbers.Real) and value != value)


def _attributes(data: Mapping[Any, Any]) -> Record:
    return {
        str(key): plain(value)
        for key, value in data.items()
        if not is_missing(value) and not (key == "capacity" and isinstance(value, float) and value == math.inf)
    }


def labelled(record: Record, labels: Labels) -> Record:
    """A copy, with the user's node objects in place of their ids."""

    def restored(key: str, value: Any) -> Any:
        if key in _NODE_LIST_KEYS:
            return [labels.get(node, node) for node in value]
        if key in _NODE_KEYS:
            return labels.get(value, value)
        if key == "shape":
            return [list(point) for point in value]
        return list(value) if isinstance(value, list) else value

    return {key: restored(key, value) for key, value in record.items()}


@dataclass
class Document:
    content: Record
    labels: Labels
    #: What a message calls each item of a list, where its number would mean nothing to the user.
    places: dict[str, list[str]] = field(default_factory=dict)

    @classmethod
    def of_graph(cls, graph: networkx.Graph) -> Document:
        labels: dict[str, Hashable] = {}
        for node in graph:
            if labels.setdefault(str(node), node) is not node:
                raise _core.InputError(f"the nodes {labels[str(node)]!r} and {node!r} are the same as text; rename one")
        edges = [(a, b, _attributes(data)) for a, b, data in graph.edges(data=True)]
        keys = [key for _, _, key in graph.edges(keys=True)] if graph.is_multigraph() else []
        if len({key for key in keys if isinstance(key, str)}) == len(edges):
            edges = [(a, b, {"id": key} | data) for (a, b, data), key in zip(edges, keys, strict=True)]
        content = {
            "name": str(graph.name or "network"),
            "directed": graph.is_directed(),
            "nodes": [_attributes(data) | {"id": str(node)} for node, data in graph.nodes(data=True)],
            "links": [data | {"source": str(a), "target": str(b)} for a, b, data in edges],
        }
        places = {"nodes": [f"node {node!r}" for node in graph], "links": [f"edge {edge[:2]!r}" for edge in edges]}
        return cls(content, {text: node for text, node in labels.items() if not isinstance(node, str)}, places)

    def set_demands(self, demands: Any) -> None:
        """Takes pairs, a network file's records, a pandas frame of those, a matrix, or TopoHub's nested mapping."""
        demands = self._without_matrix(demands)
        if hasattr(demands, "columns") and hasattr(demands, "to_dict"):
            is_labelled = any(name is not None for name in demands.index.names)
            demands = (demands.reset_index() if is_labelled else demands).to_dict("records")
        if isinstance(demands, list) and all(isinstance(record, Mapping) for record in demands):
            records = list(demands)
            self.places["demands"] = []
        elif hasattr(demands, "items"):
            pairs = list(demands.items())
            if all(isinstance(row, Mapping) for _, row in pairs):
                pairs = [((source, target), units) for source, row in pairs for target, units in row.items()]
            for pair, _ in pairs:
                if not isinstance(pair, tuple) or len(pair) != 2:
                    raise _core.InputError(f"demands: expected keys of the form (source, target), found {pair!r}")
            records = [{"source": source, "target": target, "units": units} for (source, target), units in pairs]
            self.places["demands"] = [f"demand {pair!r}" for pair, _ in pairs]
        else:
            raise TypeError(f"demands: expected {{(source, target): units}}, found {type(demands).__name__}")
        # Equal nodes may differ as text, as 1 and 1.0 do.
        ids = {node["id"]: node["id"] for node in self.content["nodes"]} | {n: id_ for id_, n in self.labels.items()}

        def id_of(node: Any) -> str:
            # Text may be a node's name, or another spelling. A number must not pass for one.
            if not isinstance(node, str) and node not in ids and str(node) not in ids:
                raise _core.InputError(f"demands: unknown node {node!r}")
            return str(ids.get(node, node))

        def with_ids(record: Mapping[str, Any]) -> Record:
            changed: Record = {key: id_of(record[key]) for key in _NODE_KEYS & record.keys()}
            if isinstance(record.get("route"), list | tuple):
                changed["route"] = [id_of(node) for node in record["route"]]
            return _attributes({**record, **changed})

        self.content["demands"] = [with_ids(record) for record in records]

    def _without_matrix(self, demands: Any) -> Any:
        """An array has the nodes in their order. A frame is a matrix if they head its rows and its columns."""
        nodes = [node["id"] for node in self.content["nodes"]]
        if hasattr(demands, "columns"):
            sources, targets = list(demands.index), list(demands.columns)
            if not targets or not {*map(str, sources), *map(str, targets)} <= set(nodes):
                return demands
            if type(demands.columns).__name__ == "RangeIndex" and demands.shape != (len(nodes),) * 2:
                raise _core.InputError(
                    f"demands: this frame has no headings, and the shape {demands.shape} for {len(nodes)} nodes; "
                    "name its columns 'source', 'target' and 'units', or give a whole matrix"
                )
            demands = demands.to_numpy()
        elif getattr(demands, "ndim", None) == 2:
            sources = targets = nodes
            if demands.shape != (len(nodes),) * 2:
                raise _core.InputError(f"demands: the matrix has the shape {demands.shape}, for {len(nodes)} nodes")
        else:
            return demands
        cells = {
            (source, target): units
            for source, row in zip(sources, demands.tolist(), strict=True)
            for target, units in zip(targets, row, strict=True)
            if not is_missing(units) and units != 0
        }
        pairs: dict[tuple[Any, Any], Any] = {}
        for (source, target), units in cells.items():
            if pairs.get((target, source)) != units:  # a symmetric matrix says each demand twice
                pairs[source, target] = units
        return pairs

    def read(
        self, demands_file: File | None, channel_rate: float | None, traffic_column: str
    ) -> tuple[_core.Network, list[str]]:
        try:
            network, notices = _core.fold_network(json.dumps(self.content), demands_file, channel_rate, traffic_column)
        except _core.InputError as error:
            raise _core.InputError(self._with_places(str(error))) from None
        return network, [self._with_places(notice) for notice in notices]

    def _with_places(self, message: str) -> str:
        def place(found: re.Match[str]) -> str:
            names, number = self.places.get(found[1], []), int(found[2])
            return names[number] + (", " if found[3] else "") if number < len(names) else found[0]

        return re.sub(r"(?<!')\b(nodes|links|demands)\[(\d+)\](\.?)", place, message)
