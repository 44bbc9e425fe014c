"""Chooses the transceiver modes that a channel may use, and takes GNPy's verdict on a path in them."""

from __future__ import annotations

import math
from copy import deepcopy
from typing import Any, NamedTuple

from gnpy.tools import json_io
from gnpy.topology.request import propagate, remaining_margin

from . import _core
from ._gnpy_files import Files
from ._gnpy_lines import Elements
from ._node_link import Record

_GIGA = 1e9
#: Where a plan's frequencies lie, in Hz. A transceiver for another band is of no use to it.
_BAND = (191.3e12, 196.1e12)
_IMPAIRMENTS = {
    "chromatic_dispersion": "chromatic dispersion",
    "pmd": "PMD",
    "pdl": "PDL",
    "rx_power_dbm": "received power",
}


class Wanted(NamedTuple):
    """What a channel asks of a mode."""

    gbps: float
    spacing_ghz: float
    transceiver: str | None
    mode: str | None
    osnr_db: float | None


class Verdict(NamedTuple):
    """Its fields are keys of the rows of `signal_quality`, so new ones go at the end."""

    gsnr_db: float
    mean_gsnr_db: float
    margin_db: float
    passes: bool
    transceiver: str | None
    mode: str | None
    penalty_db: float
    reason: str | None


class Modes:
    def __init__(self, files: Files, wanted: Wanted) -> None:
        self._files, self._wanted = files, wanted
        with files.blaming_equipment():
            named = _named_modes(files.equipment, wanted)
            fitting, self._why_none = _fitting_modes(files.equipment, named, wanted)
            fitting.sort(key=lambda found: (found[1]["bit_rate"], found[1]["OSNR"]))
            self._requests = [self._request(transceiver, mode["format"]) for transceiver, mode in fitting]

    def judge(self, paths: list[Elements]) -> Verdict:
        """In the first mode that passes on all the paths, or else in that with the most margin."""
        verdicts = []
        for request in self._requests:
            with self._files.blaming_all(f"send {request.tsp_mode!r} from {paths[0][1].uid!r} to {paths[0][-2].uid!r}"):
                verdicts.append(self._verdict(paths, request))
            if verdicts[-1].passes:
                break
        no_mode = Verdict(math.nan, math.nan, -math.inf, False, None, None, math.nan, self._why_none)
        return max(verdicts, key=lambda verdict: verdict.margin_db, default=no_mode)

    def _request(self, transceiver: str, mode: str) -> Any:
        """Read as `gnpy-path-request` reads one, so that the powers and the load are the same as there."""
        bandwidth = {
            "trx_type": transceiver,
            "trx_mode": mode,
            "spacing": self._wanted.spacing_ghz * _GIGA,
            "path_bandwidth": self._wanted.gbps * _GIGA,
        }
        entry = {"request-id": mode, "source": None, "destination": None, "bidirectional": True}
        content = {"path-request": [entry | {"path-constraints": {"te-bandwidth": bandwidth}}]}
        (request,) = json_io.requests_from_json(content, self._files.equipment)
        if self._wanted.osnr_db is not None:
            # GNPy would let a detailed receiver's error rate decide, and ignore the OSNR.
            request.required_osnr_db_01nm, request.detailed_rx = self._wanted.osnr_db, {}
        return request

    def _verdict(self, paths: list[Elements], request: Any) -> Verdict:
        receivers = []
        for path in map(deepcopy, paths):  # propagation changes the elements
            propagate(path, request, self._files.equipment)
            receivers.append(path[-1])
        gsnr, mean = min((float(end.snr_01nm.min()), float(end.snr_01nm.mean())) for end in receivers)
        margins = [remaining_margin(end) for end in receivers]
        if any(math.isnan(each.min()) for each in margins):
            raise ValueError("the margin that it computes is not a number")
        receiver, worst = min(zip(receivers, margins, strict=True), key=lambda way: way[1].min())
        margin, penalty = float(worst.min()), float(receiver.total_penalty[worst.argmin()])
        reason = None if margin >= 0 else _reason(receiver)
        return Verdict(gsnr, mean, margin, margin >= 0, request.tsp, request.tsp_mode, penalty, reason)


def _reason(receiver: Any) -> str:
    beyond = [_IMPAIRMENTS.get(name, name) for name, each in receiver.penalties.items() if math.inf in each]
    return f"the mode does not tolerate the {' or the '.join(beyond)}" if beyond else "the GSNR is too low"


def _named_modes(equipment: Record, wanted: Wanted) -> list[tuple[str, Record]]:
    """Each mode that the caller's names allow, with its transceiver."""
    modes = [(name, mode) for name, entry in equipment["Transceiver"].items() for mode in entry.mode]
    for kind, asked in [("transceiver", wanted.transceiver), ("mode", wanted.mode)]:
        if asked is None:
            continue
        names = [name if kind == "transceiver" else mode["format"] for name, mode in modes]
        if asked not in names:
            known = ", ".join(map(repr, dict.fromkeys(names)))
            raise _core.InputError(f"{kind}: expected one of {known}, found {asked!r}")
        modes = [found for found, name in zip(modes, names, strict=True) if name == asked]
    return modes


def _fitting_modes(
    equipment: Record, modes: list[tuple[str, Record]], wanted: Wanted
) -> tuple[list[tuple[str, Record]], str | None]:
    """Those that suit the plan's band, its rate and its grid, or the reason why none does."""
    ranges = {name: equipment["Transceiver"][name].frequency for name, _ in modes}
    tuned = [(name, mode) for name, mode in modes if ranges[name]["min"] < _BAND[1] and ranges[name]["max"] > _BAND[0]]
    if not tuned:
        return [], f"no transceiver tunes to the plan's band, {_BAND[0] / 1e12:g} to {_BAND[1] / 1e12:g} THz"
    fast = [(name, mode) for name, mode in tuned if mode["bit_rate"] >= wanted.gbps * _GIGA]
    if not fast:
        fastest = max(mode["bit_rate"] for _, mode in tuned) / _GIGA
        return [], f"no mode carries {wanted.gbps:g} Gbit/s; the fastest carries {fastest:g}"
    narrowest = min(mode["min_spacing"] for _, mode in fast) / _GIGA
    if narrowest > wanted.spacing_ghz:
        return [], (
            f"no mode for {wanted.gbps:g} Gbit/s fits the plan's grid of {wanted.spacing_ghz:g} GHz; "
            f"the narrowest needs {narrowest:g} GHz"
        )
    return [(name, mode) for name, mode in fast if mode["min_spacing"] <= wanted.spacing_ghz * _GIGA], None
