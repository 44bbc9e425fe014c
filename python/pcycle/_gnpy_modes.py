"""Chooses the transceiver modes that a channel may use, and takes GNPy's verdict on a path in them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Set
from copy import copy, deepcopy
from itertools import product
from typing import Any, NamedTuple

from gnpy.core.info import is_in_band
from gnpy.core.utils import automatic_nch
from gnpy.tools import json_io
from gnpy.topology.request import find_elements_common_range, propagate, remaining_margin

from . import _core
from ._gnpy_files import Files
from ._gnpy_lines import Elements
from ._node_link import Record

_GIGA = 1e9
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
    def __init__(
        self, files: Files, wanted: Wanted, used: Set[float], band: tuple[float, float], reference: Any
    ) -> None:
        """`used` has all the plan's frequencies, and `band` the ends of its spectrum, in Hz.

        `reference` is GNPy's request for the equipment's SI.
        """
        self._known: dict[object, Verdict] = {}
        self._files, self._wanted, self._used = files, wanted, used
        self._reference = copy(reference)
        self._reference.tsp = self._reference.tsp_mode = None
        self._reference.required_osnr_db_01nm = wanted.osnr_db or 0
        with files.blaming_equipment():
            if named := _named_modes(files.equipment, wanted):
                fitting, self._why_none = _fitting_modes(files.equipment, named, wanted, band)
                fitting.sort(key=lambda found: (found[1]["bit_rate"], found[1]["OSNR"]))
                self._requests = [self._request(transceiver, mode["format"]) for transceiver, mode in fitting]
            elif wanted.osnr_db is None:
                raise ValueError("it has no 'Transceiver' with a mode; add one, or give osnr_db")
            else:
                fits = reference.baud_rate <= wanted.spacing_ghz * _GIGA
                self._requests = [self._reference]
                self._why_none = None if fits else f"the reference channel is wider than {wanted.spacing_ghz:g} GHz"

    def judge(self, paths: list[Elements], planned: list[float]) -> Verdict:
        """In the first mode that passes on all the paths, or else in that with the most margin.

        `planned` has the frequencies that the plan sends along them, in order.
        """
        requests = [request for request in self._requests if request.tsp is None or _tunes(request, planned)]
        if self._why_none:
            return self._without_mode(paths, self._why_none)
        for path in paths:
            if lost := sorted(set(planned) - self._amplified(path, planned, self._wanted.spacing_ghz * _GIGA)):
                return self._without_mode(paths, f"the amplifiers do not carry the {_channels(lost)}")
        if not requests:
            return self._without_mode(paths, f"no transceiver with a fitting mode tunes to the {_channels(planned)}")
        verdicts = []
        for request in requests:
            # The load is full whatever is planned, so stretches that differ only in their slots share a verdict.
            key = (request.tsp, request.tsp_mode, *paths[0])
            if key not in self._known:
                self._known[key] = self._verdict(paths, self._loads(request))
            verdicts.append(self._known[key])
            if verdicts[-1].passes:
                break
        return max(verdicts, key=lambda verdict: verdict.margin_db)

    def _amplified(self, path: Elements, frequencies: list[float], width: float) -> set[float]:
        """Those that every amplifier passes. GNPy drops the other channels without a word."""
        bands = find_elements_common_range(path, self._files.equipment)
        return {each for each in frequencies if any(is_in_band(each, width, band) for band in bands)}

    def _without_mode(self, paths: list[Elements], reason: str) -> Verdict:
        """It fails, but still tells the GSNR of the reference channels, if any of them get through."""
        request, gsnr, mean = self._reference, math.nan, math.nan
        count = automatic_nch(request.f_min, request.f_max, request.spacing)
        frequencies = [request.f_min + number * request.spacing for number in range(count)]
        if all(self._amplified(path, frequencies, request.spacing) for path in paths):
            gsnr, mean, *_ = self._verdict(paths, [request])
        return Verdict(gsnr, mean, -math.inf, False, None, None, math.nan, reason)

    def _loads(self, request: Any) -> list[Any]:
        """GNPy fills only the transceiver's range. If the plan lights more, its neighbours must be tried too."""
        spacing = self._wanted.spacing_ghz * _GIGA
        if request.spacing == spacing and _tunes(request, self._used):
            return [request]
        wide = copy(request)
        wide.f_min, wide.f_max, wide.spacing = min(request.f_min, *self._used), max(request.f_max, *self._used), spacing
        return [request, wide]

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

    def _verdict(self, paths: list[Elements], loads: list[Any]) -> Verdict:
        """The worst over the paths, and over these requests for one mode."""
        receivers = []
        for path, request in product(paths, loads):
            signal = repr(request.tsp_mode) if request.tsp else "the reference channels"
            with self._files.blaming_all(f"send {signal} from {path[1].uid!r} to {path[-2].uid!r}"):
                path = deepcopy(path)  # propagation changes the elements
                propagate(path, request, self._files.equipment)
                if math.isnan(remaining_margin(path[-1]).min()):
                    raise ValueError("the margin that it computes is not a number")
            receivers.append(path[-1])
        gsnr, mean = min((float(end.snr_01nm.min()), float(end.snr_01nm.mean())) for end in receivers)
        margins = [remaining_margin(end) for end in receivers]
        receiver, worst = min(zip(receivers, margins, strict=True), key=lambda way: way[1].min())
        margin, penalty = float(worst.min()), float(receiver.total_penalty[worst.argmin()])
        reason = None if margin >= 0 else _reason(receiver)
        return Verdict(gsnr, mean, margin, margin >= 0, request.tsp, request.tsp_mode, penalty, reason)


