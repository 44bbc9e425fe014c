"""What failures do to a design."""

import json
from collections.abc import Iterable
from os import PathLike
from typing import TypedDict

from . import _core
from ._design import Design, as_design
from ._groups import GroupsLike, as_groups
from ._node_link import File, Record, labelled
from ._plan import Plan


class _Maintenance(TypedDict, total=False):
    down: list[str]
    switched: list[Record]
    lost: list[Record]
    at_risk: list[Record]


class Analysis(_Maintenance):
    """What `pcycle analyze --json` prints."""

    units: int
    mean_survival: float
    worst_survival: float
    cut_rate: float
    repair_hours: float
    groups: list[Record]
    demands: list[Record]
    pairs: list[Record]


def verify(design: Design | Plan | File) -> list[str]:
    """Replays every failure that a design or a plan is held to. Returns a sentence for each fault."""
    if isinstance(design, str | PathLike):
        return _core.read_design_or_plan(design).verify()
    return design._core.verify() if isinstance(design, Plan) else as_design(design)._core.verify()


def analyze(
    design: Design | Plan | File,
    *,
    cut_rate: float = 2,
    repair_hours: float = 12,
    srlg: GroupsLike = None,
    down: str | Iterable[str] = (),
) -> Analysis:
    """Survival of each pair of link failures, and each demand's restored path and availability.

    `cut_rate` is the cuts in 1,000 km of fibre in a year. `srlg` is as for `design`. A plan is analysed with its
    own switching. With the ids of links that are `down` for maintenance, the result also lists the demands that
    are `switched`, `lost` and `at_risk` from one more cut.
    """
    if isinstance(design, str | PathLike):
        stored = _core.read_design_or_plan(design)
        design = Plan(stored, {}) if isinstance(stored, _core.Plan) else Design(stored, {})
    plan = design._core if isinstance(design, Plan) else None
    design = design.design if isinstance(design, Plan) else as_design(design)
    rates = {"cut_rate": cut_rate, "repair_hours": repair_hours}
    links = [down] if isinstance(down, str) else [str(link) for link in down]
    groups = as_groups(srlg, design._core.network)
    analysis: Analysis = json.loads(_core.analyze(design._core, plan, rates, groups, links))
    maintenance = [analysis.get("switched", []), analysis.get("lost", []), analysis.get("at_risk", [])]
    for demands in [analysis["demands"], *maintenance, *(group["demands"] for group in analysis["groups"])]:
        demands[:] = [labelled(demand, design._labels) for demand in demands]
    return analysis
