"""A sweep's cases, as jobs that need nothing from the machine that made them."""

from __future__ import annotations

import hashlib
import inspect
import json
import os
import time
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from . import _core
from ._design import Design
from ._equipment import equipment_text
from ._groups import Groups, as_groups
from ._network import Network, as_network
from ._node_link import Record
from ._posing import Posed, class_names, cycle_options, with_its_traffic
from ._search import design, solve

_INPUTS = {
    "cycles",
    "network",
    "demands",
    "channel_rate",
    "nodes",
    "traffic_column",
    "keep",
    "srlg",
    "equipment",
    "progress",
}
#: These count, and have a column, only where a case gives them. So results that were saved without them are reused.
SERVICE_COLUMNS = {
    "whole": "whole",
    "max_latency_ms": "max_latency_ms",
    "unprotected": "unprotected_classes",
    "grid": "grid",
}
#: Cases run side by side, so each takes one thread unless it asks for more.
DEFAULTS = {
    name: parameter.default
    for name, parameter in inspect.signature(design).parameters.items()
    if name not in _INPUTS and name not in SERVICE_COLUMNS
} | {"threads": 1}
_KEYS = {"name", "labels", *DEFAULTS, *_INPUTS, *SERVICE_COLUMNS} - {"progress"}

_SUMMARY = [
    "working_cost",
    "spare_cost",
    "total_cost",
    "redundancy",
    "lower_bound",
    "gap",
    "stopped",
    "mean_cycle_length",
]
FIGURES = [*_SUMMARY, "distinct_cycles", "unprotected", "seconds"]


@dataclass(frozen=True)
class Outcome:
    design_file: str
    figures: Record


class Job:
    """Not a dataclass, which Dask would take apart."""

    def __init__(self, network: str, keep: str | None, groups: Groups, options: Record) -> None:
        self.network, self.keep, self.groups, self.options = network, keep, groups, options
        everything = json.dumps([_core.version, network, keep, groups, options], sort_keys=True)
        self.key = hashlib.sha256(everything.encode()).hexdigest()[:20]


def run_case(job: Job) -> Outcome:
    start = time.perf_counter()
    network = Network(_core.parse_network(job.network), {})
    keep = None if job.keep is None else Design(_core.parse_design(job.keep), {})
    loaded = with_its_traffic(network, job.options["traffic"], job.options["seed"])
    found = solve(Posed(loaded, job.options, keep, job.groups))
    figures = {name: getattr(found, name) for name in _SUMMARY}
    figures["distinct_cycles"] = found._core.distinct_cycles
    figures["unprotected"] = len(found._core.unprotected())
    figures["seconds"] = time.perf_counter() - start
    return Outcome(found._core.to_json(), figures)


def options_of(case: Mapping[str, Any]) -> Record:
    """With the defaults filled in. NumPy's numbers become plain, and 10.0 becomes 10, as rows from pandas need."""

    def simple(value: Any) -> Any:
        value = value.tolist() if hasattr(value, "tolist") else value
        return int(value) if isinstance(value, float) and value.is_integer() else value

    given = {name: simple(case[name]) for name in SERVICE_COLUMNS if name in case}
    if "unprotected" in given:
        given["unprotected"] = class_names(given["unprotected"])
    return {name: simple(case.get(name, usual)) for name, usual in DEFAULTS.items()} | given


class Loader:
    """Reads each file once."""

    def __init__(self) -> None:
        self._files: dict[str, Network] = {}
        self._texts: dict[str, str] = {}

    def load(self, case: Mapping[str, Any]) -> tuple[str, Job]:
        """The network's name, and the job."""
        if unknown := case.keys() - _KEYS:
            raise _core.InputError(
                f"there is no option {min(map(repr, unknown))}; choose from {', '.join(sorted(_KEYS))}"
            )
        if "network" not in case:
            raise _core.InputError("'network' is missing")
        options = options_of(case)
        if "equipment" in case:
            options["equipment"] = equipment_text(case["equipment"])
        _core.Options(options)  # a wrong one must not find the saved result of a right one
        given, demands, keep = case["network"], case.get("demands"), case.get("keep")
        reading = {name: case.get(name) for name in ("channel_rate", "nodes", "traffic_column")}
        plainly = all(value is None for value in reading.values())
        if isinstance(given, str | os.PathLike) and not isinstance(demands, str | os.PathLike) and plainly:
            path = os.fspath(given)
            if path not in self._files:
                self._files[path] = as_network(path)
            given = self._files[path]
        network = as_network(given, demands, options["traffic"], **reading)
        lists, deployed = cycle_options(network, case.get("cycles"), keep)
        options |= lists | ({"channel_gbps": network._gbps} if "equipment" in case else {})
        kept = None if deployed is None else self._shared(deployed._core.to_json())
        groups = as_groups(case.get("srlg"), network._core)
        return network.name, Job(self._shared(network._core.to_json()), kept, groups, options)

    def _shared(self, text: str) -> str:
        return self._texts.setdefault(text, text)
