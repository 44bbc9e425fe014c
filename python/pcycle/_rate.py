"""The bit rate of a channel. pcycle's files do not record it, so only the readers' notices tell it."""

import re

_GBPS = {"Tbit/s": 1e3, "Gbit/s": 1, "Mbit/s": 1e-3, "kbit/s": 1e-6, "bit/s": 1e-9}
#: A rate without a unit is in Gbit/s if it is one of these. None is below the rate that is assumed otherwise.
_LINE_RATES = range(100, 1601, 50)


def gbps_in(notices: list[str]) -> float | None:
    """What a channel carries, by the notices of one reading of demands, or None if they leave it open."""
    if any("a channel for each lightpath" in notice for notice in notices):  # whatever its line rate
        return None
    for notice in notices:
        if found := re.match(r"took a channel to carry (\S+) ([^\s;]+)", notice):
            rate, unit = float(found[1]), found[2]
            if unit in _GBPS:
                return round(rate * _GBPS[unit], 9) or None
            return rate if rate in _LINE_RATES else None
    return None
