"""The protection schemes, side by side."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable
from os import fspath
from typing import TYPE_CHECKING, Literal, TypedDict

from . import _core
from ._cycle_lists import Cycles
from ._network import NetworkLike
from ._node_link import Demands, File
from ._notice import warn
from ._posing import AnyRuleOptions, posed, require_known
from ._watching import Progress, study

if TYPE_CHECKING:
    from typing_extensions import Unpack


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
    links: dict[str, list[int]]
    equipment_cost: float | None
    worst_latency_ms: float | None
    availability: float | None
    exposed_units: int
    unsettled: bool
    on_routes_of_node: bool


def compare(
    network: NetworkLike,
    demands: Demands | File | None = None,
    *,
    schemes: Iterable[str] | None = None,
    opaque: bool = False,
    cycles: Cycles | None = None,
    report: File | None = None,
    progress: Callable[[Progress], object] | None = None,
    **options: Unpack[AnyRuleOptions],
) -> list[Scheme]:
    """Optimises these `schemes`, or all, for the same traffic and within one time limit. Capacities are not used.

    The options are those of `design`, but for `protect` and `keep`. A scheme that cannot follow them is left out, with
    a notice. With `equipment` that has prices, each row has its `equipment_cost`, of an `opaque` network if asked.
    `report` names a file for the page. On Ctrl-C it raises `InterruptedStudy`.
    """
    require_known(options, AnyRuleOptions, "compare")
    problem = posed(network, demands, {**options, "cycles": cycles})
    if any("capacity" in link for link in problem.network.links):
        warn(["the schemes are compared without the links' capacities"])
    if _core.own_groups(problem.network._core) and not problem.groups:
        warn(["the schemes are compared without the network's risk groups; srlg=True holds them to those"])
    names = [str(name).strip() for name in (schemes.split(",") if isinstance(schemes, str) else schemes or [])]
    if schemes is not None and not names:
        raise _core.InputError("schemes: the list is empty; give None for all")

    def rows(comparison: _core.Comparison) -> list[Scheme]:
        content = json.loads(comparison.to_json())
        warn(
            f"{name} is left out: {why}" for name, why in zip(content["left_out"], content["why_left_out"], strict=True)
        )
        if report is not None:
            _core.write(fspath(report), comparison.to_html())
        return list(content["schemes"])

    loaded, held = problem.network._core, problem.options()
    return study(lambda control: _core.compare(loaded, held, names, bool(opaque), control), rows, progress)
