"""The frequencies that a plan uses, in Hz."""

from __future__ import annotations

import json
from collections import defaultdict

from ._node_link import Record
from ._plan import Plan


class Spectrum:
    def __init__(self, plan: Plan) -> None:
        #: The step of the plan's grid.
        self.spacing = 50e9 if plan.wavelengths <= 96 else 25e9 if plan.wavelengths <= 192 else 12.5e9
        self._routes: dict[frozenset[str], set[float]] = defaultdict(set)
        self._copies: dict[frozenset[str], set[float]] = defaultdict(set)
        for row in json.loads(plan._core.records("channels")):
            stretches = self._routes if row["cycle"] is None else self._copies
            stretches[frozenset(row["links"])].add(round(row["frequency_thz"] * 1e6) * 1e6)
        self.used: set[float] = set().union(*self._routes.values(), *self._copies.values())

    def on(self, stretch: Record) -> list[float]:
        """In order, for a row of `transparent_paths`. Any copy that spans it unregenerated may restore over it."""
        links = frozenset(stretch["links"])
        found = set(self._routes.get(links, ()))
        if stretch["restored"]:
            found.update(*(used for spanned, used in self._copies.items() if links <= spanned))
        return sorted(found)
