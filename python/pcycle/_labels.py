"""Puts the names of a figure's nodes where they hide the least."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Point = tuple[float, float]

# As (right, up) and the distance in points, the preferred ones first.
_SIDES = [(1, 1), (-1, 1), (1, -1), (-1, -1), (0, 1), (0, -1), (1, 0), (-1, 0)]
_PLACES = [(*side, distance) for distance in (4, 11) for side in _SIDES]
_POINTS_ON_A_LINK = 30


def label_nodes(ax: Axes, names: Sequence[str], nodes: Sequence[Point], links: Iterable[Sequence[complex]]) -> None:
    """Each name takes the place that overlaps the fewest names and nodes, and then the least of the links."""
    from matplotlib.patheffects import withStroke

    ax.autoscale_view()
    ax.apply_aspect()
    steps = [step / _POINTS_ON_A_LINK for step in range(_POINTS_ON_A_LINK)]
    along = [course[0] + (course[-1] - course[0]) * step for course in links for step in steps]
    on_links = ax.transData.transform([(point.real, point.imag) for point in along] or nodes)
    on_nodes = ax.transData.transform(nodes)
    taken: list[Any] = []

    def hidden(text: Any, place: tuple[int, int, int]) -> tuple[int, int]:
        right, up, distance = place
        text.set(ha=("center", "left", "right")[right], va=("center", "bottom", "top")[up])
        text.xyann = (right * distance, up * distance)
        box = text.get_window_extent().padded(1)
        return box.count_overlaps(taken) + box.count_contains(on_nodes), box.count_contains(on_links) + distance

    halo = [withStroke(linewidth=2, foreground="white")]
    for name, node in sorted(zip(names, nodes, strict=True), key=lambda each: -len(each[0])):
        text = ax.annotate(
            name, node, (0, 0), textcoords="offset points", fontsize="small", parse_math=False, path_effects=halo
        )
        hidden(text, min(_PLACES, key=lambda place: hidden(text, place)))
        taken.append(text.get_window_extent())
