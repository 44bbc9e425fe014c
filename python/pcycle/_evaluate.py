"""Listing a network's cycles, and measuring one's own against the optimum."""

from __future__ import annotations

import json
from collections.abc import Callable
from concurrent.futures import Future
from functools import cached_property
from os import fspath
from typing import TYPE_CHECKING

from . import _core
from ._cycle_lists import Cycles, cycles_text
from ._design import Cycle, Design
from ._network import Network, NetworkLike, as_network
from ._node_link import Demands, File, Record, labelled
from ._posing import DesignOptions, posed, require_known
from ._watching import Progress, study, watch

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Evaluation:
    """What `evaluate` returns. `str` gives its verdict."""

    def __init__(self, _evaluation: _core.Evaluation, _network: Network) -> None:
        self._core, self._network = _evaluation, _network

    @property
    def restorability(self) -> float:
        """The units restored over the units cut, summed over all failures."""
        return float(self._content["restorability"])

    @property
    def exact(self) -> bool:
        """Whether it is proven that no use of these cycles restores more."""
        return bool(self._content["exact"])

    @property
    def failures(self) -> list[Record]:
        """Those that fall short, each with its `units`, those `restored`, and the `most_restored` there could be."""
        labels = self._network._labels
        return [
            row | {"failed": labels.get(row["failed"], row["failed"]) if row["failure"] == "node" else row["failed"]}
            for row in self._content["failures"]
        ]

    @property
    def spare_cost(self) -> float:
        return float(self._content["spare_cost"])

    @property
    def lower_bound(self) -> float:
        """No cycles that restore everything have a lower spare cost."""
        return float(self._content["lower_bound"])

    @cached_property
    def optimised(self) -> Design:
        """What `design` finds for the same options."""
        return Design(self._core.optimised, self._network._labels, self._network._gbps)

    @cached_property
    def design(self) -> Design | None:
        """The given cycles with their switching plan, if they restore everything."""
        found = self._core.design
        return None if found is None else Design(found, self._network._labels, self._network._gbps)

    def to_html(self) -> str:
        return self._core.to_html()

    @cached_property
    def _content(self) -> Record:
        return dict(json.loads(self._core.to_json()))

    def __str__(self) -> str:
        return self._core.verdict()

    def __repr__(self) -> str:
        return f"<pcycle.Evaluation: restorability={self.restorability:.6g}, spare_cost={self.spare_cost:.10g}>"


def evaluate(
    network: NetworkLike,
    cycles: Cycles,
    demands: Demands | File | None = None,
    *,
    progress: Callable[[Progress], object] | None = None,
    **options: Unpack[DesignOptions],
) -> Evaluation:
    """Finds the best use of these cycles, and the optimum to hold them against. The options are those of `design`.

    A cycle is a list of nodes, which counts as one copy, a `Cycle`, or `{"nodes": [...], "copies": 2}`.
    `cycles` may also be `{nodes: copies}`, a `Design` or a file. On Ctrl-C it raises `InterruptedStudy`.
    """
    require_known(options, DesignOptions, "evaluate")
    problem = posed(network, demands, options)
    loaded, held = problem.network, problem.options()
    text = cycles_text(cycles, loaded)
    return study(
        lambda control: _core.evaluate(loaded._core, text, held, control),
        lambda found: Evaluation(found, loaded),
        progress,
    )


def list_cycles(
    network: NetworkLike, *, max_hops: int | None = None, max_km: float | None = None, most: int = 100_000
) -> list[Cycle]:
    """Every simple cycle within the limits, the fewest hops first. More than `most` are an `InputError`."""
    if isinstance(most, bool) or not isinstance(most, int) or most < 0:
        raise _core.InputError(f"most: expected a whole number, found {most!r}")
    loaded, limits = as_network(network), _core.Options({"max_hops": max_hops, "max_km": max_km})
    outcome: Future[str] = Future()
    watch(lambda control: _core.list_cycles(loaded._core, limits, most, control), outcome, None)
    rows = (labelled(row, loaded._labels) for row in json.loads(outcome.result()))
    return [Cycle(nodes=tuple(row["nodes"]), links=tuple(row["links"]), copies=1, kept=0) for row in rows]


def write_lp(
    network: NetworkLike,
    path: File,
    demands: Demands | File | None = None,
    *,
    cycles: Cycles | None = None,
    keep: Design | Cycles | None = None,
    **options: Unpack[DesignOptions],
) -> None:
    """Writes the integer program over all cycles, in the LP format. The options are those of `design`."""
    require_known(options, DesignOptions, "write_lp")
    problem = posed(network, demands, {**options, "cycles": cycles, "keep": keep})
    held = problem.options()
    outcome: Future[str] = Future()
    watch(lambda control: _core.lp_file(problem.network._core, held, control), outcome, None)
    _core.write(fspath(path), outcome.result())
