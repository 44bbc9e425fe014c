"""Designing, assigning, and proving a bound again."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from concurrent.futures import Future
from dataclasses import dataclass
from typing import Literal

from . import _core
from ._cycle_lists import Cycles
from ._design import Design, Protection, as_design
from ._equipment import EquipmentLike, equipment_text
from ._groups import GroupsLike
from ._network import NetworkLike
from ._node_link import Demands, File
from ._notice import warn
from ._plan import Plan, as_plan
from ._posing import Cost, Method, Posed, posed
from ._watching import Progress, watch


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
    keep: Design | Cycles | None = None,
    cycles: Cycles | None = None,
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

    `cycles` are the only candidates, in any form that `evaluate` takes. `keep` is a design, or such a list.

    With `grid="flex"` a unit is a slot of 12.5 GHz. That needs `equipment`: a file, or a dict with the keys of one.

    Raises `InputError`, `NoDesignError`, and on Ctrl-C `Interrupted`.
    """
    options = {name: value for name, value in locals().items() if name not in ("network", "demands", "progress")}
    problem = posed(network, demands, options)
    found = solve(problem, progress)
    if problem.keep is not None:
        warn(problem.keep._core.changes_in(found._core))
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
        watch(lambda control: _core.assign(loaded._core, given, kept, control), outcome, progress)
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
    watch(lambda control: _core.verify_bound(loaded, options, control), outcome, None)
    verdict, bound, reason = outcome.result()
    if verdict == 0:
        return BoundCheck(verdict="proven", bound=bound, reason=reason)
    return BoundCheck(verdict="refuted" if verdict == 1 else "unchecked", bound=None, reason=reason)


def solve(problem: Posed, progress: Callable[[Progress], object] | None = None) -> Design:
    network, options = problem.network, problem.options()
    outcome: Future[_core.Design] = Future()
    try:
        watch(lambda control: _core.solve(network._core, options, control), outcome, progress)
    except KeyboardInterrupt as interrupt:
        if not outcome.done() or outcome.exception() is not None:
            raise
        raise Interrupted(Design(outcome.result(), network._labels, network._gbps)) from interrupt
    return Design(outcome.result(), network._labels, network._gbps)
