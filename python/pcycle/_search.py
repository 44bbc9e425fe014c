"""Designing, assigning and comparing. A search runs on a thread of its own, so that the caller can answer Ctrl-C."""

from __future__ import annotations

import json
import logging
import threading
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Future, wait
from dataclasses import dataclass, fields
from typing import Literal, TypeAlias, TypedDict, TypeVar

from . import _core
from ._design import Design, Protection, as_design
from ._equipment import EquipmentLike, equipment_text
from ._groups import Groups, GroupsLike, as_groups
from ._network import Network, NetworkLike, as_network
from ._node_link import Demands, File
from ._notice import warn
from ._plan import Plan, as_plan

Cost: TypeAlias = Literal["hops", "km", "file"]
Method: TypeAlias = Literal["cg", "cg-mip", "enumerate"]
Result = TypeVar("Result")

_POLL_SECONDS = 0.05
_LOG = logging.getLogger("pcycle")


@dataclass(frozen=True, kw_only=True)
class Progress:
    #: What is minimised. While no design fits the capacities, it includes a high price for that.
    cost: float
    lower_bound: float
    gap: float
    seconds: float
    #: The one that `compare` is working on.
    scheme: str = ""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a search. `design` is the best valid design so far, and after `assign`, `plan` the best plan."""

    def __init__(self, design: Design, plan: Plan | None = None) -> None:
        super().__init__(design, plan)
        self.design, self.plan = design, plan


@dataclass(frozen=True, kw_only=True)
class BoundCheck:
    #: It is unchecked if there is no certificate, or the check did not finish.
    verdict: Literal["proven", "refuted", "unchecked"]
    #: If proven, no design costs less.
    bound: float | None
    #: If not proven, why not.
    reason: str

    def __bool__(self) -> bool:
        return self.verdict == "proven"


class Scheme(TypedDict):
    """One row of `pcycle compare --json`."""

    scheme: str
    survives: Literal["link", "node"]
    working_cost: float
    spare_cost: float
    total_cost: float
    redundancy: float
    lower_bound: float
    gap: float
    stopped: str
    switching_nodes: float
    most_switching_nodes: int
    like_for_like: bool
    unprotected: list[str]
    switching_hops: float
    switching_km: float | None
    restored_hops: float
    restored_km: float | None


def design(
    network: NetworkLike,
    demands: Demands | File | None = None,
    *,
    channel_rate: float | None = None,
    nodes: File | None = None,
    traffic_column: str | None = None,
    traffic: str | None = None,
    seed: int = 1,
    protect: Protection = "node",
    srlg: GroupsLike = None,
    dual: bool = False,
    cost: Cost = "hops",
    max_hops: int | None = None,
    max_km: float | None = None,
    detour: int | None = None,
    few_cycles: float | None = None,
    whole: bool = False,
    max_latency_ms: float | None = None,
    unprotected: str | Iterable[str] = (),
    grid: Literal["fixed", "flex"] = "fixed",
    equipment: EquipmentLike = None,
    keep: Design | File | None = None,
    gap: float = 0.001,
    time_limit: float | None = 60,
    threads: int | None = None,
    method: Method = "cg",
    progress: Callable[[Progress], object] | None = None,
) -> Design:
    """Finds the cheapest p-cycles that survive any single failure. The options are those of `pcycle design`.

    `network` is a `Network`, a NetworkX graph or a path. `demands`, as `{(source, target): units}`, a frame or a file,
    or else `traffic`, such as "uniform:1:20", replaces its own demands. `progress` is called on this thread
    whenever the cost or the bound improves; an exception from it ends the search.

    The design also survives every pair of link failures if `dual`, and each risk group of `srlg`:
    `{name: link ids}`, a file, or `True` for the network's own.

    `whole`, `max_latency_ms` and the `unprotected` classes apply to the services that do not say themselves.

    With `grid="flex"` a unit is a slot of 12.5 GHz. That needs `equipment`: a file, or a dict with the keys of one.

    Raises `InputError`, `NoDesignError`, and on Ctrl-C `Interrupted`.
    """
    model = {"protect": protect, "cost": cost, "max_hops": max_hops, "max_km": max_km, "detour": detour}
    search = {"gap": gap, "time_limit": time_limit, "threads": threads, "method": method, "seed": seed}
    loaded = with_its_traffic(as_network(network, demands, traffic, channel_rate, nodes, traffic_column), traffic, seed)
    kept = None if keep is None else as_design(keep)
    options = {**model, **search, "few_cycles": few_cycles, "dual": dual}
    options |= {"whole": whole, "max_latency_ms": max_latency_ms, "unprotected": class_names(unprotected)}
    options |= {"grid": grid, "equipment": equipment_text(equipment)}
    warn(filter(None, [_core.rates_taken(loaded._core, _core.Options(options))]))
    found = solve(loaded, options, kept, as_groups(srlg, loaded._core), progress)
    if kept is not None:
        warn(kept._core.changes_in(found._core))
    if sentences := found._core.unprotected():
        more = f", and {len(sentences) - 1} more" if len(sentences) > 1 else ""
        warn([f"cannot protect {sentences[0]}{more}; see Design.unprotected"])
    return found


def assign(
    design: Design | File,
    *,
    wavelengths: int | None = None,
    reach_km: float | None = None,
    spacing_ghz: float | None = None,
    channel_rate: float | None = None,
    equipment: EquipmentLike = None,
    opaque: bool = False,
    keep: Plan | File | None = None,
    time_limit: float | None = 60,
    seed: int = 1,
    progress: Callable[[Progress], object] | None = None,
) -> Plan:
    """Gives a design its spectrum, fibres and regenerators. The options are those of `pcycle assign`.

    Raises `InputError`, and on Ctrl-C `Interrupted`.
    """
    loaded, kept = as_design(design), None if keep is None else as_plan(keep)._core
    has_modes = equipment is not None or loaded._core.equipment is not None
    if channel_rate is None and kept is None and loaded.grid == "fixed" and (has_modes or spacing_ghz is not None):
        channel_rate = loaded._gbps
    given: dict[str, object] = {
        "spacing_ghz": spacing_ghz,
        "channel_rate": channel_rate,
        "equipment": equipment_text(equipment),
        "opaque": opaque,
        "wavelengths": wavelengths,
        "reach_km": reach_km,
        "time_limit": time_limit,
        "seed": seed,
    }
    outcome: Future[_core.Plan] = Future()
    try:
        _watch(lambda control: _core.assign(loaded._core, given, kept, control), outcome, progress)
    except KeyboardInterrupt as interrupt:
        if not outcome.done() or outcome.exception() is not None:
            raise
        raise Interrupted(loaded, Plan(outcome.result(), loaded._labels, loaded._gbps)) from interrupt
    if kept is not None:
        warn(kept.changes_in(outcome.result()))
    return Plan(outcome.result(), loaded._labels, loaded._gbps)


def verify_bound(design: Design | File, *, time_limit: float | None = 300) -> BoundCheck:
    """Proves a design's certificate again, in exact arithmetic, with none of the solver's code."""
    loaded, options = as_design(design)._core, _core.Options({"time_limit": time_limit})
    outcome: Future[tuple[int, float, str]] = Future()
    _watch(lambda control: _core.verify_bound(loaded, options, control), outcome, None)
    verdict, bound, reason = outcome.result()
    if verdict == 0:
        return BoundCheck(verdict="proven", bound=bound, reason=reason)
    return BoundCheck(verdict="refuted" if verdict == 1 else "unchecked", bound=None, reason=reason)


def compare(
    network: NetworkLike,
    demands: Demands | File | None = None,
    *,
    channel_rate: float | None = None,
    nodes: File | None = None,
    traffic_column: str | None = None,
    traffic: str | None = None,
    seed: int = 1,
    cost: Cost = "hops",
    gap: float = 0.001,
    time_limit: float | None = 60,
    threads: int | None = None,
    method: Method = "cg",
    progress: Callable[[Progress], object] | None = None,
    schemes: Iterable[str] | None = None,
) -> list[Scheme]:
    """Optimises these `schemes`, or all, for the same traffic and within one time limit. Capacities are not used."""
    loaded = with_its_traffic(as_network(network, demands, traffic, channel_rate, nodes, traffic_column), traffic, seed)
    if any("capacity" in link for link in loaded.links):
        warn(["the schemes are compared without the links' capacities"])
    if _core.own_groups(loaded._core):
        warn(["the schemes are compared without the network's risk groups"])
    if any(row.get("whole") or "max_latency_ms" in row or row.get("protected") is False for row in loaded.demands):
        warn(["the schemes are compared as if all services were protected, could be split, and had no latency limit"])
    given = {"cost": cost, "gap": gap, "time_limit": time_limit, "threads": threads, "method": method, "seed": seed}
    options = _core.Options(given)
    outcome: Future[str] = Future()
    names = [str(name).strip() for name in (schemes.split(",") if isinstance(schemes, str) else schemes or [])]
    if schemes is not None and not names:
        raise _core.InputError("schemes: the list is empty; give None for all")
    _watch(lambda control: _core.compare(loaded._core, names, options, control), outcome, progress)
    comparison = json.loads(outcome.result())
    warn(f"{name} is left out: the network is too large for it or its time" for name in comparison["left_out"])
    return list(comparison["schemes"])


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


def solve(
    network: Network,
    given: Mapping[str, object],
    keep: Design | None,
    groups: Groups,
    progress: Callable[[Progress], object] | None = None,
) -> Design:
    options, kept = _core.Options(given), None if keep is None else keep._core
    outcome: Future[_core.Design] = Future()
    try:
        _watch(lambda control: _core.solve(network._core, options, kept, groups, control), outcome, progress)
    except KeyboardInterrupt as interrupt:
        if not outcome.done() or outcome.exception() is not None:
            raise
        raise Interrupted(Design(outcome.result(), network._labels, network._gbps)) from interrupt
    return Design(outcome.result(), network._labels, network._gbps)


def _watch(
    search: Callable[[_core.Control], Result], outcome: Future[Result], progress: Callable[[Progress], object] | None
) -> None:
    """However this ends, the search has ended too."""
    if progress is not None and not callable(progress):
        raise TypeError(f"progress: expected a function, found {progress!r}")
    control = _core.Control()

    def run() -> None:
        try:
            outcome.set_result(search(control))
        except BaseException as error:
            outcome.set_exception(error)

    thread = threading.Thread(target=run, name="pcycle search")
    try:
        thread.start()
        ended = False
        while not ended:
            ended = bool(wait([outcome], _POLL_SECONDS).done)
            for line in control.take_log():
                _LOG.info("%s", line)
            for news in control.take_news():
                if progress is not None:
                    progress(Progress(**{field.name: getattr(news, field.name) for field in fields(Progress)}))
    finally:
        control.stop()
        if thread.ident is not None:
            wait([outcome])
