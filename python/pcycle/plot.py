"""Figures on matplotlib axes, with the extra `plot`. Each function returns its axes, and makes some if given none."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from . import _core
from ._cycle_lists import Cycles, cycles_text
from ._design import Design
from ._labels import label_nodes
from ._network import Network, NetworkLike, as_network
from ._plan import Plan

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["cycles", "failure", "network", "spectrum"]

# They differ in lightness, so they stay distinct in grey.
_WORKING, _SPARE, _CYCLE, _FAILED, _FAINT = "#0b4a7a", "#93cdf0", "#007a5a", "#d55e00", "#ccd3da"
_MOST_LABELS = 60


def network(given: NetworkLike | Design, ax: Axes | None = None) -> Axes:
    """The nodes and links. A design's links are as wide as their working and spare units."""
    canvas = _Canvas(given, ax)
    if isinstance(given, Design):
        links = given.to_records("links")
        most = max(1, *(link["working"] + link["spare"] for link in links))
        scale = 8 / most
        for link in links:
            canvas.line([link["id"]], "spare", color=_SPARE, linewidth=scale * (link["working"] + link["spare"]))
            canvas.line([link["id"]], "working", color=_WORKING, linewidth=scale * link["working"])
        return canvas.finished(f"the widest link has {most} units")
    return canvas.finished()


def cycles(given: NetworkLike | Design, chosen: Cycles | None = None, ax: Axes | None = None) -> Axes:
    """The `chosen` cycles on the network, or else the three most copied of a design."""
    if chosen is None and not isinstance(given, Design):
        raise TypeError("give a design, or the cycles to draw")
    canvas = _Canvas(given, ax)
    if chosen is None and isinstance(given, Design):
        chosen = sorted(given.cycles, key=lambda cycle: -cycle.copies)[:3]
    drawn = json.loads(cycles_text(chosen, canvas.network))
    for number, cycle in enumerate(drawn):
        label = f"cycle {number + 1}, × {cycle['copies']}"
        canvas.line(cycle["links"], label, color=f"C{number}", linewidth=2.0 * (len(drawn) - number))
    return canvas.finished()


def failure(design: Design, failed: Any, ax: Axes | None = None, *, kind: str | None = None) -> Axes:
    """A link, a node or a risk group that fails, and the arcs that restore its traffic.

    A link may be given by its two ends. `kind` is "link", "node" or "srlg", for where two of them have the same name.
    """
    links = design.network.links
    known = {("link", link["id"]): [link["id"]] for link in links}
    for node in design.network.nodes:
        known["node", node] = [link["id"] for link in links if node in (link["source"], link["target"])]
    for row in design.to_records("failures"):
        known[("srlg", row["srlg"]) if row["srlg"] else ("dual", " + ".join(row["links"]))] = row["links"]
    found = [key for key in known if key[1] == failed and kind in (None, key[0])]
    if not found and isinstance(failed, tuple):
        found = [("link", link["id"]) for link in links if {link["source"], link["target"]} == set(failed)]
    if len(found) != 1:
        raise _core.InputError(
            f"{failed!r} names several things; give its kind" if found else f"there is no failure {failed!r}"
        )
    loads: Counter[str] = Counter()
    switches = set()
    for row in design.to_records("switching"):
        if (row["failure"], row["failed"]) == found[0]:
            loads.update(dict.fromkeys(row["path_links"], row["units"]))
            switches |= {row["switch_a"], row["switch_b"]}
    canvas = _Canvas(design, ax)
    for link, units in loads.items():
        canvas.line([link], "restoration", color=_CYCLE, linewidth=1 + 5 * units / max(loads.values()))
    canvas.line(known[found[0]], "failed", color=_FAILED, linewidth=2.5, linestyle="--")
    canvas.mark(switches, "switches", color="#f0e442", edgecolors="black")
    canvas.mark([failed] if found[0][0] == "node" else [], "", color=_FAILED, marker="X")
    return canvas.finished()


