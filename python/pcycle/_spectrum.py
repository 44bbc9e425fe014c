"""The frequencies that a plan uses, in Hz."""

from __future__ import annotations

import json
from collections import defaultdict

from ._node_link import Record
from ._plan import Plan

#: ITU-T G.694.1 counts widths in slots (m), and centres in half slots from the anchor (n).
SLOT = 12.5e9
ANCHOR = 193.1e12


def band_of(equipment: Record | None) -> tuple[float, float]:
    """Where a plan with this equipment has its frequencies."""
    if equipment is None:
        return 191.3e12, 196.1e12
    line = {"start_thz": 191.325, "ghz": 4800} | equipment.get("line", {})
    return line["start_thz"] * 1e12, line["start_thz"] * 1e12 + line["ghz"] * 1e9


class Spectrum:
    """Of a plan on a fixed grid."""

    def __init__(self, plan: Plan) -> None:
        self._routes: dict[frozenset[str], set[float]] = defaultdict(set)
        self._copies: dict[frozenset[str], set[float]] = defaultdict(set)
        for row in json.loads(plan._core.records("channels")):
            stretches = self._routes if row["cycle"] is None else self._copies
            stretches[frozenset(row["links"])].add(round(row["frequency_thz"] * 1e6) * 1e6)
        self.used: set[float] = set().union(*self._routes.values(), *self._copies.values())

    def working(self, stretch: Record) -> set[float]:
        """For a row of `transparent_paths`."""
        return set(self._routes.get(frozenset(stretch["links"]), ()))

    def on(self, stretch: Record) -> list[float]:
        """In order, for a row of `transparent_paths`. Any copy that spans it unregenerated may restore over it."""
        links = frozenset(stretch["links"])
        found = self.working(stretch)
        if stretch["restored"]:
            found.update(*(used for spanned, used in self._copies.items() if links <= spanned))
        return sorted(found)
