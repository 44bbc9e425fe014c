"""The arguments that `design` and the studies share."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, TypedDict

from . import _core
from ._cycle_lists import cycles_text, is_cycle_list
from ._design import Design, Protection, as_design
from ._equipment import EquipmentLike, equipment_text
from ._groups import Groups, GroupsLike, as_groups
from ._network import Network, NetworkLike, as_network
from ._node_link import Demands, File
from ._notice import warn

Cost: TypeAlias = Literal["hops", "km", "file", "equipment"]
Method: TypeAlias = Literal["cg", "cg-mip", "enumerate"]


class AnyRuleOptions(TypedDict, total=False):
    """Those of `design` that hold whatever the rule."""

    channel_rate: float | None
    nodes: File | None
    traffic_column: str | None
    traffic: str | None
    seed: int
    srlg: GroupsLike
    dual: bool
    cost: Cost
    max_hops: int | None
    max_km: float | None
    detour: int | None
    few_cycles: float | None
    whole: bool
    max_latency_ms: float | None
    unprotected: str | Iterable[str]
    grid: Literal["fixed", "flex"]
    equipment: EquipmentLike
    gap: float
    time_limit: float | None
    threads: int | None
    method: Method


class DesignOptions(AnyRuleOptions, total=False):
    protect: Protection


@dataclass(frozen=True)
class Posed:
    """A network with its traffic, and what is asked of it."""

    network: Network
    #: Plain values, as `_core.Options` takes them.
    given: Mapping[str, object]
    keep: Design | None
    groups: Groups

    def options(self) -> _core.Options:
        held = _core.Options(self.given).held_to(None if self.keep is None else self.keep._core, self.groups)
        return with_cycles(held, self.network._core, self.given)


def with_cycles(options: _core.Options, network: _core.Network, given: Mapping[str, object]) -> _core.Options:
    return options.with_cycles(network, str(given.get("cycles", "")), str(given.get("kept_cycles", "")))


def cycle_options(network: Network, cycles: Any, keep: Any) -> tuple[dict[str, str], Design | None]:
    """The lists of cycles as plain values, and the design that is kept if it is one."""
    given = {} if cycles is None else {"cycles": cycles_text(cycles, network)}
    if is_cycle_list(keep):
        return given | {"kept_cycles": cycles_text(keep, network)}, None
    return given, None if keep is None else as_design(keep)


def require_known(options: Mapping[str, object], kind: type, function: str) -> None:
    if unknown := options.keys() - kind.__annotations__.keys():
        raise TypeError(f"{function}() got an unexpected keyword argument {min(unknown)!r}")


def posed(network: NetworkLike, demands: Demands | File | None, options: Mapping[str, Any]) -> Posed:
    given = dict(options)
    reading = {name: given.pop(name, None) for name in ("traffic", "channel_rate", "nodes", "traffic_column")}
    loaded = with_its_traffic(as_network(network, demands, **reading), reading["traffic"], given.get("seed", 1))
    lists, keep = cycle_options(loaded, given.pop("cycles", None), given.pop("keep", None))
    srlg = given.pop("srlg", None)
    given |= lists | {"channel_gbps": loaded._gbps}
    given["unprotected"] = class_names(given.get("unprotected", ()))
    given["equipment"] = equipment_text(given.get("equipment"))
    problem = Posed(loaded, given, keep, as_groups(srlg, loaded._core))
    warn(filter(None, [_core.rates_taken(loaded._core, problem.options())]))
    return problem


def class_names(given: object) -> object:
    """What is neither text nor a list is left for the options to refuse."""
    if isinstance(given, str):
        return [name for name in given.split(",") if name.strip()]
    return [str(name) for name in given] if isinstance(given, Iterable) else given


def with_its_traffic(network: Network, traffic: str | None, seed: int) -> Network:
    if traffic is not None:
        network = network.with_traffic(traffic, seed)
    if not network._core.has_demands:
        raise _core.InputError("there are no demands to protect; give demands, or traffic='uniform:1:20'")
    return network
