"""Which links are worth building."""

from __future__ import annotations

import json
import math
import os
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from contextlib import closing
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _core
from ._cycle_lists import Cycles
from ._design import Design
from ._executors import run_all
from ._network import Network, NetworkLike
from ._node_link import Demands, File, Record, is_missing, labelled, plain
from ._notice import warn
from ._posing import DesignOptions, Posed, posed, require_known, with_cycles
from ._watching import Progress, study

if TYPE_CHECKING:
    import distributed
    import pandas
    from typing_extensions import Unpack


class Expansion:
    """What `expand` returns. `str` gives its verdict."""

    def __init__(self, _expansion: _core.Expansion, _network: Network) -> None:
        self._core, self._network = _expansion, _network

    @property
    def candidates(self) -> list[Record]:
        """A row for each, with what it saves alone, as in `pcycle expand --json`."""
        return [labelled(row, self._network._labels) for row in self._content["candidates"]]

    @property
    def chosen(self) -> list[str]:
        """Their ids, in the order of choice."""
        return list(self._content["chosen"])

    @property
    def saving(self) -> float:
        """Of those together, in working plus spare cost and net of their prices."""
        return float(self._content["saving"])

    @property
    def margin(self) -> float:
        """The true saving is no further from that."""
        return float(self._content["margin"])

    @property
    def stopped(self) -> str:
        """It is exhausted once no further candidate pays, and else time-limit or interrupted."""
        return str(self._content["stopped"])

    @cached_property
    def before(self) -> Design:
        return Design(self._core.before, self._network._labels, self._network._gbps)

    @cached_property
    def after(self) -> Design:
        """With the chosen links."""
        return Design(self._core.after, self._network._labels, self._network._gbps)

    def to_html(self) -> str:
        return self._core.to_html()

    @cached_property
    def _content(self) -> Record:
        return dict(json.loads(self._core.to_json()))

    def __str__(self) -> str:
        return self._core.verdict()


def expand(
    network: NetworkLike,
    demands: Demands | File | None = None,
    *,
    candidates: File | Iterable[Mapping[str, Any] | tuple[Any, Any]] | pandas.DataFrame,
    keep: Design | Cycles | None = None,
    cycles: Cycles | None = None,
    executor: int | Executor | distributed.Client | None = None,
    progress: Callable[[Progress], object] | None = None,
    **options: Unpack[DesignOptions],
) -> Expansion:
    """Tries each candidate link, and chooses greedily those that pay. The options are those of `design`.

    `candidates` is a file, a frame, or a list of pairs of nodes or of records such as
    `{"source": "A", "target": "B", "length_km": 310, "price": 50}`.
    The designs run on this process's threads, unless `executor` is given as for `sweep`.
    On Ctrl-C it raises `InterruptedStudy`.
    """
    require_known(options, DesignOptions, "expand")
    problem = posed(network, demands, {**options, "keep": keep, "cycles": cycles})
    loaded, held = problem.network, problem.options()
    links = _candidates(candidates, loaded._core)
    warn(links.notices)

    def search(control: _core.Control) -> _core.Expansion:
        def run(networks: list[_core.Network], start: _core.Design, seconds: float) -> list[_core.Design | None]:
            return _run_trials(problem, networks, start, seconds, executor, control)

        return _core.expand(loaded._core, links, held, None if executor is None else run, control)

    return study(search, lambda found: Expansion(found, loaded), progress)


def _candidates(given: Any, network: _core.Network) -> _core.Candidates:
    if isinstance(given, str | os.PathLike):
        return _core.read_candidates(given, network)
    rows = given.to_dict("records") if hasattr(given, "to_dict") else given
    records = [row if isinstance(row, Mapping) else dict(zip(("source", "target"), row, strict=True)) for row in rows]
    if not records:
        raise _core.InputError("candidates: the list is empty")
    links = [
        {
            key: str(value) if key in ("source", "target") else value
            for key, value in row.items()
            if not is_missing(value)
        }
        for row in records
    ]
    return _core.parse_candidates(json.dumps(plain(links)), network)


class _Trial:
    """One design, with all that it needs. It is not a dataclass, which Dask would take apart."""

    def __init__(self, network: str, start: str, keep: str | None, options: Mapping[str, object]) -> None:
        self.network, self.start, self.keep, self.options = network, start, keep, options


def _run_trial(trial: _Trial) -> str | None:
    options = _core.Options(trial.options).held_to(None if trial.keep is None else _core.parse_design(trial.keep), [])
    network = _core.parse_network(trial.network)
    design = _core.try_links(network, with_cycles(options, network, trial.options), _core.parse_design(trial.start))
    return None if design is None else design.to_json()


def _run_trials(
    problem: Posed,
    networks: list[_core.Network],
    start: _core.Design,
    seconds: float,
    executor: Any,
    control: _core.Control,
) -> list[_core.Design | None]:
    workers = (
        executor
        if isinstance(executor, int)
        else sum(executor.nthreads().values())
        if hasattr(executor, "nthreads")
        else 0
    )
    turns = math.ceil(len(networks) / (workers or os.cpu_count() or 1))
    options = {**problem.given, "threads": 1, "time_limit": seconds / turns}
    keep, first = None if problem.keep is None else problem.keep._core.to_json(), start.to_json()
    designs: dict[_Trial, _core.Design | None] = {
        _Trial(each.to_json(), first, keep, options): None for each in networks
    }
    with closing(run_all(_run_trial, [] if control.stopped else list(designs), executor)) as ended:
        for trial, outcome in ended:
            if isinstance(outcome, BaseException):
                raise outcome
            designs[trial] = None if outcome is None else _core.parse_design(outcome)
            if control.stopped:
                break
    return list(designs.values())
