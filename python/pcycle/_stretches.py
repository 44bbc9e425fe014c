"""The distinct stretches of light in a plan, each with its mode and its slots."""

from __future__ import annotations

import json
from dataclasses import dataclass
from typing import NamedTuple

from ._plan import Plan
from ._spectrum import ANCHOR, SLOT


class PlannedMode(NamedTuple):
    transceiver: str
    name: str
    #: Of one carrier.
    gbps: float
    ghz: float

    def __str__(self) -> str:
        return f"{self.name!r} of {self.transceiver!r}"


@dataclass
class Stretch:
    nodes: list[str]
    links: list[str]
    length_km: float | None
    mode: PlannedMode
    carriers: int
    n: int
    m: int
    #: Its first use, in a few words.
    use: str
    #: How many lightpaths take it while nothing fails, and under the failures.
    working: int = 0
    restored: int = 0

    @property
    def frequencies(self) -> list[float]:
        """Of its carriers, in Hz. They lie side by side in the middle of its slots."""
        first = ANCHOR + self.n * SLOT / 2 - (self.carriers - 1) * self.mode.ghz * 1e9 / 2
        return [round(first + carrier * self.mode.ghz * 1e9) for carrier in range(self.carriers)]

    def __str__(self) -> str:
        return " > ".join(self.nodes)


def flexible_stretches(plan: Plan) -> list[Stretch]:
    """The working ones come first. A stretch and its reverse are the same, since light runs both ways."""
    modes = {
        (kind["name"], mode["name"]): PlannedMode(kind["name"], mode["name"], mode["gbps"], mode["ghz"])
        for kind in (plan.design.equipment or {})["transponders"]
        for mode in kind["modes"]
    }
    found: dict[object, Stretch] = {}
    for row in json.loads(plan._core.records("lightpaths")):
        if row["cycle"] is not None:
            continue
        is_working = row["failure"] == "none"
        use = row["service"] or f"demand {row['demand']}"
        use += "" if is_working else f" if {row['failed']} fails"
        light = modes[row["transponder"], row["mode"]], row["carriers"], round(row["n"]), row["m"]
        key = (min(tuple(row["links"]), tuple(reversed(row["links"]))), light)
        stretch = found.setdefault(key, Stretch(row["nodes"], row["links"], row["length_km"], *light, use))
        stretch.working += is_working
        stretch.restored += not is_working
    return list(found.values())
