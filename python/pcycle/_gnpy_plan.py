"""Lays a plan over GNPy's network, and has GNPy judge its stretches."""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import contextmanager

from . import _core
from ._gnpy_files import Files
from ._gnpy_lines import Lines
from ._gnpy_modes import Modes, Wanted
from ._node_link import Record
from ._plan import Plan
from ._spectrum import ANCHOR, SLOT, Spectrum, band_of
from ._stretches import PlannedMode, Stretch, flexible_stretches

#: As the readers take it.
_DEFAULT_GBPS = 100


class FixedPlan:
    """A fixed grid has no planned modes, so each stretch gets the one that suits it."""

    def __init__(self, plan: Plan, files: Files, lines: Lines, wanted: Wanted) -> None:
        self.lines, self._plan, self._wanted, self._spectrum = lines, plan, wanted, Spectrum(plan)
        self._modes = Modes(files, wanted, self._spectrum.used, band_of(plan.design.equipment), lines.reference)

    def verdicts(self) -> list[Record]:
        rows: list[Record] = json.loads(self._plan._core.records("transparent_paths"))
        for row in rows:
            paths = self.lines.paths(row["nodes"], row["links"])
            row.update(self._modes.judge(paths, self._spectrum.on(row))._asdict())
        return rows

    def stretches(self) -> list[Stretch]:
        """One for each wavelength of each path."""
        found = []
        for row in self.verdicts():
            if row["mode"] is None:
                raise _core.InputError(f"cannot request the stretch {' > '.join(row['nodes'])}: {row['reason']}")
            mode = PlannedMode(row["transceiver"], row["mode"], self._wanted.gbps, self._wanted.spacing_ghz)
            routes = self._spectrum.working(row)
            for frequency in self._spectrum.on(row):
                n, m = round((frequency - ANCHOR) / (SLOT / 2)), round(mode.ghz * 1e9 / SLOT)
                works = frequency in routes
                use = "working" if works else "restoration"
                found.append(
                    Stretch(row["nodes"], row["links"], row["length_km"], mode, 1, n, m, use, works, not works)
                )
        return found


class FlexiblePlan:
    def __init__(self, plan: Plan, files: Files, lines: Lines, osnr_db: float | None) -> None:
        self.lines, self._stretches = lines, flexible_stretches(plan)
        used = {frequency for stretch in self._stretches for frequency in stretch.frequencies}
        band = band_of(plan.design.equipment)
        self._modes = {}
        for mode in dict.fromkeys(stretch.mode for stretch in self._stretches):
            _check_mode(mode, files)
            wanted = Wanted(mode.gbps, mode.ghz, mode.transceiver, mode.name, osnr_db)
            self._modes[mode] = Modes(files, wanted, used, band, lines.reference)

    def verdicts(self) -> list[Record]:
        rows = []
        for stretch in self._stretches:
            paths = self.lines.paths(stretch.nodes, stretch.links)
            verdict = self._modes[stretch.mode].judge(paths, stretch.frequencies)
            rows.append(
                {key: getattr(stretch, key) for key in ("nodes", "links", "length_km", "working", "restored")}
                | verdict._replace(transceiver=stretch.mode.transceiver, mode=stretch.mode.name)._asdict()
                | {"carriers": stretch.carriers, "n": stretch.n, "m": stretch.m}
            )
        return rows

    def stretches(self) -> list[Stretch]:
        return self._stretches


@contextmanager
def laid_over(
    plan: Plan,
    files: Files,
    notices: list[str],
    *,
    osnr_db: float | None,
    channel_rate: float | None,
    transceiver: str | None,
    mode: str | None,
) -> Iterator[FixedPlan | FlexiblePlan]:
    """With the files' simulation parameters in force. What was assumed is added to `notices`."""
    if plan._core.is_opaque:
        raise _core.InputError(
            "GNPy cannot check an opaque plan: its carriers have no slots, and the huts that regenerate them are not "
            "in GNPy's network"
        )
    spacing_ghz = plan.spacing_ghz
    for name, given in [("channel_rate", channel_rate), ("transceiver", transceiver), ("mode", mode)]:
        if spacing_ghz is None and given is not None:
            raise _core.InputError(f"{name} does not apply on a flexible grid, where each stretch has its planned mode")
    with files.simulation():
        lines = Lines(files, json.loads(plan._core.records("link_bill")))
        if spacing_ghz is None:
            yield FlexiblePlan(plan, files, lines, osnr_db)
        else:
            gbps = channel_rate or plan._core.channel_gbps or plan._gbps
            if gbps is None:
                notices.append(f"took a channel to carry {_DEFAULT_GBPS} Gbit/s; channel_rate sets another rate")
            yield FixedPlan(plan, files, lines, Wanted(gbps or _DEFAULT_GBPS, spacing_ghz, transceiver, mode, osnr_db))
    notices += lines.notices


def _check_mode(planned: PlannedMode, files: Files) -> None:
    """The plan's equipment and GNPy's are two files, which only names connect."""
    with files.blaming_equipment():
        mode = files.mode(planned.transceiver, planned.name)
        if mode is None:
            raise ValueError(
                f"it lacks the plan's mode {planned}; give GNPy's equipment with a Transceiver and a mode of these "
                "names, or design with this file as the equipment"
            )
        gbps, ghz = mode["bit_rate"] / 1e9, mode["min_spacing"] / 1e9
        if gbps < planned.gbps or ghz > planned.ghz:
            raise ValueError(
                f"its mode {planned} carries {gbps:g} Gbit/s in {ghz:g} GHz, and the plan counts on "
                f"{planned.gbps:g} Gbit/s in {planned.ghz:g} GHz"
            )