def spectrum(plan: Plan, ax: Axes | None = None) -> Axes:
    """A row for each link, with the wavelengths or slots in use. One that more of its fibres use is darker."""
    if plan._core.is_opaque:
        raise _core.InputError("an opaque plan gives its carriers no slots")
    is_flexible = plan.design.grid == "flex"
    pairs = {row["link"]: max(1, row["fibre_pairs"]) for row in plan.to_records("link_bill")}
    spans: dict[tuple[str, bool], list[tuple[float, int]]] = {}
    for row in plan.to_records("lightpaths" if is_flexible else "channels"):
        first, last = (row["first_slot"], row["last_slot"]) if is_flexible else (row["wavelength"],) * 2
        for link in row["links"] if row.get("failure", "none") == "none" else ():
            spans.setdefault((link, row["cycle"] is None), []).append((first - 0.5, last - first + 1))
    ax = _axes(ax)
    rows = {link: place for place, link in enumerate(pairs)}
    for (link, is_working), taken in spans.items():
        colour = _WORKING if is_working else _SPARE
        ax.broken_barh(taken, (rows[link] - 0.4, 0.8), facecolors=colour, alpha=1 / pairs[link])
    for label, colour in (("working", _WORKING), ("spare", _SPARE)):
        ax.plot([], [], color=colour, linewidth=6, label=label)
    ax.set(xlim=(0.5, plan.wavelengths + 0.5), ylim=(len(rows) - 0.5, -0.5))
    ax.set_xlabel("slot of 12.5 GHz" if is_flexible else "wavelength")
    ax.set_yticks(range(len(rows)), list(rows), fontsize="small", parse_math=False)
    title = "paler where only some fibres use it" if max(pairs.values()) > 1 else None
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, frameon=False, title=title)
    return ax


def _axes(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError("figures need matplotlib: pip install 'pcycle[plot]'") from error
    made: Axes = pyplot.subplots()[1]
    return made


class _Canvas:
    """The network in grey, laid out as on the page."""

    def __init__(self, given: NetworkLike | Design, ax: Axes | None) -> None:
        self.network: Network = given.network if isinstance(given, Design) else as_network(given)
        self._ax, self._labelled = _axes(ax), set[str]()
        self._points = dict(zip(self.network.nodes, self.network._core.points(), strict=True))
        self._courses: dict[str, Sequence[complex]] = {}
        parallel: Counter[frozenset[Any]] = Counter()
        for link in self.network.links:
            ends = frozenset((link["source"], link["target"]))
            a, b = (complex(*point) for point in sorted(self._points[end] for end in ends))
            bow = 0.06 * ((parallel[ends] + 1) // 2) * (-1) ** parallel[ends]
            self._courses[link["id"]] = (a, (a + b) / 2 + (b - a) * bow * 1j, b)
            parallel[ends] += 1
        self.line(self._courses, "", color=_FAINT, linewidth=1)

    def line(self, links: Iterable[str], label: str, **style: Any) -> None:
        points = [point for link in links for point in (*self._courses[link], complex("nan+nanj"))]
        shown = "" if label in self._labelled else label
        self._labelled.add(label)
        self._ax.plot([point.real for point in points], [point.imag for point in points], label=shown, **style)

    def mark(self, nodes: Iterable[Any], label: str, **style: Any) -> None:
        if points := [self._points[node] for node in nodes]:
            xs, ys = zip(*points, strict=True)
            self._ax.scatter(xs, ys, s=70, zorder=4, label=label, **style)

    def finished(self, title: str | None = None) -> Axes:
        ax = self._ax
        xs, ys = zip(*self._points.values(), strict=True)
        ax.scatter(xs, ys, s=24, color="white", edgecolors="black", zorder=3)
        if any(self._labelled):
            legend = ax.legend(loc="upper left", bbox_to_anchor=(0, 0), ncols=3, frameon=False, title=title)
            for line in legend.get_lines():
                line.set_linewidth(3)
        ax.set_aspect("equal")
        ax.set_axis_off()
        names = [str(node.get("name", node["id"])) for node in self.network._content["nodes"]]
        if len(names) <= _MOST_LABELS:
            label_nodes(ax, names, list(self._points.values()), self._courses.values())
        return ax
