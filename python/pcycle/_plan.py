"""A design with its wavelengths, fibres and regenerators."""

from __future__ import annotations

import json
from functools import cached_property
from os import PathLike, fspath
from typing import Any, Literal

from . import _core
from ._design import Design
from ._node_link import File, Labels, Record, labelled


class Plan:
    """It never changes. `pcycle.assign` and `Plan.load` make one."""

    def __init__(self, _plan: _core.Plan, _labels: Labels, _gbps: float | None = None) -> None:
        self._core, self._labels, self._gbps = _plan, _labels, _gbps

    @classmethod
    def load(cls, path: File) -> Plan:
        """Reads a plan file. It does not verify it."""
        return cls(_core.read_plan(fspath(path)), {})

    def save(self, path: File) -> None:
        """Writes the plan file, in one step."""
        _core.write(fspath(path), self._core.to_json())

    @cached_property
    def design(self) -> Design:
        return Design(self._core.design, self._labels, self._gbps)

    @property
    def wavelengths(self) -> int:
        """In a fibre. On a flexible grid and in an opaque network, these are slots."""
        return self._core.wavelengths

    @property
    def spacing_ghz(self) -> float | None:
        """Of a fixed grid."""
        return self._core.spacing_ghz

    @property
    def reach_km(self) -> float | None:
        return self._core.reach_km

    @property
    def fibres(self) -> int:
        """Fibre pairs, summed over the links."""
        return self._core.summary.fibres

    @property
    def fibres_bound(self) -> int:
        return self._core.summary.fibres_bound

    @property
    def regenerators(self) -> int:
        return self._core.summary.regenerators

    @property
    def regenerators_bound(self) -> int:
        """No fewer would do for this plan's switching."""
        return self._core.summary.regenerators_bound

    @property
    def transponders(self) -> int | None:
        """On a flexible grid, with those of the regenerators and the pools."""
        return self._core.summary.transponders if self.design.grid == "flex" else None

    @property
    def transponders_bound(self) -> int | None:
        """No fewer would do for these working lightpaths and this switching."""
        return self._core.summary.transponders_bound if self.design.grid == "flex" else None

    @property
    def equipment_cost(self) -> float | None:
        """The total of the table `bill`, if the equipment has prices."""
        return self._core.summary.equipment_cost

    @property
    def stopped(self) -> str:
        """As for a design."""
        return self._core.summary.stopped

    def to_records(
        self,
        table: Literal["channels", "node_bill", "link_bill", "transparent_paths", "lightpaths", "bill"] = "channels",
    ) -> list[Record]:
        """Rows for `pandas.DataFrame`."""
        return [labelled(row, self._labels) for row in json.loads(self._core.records(table))]

    def to_html(self) -> str:
        """The design's page, with the spectrum and the regenerator sites."""
        return self._core.to_html()

    def to_geojson(self) -> str:
        """As for a design, with the bill of materials."""
        return self._core.to_geojson()

    def write_tables(self, folder: File, *, force: bool = False) -> None:
        """As for a design, with this plan's switching, the channels and the bill of materials."""
        (self._core.overwrite_tables if force else self._core.write_tables)(folder)

    def __getstate__(self) -> tuple[str, Labels, float | None]:
        return self._core.to_json(), self._labels, self._gbps

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        text, self._labels, self._gbps = (*state, None)[:3]  # older pickles have no rate
        self._core = _core.parse_plan(text)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Plan) and self._core.to_json() == other._core.to_json()

    def __hash__(self) -> int:
        return hash(self._core.to_json())

    def __repr__(self) -> str:
        return (
            f"<pcycle.Plan {self._core.design.network.name!r}: fibres={self.fibres}, regenerators={self.regenerators}>"
        )


def as_plan(given: Plan | File) -> Plan:
    if isinstance(given, str | PathLike):
        return Plan.load(given)
    if not isinstance(given, Plan):
        raise TypeError(f"expected a pcycle.Plan or a path, found {type(given).__name__}")
    return given
