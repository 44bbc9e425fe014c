"""Cycles of one's own, as the library takes them."""

from __future__ import annotations

import json
from collections.abc import Hashable, Iterable, Mapping
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _core
from ._design import Cycle, Design
from ._network import Network
from ._node_link import File, is_missing, plain
from ._notice import warn

if TYPE_CHECKING:
    import pandas

#: Each is a list of nodes, a `Cycle`, or a record with `nodes` and perhaps `copies` and `links`.
Cycles: TypeAlias = "Iterable[Iterable[Any] | Cycle | Mapping[str, Any]] | pandas.DataFrame | Design | File"
#: What `Design.to_records` says of a cycle beyond what defines it.
_OWN = ("cycle", "kept", "hops")


def cycles_text(given: Any, network: Network) -> str:
    if isinstance(given, str | PathLike):
        text, notices = _core.read_cycles(given, network._core)
        warn(f"{given}: {notice}" for notice in notices)
        return text
    if isinstance(given, Design):
        given = given.cycles
    elif isinstance(given, Mapping):
        given = [{"nodes": nodes, "copies": copies} for nodes, copies in given.items()]
    elif hasattr(given, "columns"):
        given = given.to_dict("records")
    if not isinstance(given, Iterable):
        raise TypeError(f"cycles: expected a list of cycles or a path, found {type(given).__name__}")
    ids = {node: text for text, node in network._labels.items()}
    try:
        text, notices = _core.parse_cycles(json.dumps([_record(cycle, ids) for cycle in given]), network._core)
    except _core.InputError as error:
        raise _core.InputError(str(error).replace("line 1, ", "")) from None
    warn(notices)
    return text


def _record(cycle: Any, ids: Mapping[Any, str]) -> dict[str, Any]:
    if isinstance(cycle, Cycle):
        return _record({"nodes": cycle.nodes, "links": cycle.links, "copies": cycle.copies}, ids)
    given = cycle if isinstance(cycle, Mapping) else {"nodes": cycle}
    if isinstance(cycle, tuple | list) and len(cycle) == 2 and _is_list_of_nodes(cycle[0], ids):
        given = {"nodes": cycle[0], "copies": cycle[1]}
    nodes = given.get("nodes")
    if isinstance(nodes, str | set | frozenset) or not isinstance(nodes, Iterable):
        raise _core.InputError(f"cycles: expected the nodes of a cycle in their order, found {cycle!r}")
    record = {str(key): plain(value) for key, value in given.items() if key not in _OWN and not is_missing(value)}
    record["nodes"] = [str(ids.get(node, node) if isinstance(node, Hashable) else node) for node in nodes]
    return record if record.keys() - {"nodes", "links"} else record | {"copies": 1}


def _is_list_of_nodes(item: object, ids: Mapping[Any, str]) -> bool:
    return isinstance(item, list) or (isinstance(item, tuple) and item not in ids)


def is_cycle_list(given: object) -> bool:
    """Whether what is to be kept is such a list, and not a design."""
    if isinstance(given, str | PathLike):
        return _core.is_cycle_list(given)
    return isinstance(given, Iterable)
