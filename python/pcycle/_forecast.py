"""Planning year after year."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from functools import cached_property
from os import PathLike, fspath
from typing import TYPE_CHECKING, Any

from . import _core
from ._cycle_lists import Cycles, is_cycle_list
from ._design import Design
from ._network import Network, NetworkLike, as_network
from ._node_link import Demands, Document, File, Labels, Record, labelled
from ._notice import warn
from ._plan import Plan
from ._posing import DesignOptions, posed, require_known
from ._rate import gbps_in
from ._watching import Progress, study

if TYPE_CHECKING:
    from typing_extensions import Unpack

_READING = ("channel_rate", "nodes", "traffic_column")


class Forecast:
    """What `forecast` returns. `str` gives its verdict."""

    def __init__(self, _forecast: _core.Forecast, _labels: Labels, _gbps: float | None) -> None:
        self._core, self._labels, self._gbps = _forecast, _labels, _gbps

    @property
    def years(self) -> list[Record]:
        """A row for each year, as in `pcycle forecast --json`."""
        return [dict(row) for row in self._content["years"]]

    @property
    def links(self) -> list[Record]:
        """A row for each link. `full_in` is the first year that needs more fibre pairs than it has installed."""
        return [labelled(row, self._labels) for row in self._content["links"]]

    @cached_property
    def plans(self) -> dict[int, Plan]:
        """By year. A plan's table `bill` says what is new in that year."""
        return {row["year"]: Plan(self._core.plan(i), self._labels, self._gbps) for i, row in enumerate(self.years)}

    @property
    def at_once(self) -> Plan | None:
        """The last year, planned without the years before it. None if that was interrupted."""
        return None if self._core.at_once is None else Plan(self._core.at_once, self._labels, self._gbps)

    def to_html(self) -> str:
        return self._core.to_html()

    def save(self, folder: File) -> None:
        """Writes what `pcycle forecast --out` does."""
        self._core.write(fspath(folder))

    @cached_property
    def _content(self) -> Record:
        return dict(json.loads(self._core.to_json()))

    def __str__(self) -> str:
        return self._core.verdict()


def forecast(
    network: NetworkLike,
    demands: Demands | File | None = None,
    *,
    years: int | None = None,
    growth: float | None = None,
    keep: Design | Plan | Cycles | None = None,
    cycles: Cycles | None = None,
    wavelengths: int | None = None,
    reach_km: float | None = None,
    spacing_ghz: float | None = None,
    opaque: bool = False,
    progress: Callable[[Progress], object] | None = None,
    **options: Unpack[DesignOptions],
) -> Forecast:
    """Plans year after year, and each keeps what is deployed. The options are those of `design` and `assign`.

    Give `years` and a `growth` such as 0.2, or demands with a column for each year or a year of start.
    On Ctrl-C it raises `InterruptedStudy`.
    """
    require_known(options, DesignOptions, "forecast")
    if (years is None) != (growth is None):
        raise _core.InputError("give both years and growth, or neither")
    given: dict[str, Any] = {**options, "cycles": cycles}
    if isinstance(keep, str | PathLike) and not is_cycle_list(keep):
        stored = _core.read_design_or_plan(keep)
        keep = Plan(stored, {}) if isinstance(stored, _core.Plan) else Design(stored, {})
    given["keep"] = keep.design if isinstance(keep, Plan) else keep
    if years is not None:
        problem = posed(network, demands, given)
        traffic = _core.growing_traffic(problem.network._core, {"years": years, "growth": growth})
    else:
        traffic, last = _dated_traffic(network, demands, {name: given.pop(name, None) for name in _READING})
        if given.get("traffic") is not None:
            raise _core.InputError("traffic has no years; give years and growth")
        problem = posed(last, None, given)
    labels, gbps, held = problem.network._labels, problem.network._gbps, problem.options()
    lighting: dict[str, object] = {
        "wavelengths": wavelengths,
        "reach_km": reach_km,
        "spacing_ghz": spacing_ghz,
        "opaque": opaque,
    }
    plan = keep._core if isinstance(keep, Plan) else None
    return study(
        lambda control: _core.forecast(traffic, held, lighting, plan, control),
        lambda found: Forecast(found, labels, gbps),
        progress,
    )


def _dated_traffic(network: Any, demands: Any, reading: Record) -> tuple[list[tuple[int, _core.Network]], Network]:
    """Each year's network, and the last one with the user's labels."""
    rate, column = reading["channel_rate"], reading["traffic_column"] or ""
    file = demands if isinstance(demands, str | PathLike) else None
    labels: Labels = {}
    if isinstance(network, str | PathLike) and (demands is None or file is not None):
        years, is_dated, notices = _core.read_years(network, "", file, rate, reading["nodes"], column)
    else:
        bare = as_network(network, {}, nodes=reading["nodes"])
        document, labels = Document(bare._content | {"demands": []}, bare._labels), bare._labels
        if isinstance(network, Network) and demands is None:
            raise _core.InputError("a Network has no years; give years and growth, or the dated demands themselves")
        if hasattr(demands, "fillna"):  # an empty cell of a year is no traffic
            dated = [name for name in demands.columns if re.search(r"\b(19|20)\d\d\b|(?i:year ?\d)", str(name))]
            demands = demands.fillna(dict.fromkeys(dated, 0))
        if file is None:
            document.set_demands(getattr(network, "graph", {}).get("demands", {}) if demands is None else demands)
        years, is_dated, notices = _core.read_years(None, json.dumps(document.content), file, rate, None, column)
    if not is_dated:
        raise _core.InputError("the demands say nothing of years; give years and growth, or a column for each year")
    warn(notices)
    return years, Network(years[-1][1], labels, notices, gbps_in(notices))