def _tunes(request: Any, frequencies: Iterable[float]) -> bool:
    return all(request.f_min <= each <= request.f_max for each in frequencies)


def _channels(frequencies: list[float]) -> str:
    low, high = (f"{each / 1e12:.7g}" for each in (frequencies[0], frequencies[-1]))
    return f"channel at {low} THz" if low == high else f"channels from {low} to {high} THz"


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
        if not names:
            raise _core.InputError(f"{kind}: found {asked!r}, but there are no modes to choose from")
        if asked not in names:
            known = ", ".join(map(repr, dict.fromkeys(names)))
            raise _core.InputError(f"{kind}: expected one of {known}, found {asked!r}")
        modes = [found for found, name in zip(modes, names, strict=True) if name == asked]
    return modes


def _fitting_modes(
    equipment: Record, modes: list[tuple[str, Record]], wanted: Wanted, band: tuple[float, float]
) -> tuple[list[tuple[str, Record]], str | None]:
    """Those that suit the plan's band, its rate and its grid, or the reason why none does."""
    ranges = {name: equipment["Transceiver"][name].frequency for name, _ in modes}
    tuned = [(name, mode) for name, mode in modes if ranges[name]["min"] < band[1] and ranges[name]["max"] > band[0]]
    if not tuned:
        return [], f"no transceiver tunes to the plan's band, {band[0] / 1e12:g} to {band[1] / 1e12:g} THz"
    fast = [(name, mode) for name, mode in tuned if mode["bit_rate"] / _GIGA >= wanted.gbps]
    if not fast:
        fastest = max(mode["bit_rate"] for _, mode in tuned) / _GIGA
        return [], f"no mode carries {wanted.gbps:g} Gbit/s; the fastest carries {fastest:g}"
    narrowest = min(mode["min_spacing"] for _, mode in fast) / _GIGA
    if narrowest > wanted.spacing_ghz:
        return [], (
            f"no mode for {wanted.gbps:g} Gbit/s fits the plan's grid of {wanted.spacing_ghz:g} GHz; "
            f"the narrowest needs {narrowest:g} GHz"
        )
    return [(name, mode) for name, mode in fast if mode["min_spacing"] / _GIGA <= wanted.spacing_ghz], None
