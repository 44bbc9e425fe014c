"""Has GNPy find how far each mode reaches, on straight lines of ROADMs."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable
from functools import cache, partial

from gnpy.core.utils import convert_length

from ._gnpy_files import Files
from ._gnpy_lines import Lines
from ._gnpy_modes import Modes, Wanted
from ._node_link import File, Record
from ._spectrum import band_of

#: A mode must reach as far on two lines. Short links have the most ROADMs, and the longest spans the most noise.
_SHORT_KM, _LONG_KM = 80, 150
#: Each line starts with these links, which do not count. Even a short path may pass several ROADMs.
_METRO_KM = (10, 10)
#: For what real networks add: connectors, lossier fibre, and ROADMs without boosters.
_RESERVE_DB = 1
#: For a mode that fails on the first link of such a line. It is tried on one link alone.
_SINGLE_KM = (120, 100, 80, 60, 40, 20, 10)
_LONGEST_KM = 10_000


def reaches_km(path: File, equipment: Record) -> dict[tuple[str, str], int]:
    """By transponder and mode, for the `equipment` that was read from GNPy's file. It is 0 if no line will do."""
    files = Files(None, path, None)
    band = band_of(equipment)
    # GNPy chooses no amplifier unless one covers the SI's whole band, which in its OpenROADM files none does.
    reference = files.equipment["SI"]["default"]
    files.equipment["SI"] = {"default": reference}  # a plan has one band
    reference.f_min, reference.f_max = max(reference.f_min, band[0]), min(reference.f_max, band[1])
    span = files.equipment["Span"]["default"]
    long_km = min(_LONG_KM, convert_length(span.max_length, span.length_units) / 1000) - 1  # not yet split

    @cache
    def line(link_km: float, links: int) -> Lines:
        lengths = enumerate([*_METRO_KM, *[link_km] * links])
        return Lines(
            files, [{"link": str(i), "source": str(i), "target": str(i + 1), "length_km": km} for i, km in lengths]
        )

    def reach_km(wanted: Wanted) -> int:
        modes = Modes(files, wanted, set(), band, line(_SHORT_KM, _line_links(1)).reference)

        def margin(link_km: float, links: int, start: int = 0) -> float:
            names = [str(i) for i in range(start, len(_METRO_KM) + links + 1)]
            paths = line(link_km, _line_links(links)).paths(names, names[:-1])
            return modes.judge(paths, []).margin_db - _RESERVE_DB

        km = float(_LONGEST_KM)
        for link_km in (_SHORT_KM, long_km):
            links = _links_spanned(partial(margin, link_km), math.ceil(km / link_km))
            if not links:
                return next((each for each in _SINGLE_KM if each <= km and margin(each, 1, len(_METRO_KM)) >= 0), 0)
            km = min(km, links * link_km)
        return int(km // 10 * 10)

    with files.simulation():
        return {
            (kind["name"], mode["name"]): reach_km(Wanted(mode["gbps"], mode["ghz"], kind["name"], mode["name"], None))
            for kind in equipment["transponders"]
            for mode in kind["modes"]
        }


def _line_links(links: int) -> int:
    """A path is the start of a longer line, so that GNPy has few lines to design."""
    return max(4, 1 << (links - 1).bit_length())


def _links_spanned(margin: Callable[[int], float], most: int) -> float:
    """Where the margin falls to 0, with the fraction of the last link, or at least `most`. It is 0 below one link."""
    failing = 1
    while margin(failing) >= 0:
        if failing >= most:
            return failing
        failing = min(2 * failing, most)
    if failing == 1:
        return 0
    failing = bisect_left(range(failing), True, lo=failing // 2, key=lambda links: margin(links) < 0)
    before, after = margin(failing - 1), margin(failing)
    # Noise grows with the length, so the margin falls with its logarithm.
    return float((failing - 1) * (failing / (failing - 1)) ** (before / (before - after)))
