"""Turns graphs and demands into node-link JSON, so that they are read by the same rules as files."""

from __future__ import annotations

import json
import math
import numbers
import re
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _core

if TYPE_CHECKING:
    import networkx

File: TypeAlias = str | PathLike[str]
Record: TypeAlias = dict[str, Any]
Demands: TypeAlias = Mapping[tuple[Any, Any], float]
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


def labelled(record: Record, labels: Labels) -> Record:
    """A copy, with the user's node objects in place of their ids."""

    def restored(key: str, value: Any) -> Any:
        if key in _NODE_LIST_KEYS:
            return [labels.get(node, node) for node in value]
        if key in _NODE_KEYS:
            return labels.get(value, value)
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
        edges = list(graph.edges(data=True))
        content = {
            "name": str(graph.name or "network"),
            "directed": graph.is_directed(),
            "nodes": [plain(data) | {"id": str(node)} for node, data in graph.nodes(data=True)],
            "links": [plain(data) | {"source": str(a), "target": str(b)} for a, b, data in edges],
        }
        places = {"nodes": [f"node {node!r}" for node in graph], "links": [f"edge {edge[:2]!r}" for edge in edges]}
        return cls(content, {text: node for text, node in labels.items() if not isinstance(node, str)}, places)

    def set_demands(self, demands: Demands) -> None:
        if not hasattr(demands, "items"):
            raise TypeError(f"demands: expected {{(source, target): units}} or a file, found {type(demands).__name__}")
        # Equal nodes may differ as text, as 1 and 1.0 do.
        ids = {node: text for text, node in self.labels.items()}
        self.content["demands"], self.places["demands"] = [], []
        for pair, units in demands.items():
            if not isinstance(pair, tuple) or len(pair) != 2:
                raise _core.InputError(f"demands: expected keys of the form (source, target), found {pair!r}")
            source, target = (ids.get(node, str(node)) for node in pair)
            self.content["demands"].append({"source": source, "target": target, "units": plain(units)})
            self.places["demands"].append(f"demand {pair!r}")

    def set_own_demands(self, demands: Any) -> None:
        """A graph's own: pairs, TopoHub's nested mapping, or the records of a network file."""
        if not isinstance(demands, Mapping):
            records = demands if isinstance(demands, list) else []
            self.content["demands"] = plain([self._with_ids(record) for record in records] or demands)
        elif any(isinstance(row, Mapping) for row in demands.values()):
            self.content["demands"] = plain(demands)
        else:
            self.set_demands(demands)

    @staticmethod
    def _with_ids(record: Any) -> Any:
        if not isinstance(record, Mapping):
            return record
        ids: Record = {key: str(record[key]) for key in _NODE_KEYS & record.keys()}
        if isinstance(record.get("route"), Iterable) and not isinstance(record["route"], str):
            ids["route"] = [str(node) for node in record["route"]]
        return {**record, **ids}

    def read(self, demands_file: File | None) -> tuple[_core.Network, list[str]]:
        try:
            network, notices = _core.fold_network(json.dumps(self.content), demands_file)
        except _core.InputError as error:
            raise _core.InputError(self._with_places(str(error))) from None
        return network, [self._with_places(notice) for notice in notices]

    def _with_places(self, message: str) -> str:
        def place(found: re.Match[str]) -> str:
            names, number = self.places.get(found[1], []), int(found[2])
            return names[number] + (", " if found[3] else "") if number < len(names) else found[0]

        return re.sub(r"(?<!')\b(nodes|links|demands)\[(\d+)\](\.?)", place, message)
