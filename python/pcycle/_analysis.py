"""What failures do to a design."""

import json
from collections.abc import Iterable, Mapping
from os import PathLike
from typing import TypedDict

from . import _core
from ._design import Design, as_design
from ._node_link import File, Record, labelled, plain
from ._notice import warn


class Analysis(TypedDict):
    """What `pcycle analyze --json` prints."""

    units: int
    mean_survival: float
    worst_survival: float
    cut_rate: float
    repair_hours: float
    groups: list[Record]
    demands: list[Record]
    pairs: list[Record]


def verify(design: Design | File) -> list[str]:
    """Replays every single failure. Returns a sentence for each fault, so a valid design gives an empty list."""
    return as_design(design)._core.verify()


def analyze(
    design: Design | File,
    *,
    cut_rate: float = 2,
    repair_hours: float = 12,
    srlg: Mapping[str, Iterable[str]] | File | None = None,
) -> Analysis:
    """Survival of each pair of link failures, and each demand's restored path and availability.

    `cut_rate` is the cuts in 1,000 km of fibre in a year. `srlg` names groups of links that fail together.
    """
    design = as_design(design)
    file = text = None
    if isinstance(srlg, str | PathLike):
        file = srlg
    elif not isinstance(srlg, Mapping | None):
        raise TypeError(f"srlg: expected {{name: link ids}} or a file, found {type(srlg).__name__}")
    elif srlg:
        text = json.dumps(plain({name: ids if isinstance(ids, str) else list(ids) for name, ids in srlg.items()}))
    rates = {"cut_rate": cut_rate, "repair_hours": repair_hours}
    found, notices = _core.analyze(design._core, rates, file, text)
    warn(f"{file}: {notice}" for notice in notices)
    analysis: Analysis = json.loads(found)
    for demands in [analysis["demands"], *(group["demands"] for group in analysis["groups"])]:
        demands[:] = [labelled(demand, design._labels) for demand in demands]
    return analysis
