"""A design, and the forms that it can take."""

from __future__ import annotations

import json
from dataclasses import dataclass
from functools import cached_property
from os import PathLike, fspath
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, get_args

from . import _core
from ._network import Network
from ._node_link import File, Labels, Record, labelled

if TYPE_CHECKING:
    import networkx

Protection: TypeAlias = Literal["node", "node-single", "link", "segment", "path"]
Table: TypeAlias = Literal[
    "cycles", "links", "demands", "unprotected", "failures", "marginal_costs", "cost_shares", "switching", "history"
]


@dataclass(frozen=True, kw_only=True)
class Cycle:
    nodes: tuple[Any, ...]
    #: `links[i]` joins `nodes[i]` to the next node; the last closes the cycle.
    links: tuple[str, ...]
    copies: int
    #: How many of the copies were already deployed.
    kept: int


class Design:
    """Cycles that protect a routed network. It never changes. `pcycle.design` and `Design.load` make one."""

    def __init__(self, _design: _core.Design, _labels: Labels, _gbps: float | None = None) -> None:
        self._core, self._labels, self._gbps = _design, _labels, _gbps

    @classmethod
    def load(cls, path: File) -> Design:
        """Reads a design file. It does not verify it."""
        return cls(_core.read_design(fspath(path)), {})

    def save(self, path: File) -> None:
        """Writes the design file, in one step."""
        _core.write(fspath(path), self._core.to_json())

    @property
    def protect(self) -> Protection:
        return self._core.protect

    @property
    def grid(self) -> Literal["fixed", "flex"]:
        """On a flexible grid, units and copies are slots of 12.5 GHz."""
        return self._core.grid

    @property
    def equipment(self) -> Record | None:
        """With the keys of an equipment file."""
        text = self._core.equipment
        return None if text is None else dict(json.loads(text))

    @property
    def working_cost(self) -> float:
        return self._core.summary.working_cost

    @property
    def spare_cost(self) -> float:
        return self._core.summary.spare_cost

    @property
    def total_cost(self) -> float:
        return self.working_cost + self.spare_cost

    @property
    def redundancy(self) -> float:
        """Spare over working cost."""
        return self._core.summary.redundancy

    @property
    def lower_bound(self) -> float:
        """No design has a lower spare cost; with `detour`, no lower total cost."""
        return self._core.summary.lower_bound

    @property
    def gap(self) -> float:
        """The share of that cost by which it is above the bound."""
        return self._core.summary.gap

    @property
    def stopped(self) -> str:
        """Why the search ended: gap, time-limit, interrupted or exhausted; unknown if a file does not say."""
        return self._core.summary.stopped

    @property
    def mean_cycle_length(self) -> float:
        """In links, over the distinct cycles."""
        return self._core.mean_cycle_length

    @property
    def tied_routes(self) -> int:
        """The demands that had several cheapest routes, of which the first was taken. `detour=0` chooses instead."""
        return self._core.summary.tied_routes

    @property
    def worst_restored_km(self) -> float | None:
        """The longest path of any unit that a planned failure switches. None without lengths, and for older files."""
        return self._core.summary.worst_restored_km

    @property
    def worst_latency_ms(self) -> float | None:
        """Of that path."""
        return None if self.worst_restored_km is None else self.worst_restored_km * _core.ms_a_km

    @cached_property
    def network(self) -> Network:
        """With the cost used on every link, and a route for every demand."""
        return Network(self._core.network, self._labels, _gbps=self._gbps)

    @property
    def cycles(self) -> list[Cycle]:
        return [
            Cycle(nodes=tuple(row["nodes"]), links=tuple(row["links"]), copies=row["copies"], kept=row["kept"])
            for row in self.to_records("cycles")
        ]

    @property
    def unprotected(self) -> list[Record]:
        """What no cycle can protect, with the keys of a design file: links, segments, services and losses."""
        items = [labelled(item, self._labels) for item in self._content["unprotected"]]
        for failure in self._content["failures"]:
            where = {key: failure[key] for key in ("srlg", "links") if key in failure}
            items += [labelled(where | loss, self._labels) for loss in failure.get("losses", [])]
        return items

    def to_records(self, table: Table = "cycles") -> list[Record]:
        """Rows for `pandas.DataFrame`. `marginal_costs` and `cost_shares` are the linear program's marginal figures."""
        match table:
            case "cycles":
                return [self._cycle_record(number, cycle) for number, cycle in enumerate(self._content["cycles"], 1)]
            case "links":
                core = self._core
                loads = zip(core.working_units(), core.spare_units(), core.envelope(), core.headroom(), strict=True)
                keys = ("working", "spare", "envelope", "headroom")
                return [
                    link | dict(zip(keys, load, strict=True))
                    for link, load in zip(self.network.links, loads, strict=True)
                ]
            case "switching":
                return [self._switching_record(row) for row in json.loads(self._core.switching())]
            case "history":
                keys_of_step = ("effort", "cost", "lower_bound")
                return [dict(zip(keys_of_step, step, strict=True)) for step in self._content["history"]]
            case "demands":
                return self.network.demands
            case "unprotected":
                return self.unprotected
            case "failures":
                return [_failure_record(failure) for failure in self._content["failures"]]
            case "marginal_costs":
                costs = zip(self.network.demands, self._prices.demands, strict=True)
                return [
                    row | {"marginal_working": cost.working, "marginal_protection": cost.protection}
                    for row, cost in costs
                ]
            case "cost_shares":
                places = [("link", link["id"]) for link in self.network.links]
                places += [("node", node) for node in self.network.nodes]
                shares = self._prices.link_shares + self._prices.node_shares
                for row in self.to_records("failures"):
                    places.append(("srlg", row["srlg"]) if row["srlg"] else ("dual", " + ".join(row["links"])))
                    shares.append(row["cost_share"])
                rows = zip(places, shares, strict=True)
                return [{"failure": kind, "failed": name, "cost_share": share} for (kind, name), share in rows]
        raise _core.InputError(f"table: expected {'|'.join(get_args(Table))}, found {table!r}")

    def to_networkx(self) -> networkx.MultiGraph:
        """The nodes and links, with `working` and `spare` units and the `cost` used on each edge."""
        graph = self.network.to_networkx()
        graph.graph.pop("demands", None)
        for link in self.to_records("links"):
            graph.edges[link["source"], link["target"], link["id"]].update(working=link["working"], spare=link["spare"])
        return graph

    def to_html(self) -> str:
        """The failure explorer, as one page."""
        return self._core.to_html()

    def to_svg(self) -> str:
        """The map and the most copied cycles."""
        return self._core.to_svg()

    def to_geojson(self) -> str:
        """The nodes, links and cycles with their figures. Each node needs `lon` and `lat`."""
        return self._core.to_geojson()

    def write_tables(self, folder: File, *, force: bool = False) -> None:
        """Writes the cycles, the links and the switching plan as CSV files, all or none.

        A file that pcycle did not write is replaced only if `force`.
        """
        (self._core.overwrite_tables if force else self._core.write_tables)(folder)

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def _cycle_record(self, number: int, cycle: Record) -> Record:
        counts = {"cycle": number, "copies": cycle["copies"], "kept": cycle.get("kept", 0), "hops": len(cycle["links"])}
        return labelled(counts | {"nodes": cycle["nodes"], "links": cycle["links"]}, self._labels)

    def _switching_record(self, row: Record) -> Record:
        keys = ["source", "target", "switch_a", "switch_b", *(["failed"] if row["failure"] == "node" else [])]
        path = [self._labels.get(node, node) for node in row["path"]]
        return row | {key: self._labels.get(row[key], row[key]) for key in keys} | {"path": path}

    @cached_property
    def _prices(self) -> _core.MarginalCosts:
        if (prices := _core.marginal_costs(self._core)) is None:
            raise _core.InputError("the design has no certificate with prices")
        return prices

    @cached_property
    def _content(self) -> Record:
        content = json.loads(self._core.to_json())
        return {key: content.get(key, []) for key in ("cycles", "unprotected", "failures", "history")}

    def __getstate__(self) -> tuple[str, Labels, float | None]:
        return self._core.to_json(), self._labels, self._gbps

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        text, self._labels, self._gbps = (*state, None)[:3]  # older pickles have no rate
        self._core = _core.parse_design(text)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Design) and self._core.to_json() == other._core.to_json()

    def __hash__(self) -> int:
        return hash(self._core.to_json())

    def __repr__(self) -> str:
        figures = f"spare_cost={self.spare_cost:.10g}, lower_bound={self.lower_bound:.10g}"
        return f"<pcycle.Design {self.network.name!r}: {figures}, distinct cycles={self._core.distinct_cycles}>"


def _failure_record(failure: Record) -> Record:
    return {
        "srlg": failure.get("srlg"),
        "links": list(failure["links"]),
        "cost_share": failure.get("cost_share", 0),
        "lost": sum(loss["units"] for loss in failure.get("losses", [])),
    }


def as_design(given: Design | File) -> Design:
    if isinstance(given, str | PathLike):
        return Design.load(given)
    if not isinstance(given, Design):
        raise TypeError(f"expected a pcycle.Design or a path, found {type(given).__name__}")
    return given
