"""The signal quality of a plan. GNPy is optional, so the modules that need it are imported on the first call."""

from __future__ import annotations

import json
import math
from numbers import Real

from . import _core
from ._node_link import File, Record, labelled
from ._notice import warn
from ._plan import Plan, as_plan
from ._spectrum import Spectrum

#: As the readers take it.
_DEFAULT_GBPS = 100


def signal_quality(
    plan: Plan | File,
    *,
    network: File | None = None,
    equipment: File | None = None,
    osnr_db: float | None = None,
    channel_rate: float | None = None,
    transceiver: str | None = None,
    mode: str | None = None,
    sim_params: File | None = None,
) -> list[Record]:
    """GNPy's verdict on each transparent stretch of every route and restoration path, the least margin first.

    `network`, `equipment` and `sim_params` are GNPy's files. Without the first two, GNPy builds spans from the links'
    lengths, with its own example equipment. A network with a RamanFiber needs `sim_params`.

    A stretch passes if GNPy accepts it both ways, fully loaded, in a mode that carries `channel_rate` Gbit/s and fits
    the plan's grid. The default is the rate that the plan was designed for. Where that is unknown, as for a plan from
    a file, it is 100, with a notice. The transceiver and the amplifiers must cover the stretch's planned frequencies.

    Modes are tried from the lowest bit rate up, and then from the lowest OSNR. A row names the first that passes, or
    else the one that comes nearest. `transceiver` and `mode` allow only those of that name. `osnr_db` replaces what
    each mode requires; its penalties and the system margin still count. With equipment that has no transceivers, it
    is what the equipment's reference channel requires. Stretches that fail are also warned of.

    Needs the extra `pcycle[gnpy]`, and so Python 3.11 or 3.12.
    """
    try:
        from . import _gnpy_files, _gnpy_lines, _gnpy_modes
    except ImportError as error:
        raise ImportError(
            "signal_quality needs GNPy 3, which runs on Python 3.11 or 3.12; there, pip install 'pcycle[gnpy]'"
        ) from error
    plan = as_plan(plan)
    osnr_db, channel_rate = _number("osnr_db", osnr_db), _number("channel_rate", channel_rate)
    if channel_rate is not None and channel_rate <= 0:
        raise _core.InputError(f"channel_rate: expected more than 0 Gbit/s, found {channel_rate:g}")
    channel_rate = channel_rate or plan._gbps
    spectrum = Spectrum(plan)
    wanted = _gnpy_modes.Wanted(channel_rate or _DEFAULT_GBPS, spectrum.spacing / 1e9, transceiver, mode, osnr_db)
    rows: list[Record] = json.loads(plan._core.records("transparent_paths"))
    files = _gnpy_files.Files(network, equipment, sim_params)
    with files.simulation():
        lines = _gnpy_lines.Lines(files, json.loads(plan._core.records("link_bill")))
        modes = _gnpy_modes.Modes(files, wanted, spectrum.used, lines.reference)
        for row in rows:
            row.update(modes.judge(lines.paths(row["nodes"], row["links"]), spectrum.on(row))._asdict())
    rows.sort(key=lambda row: row["margin_db"])
    if channel_rate is None:
        warn([f"took a channel to carry {_DEFAULT_GBPS} Gbit/s; channel_rate sets another rate"])
    warn(lines.notices)
    if failing := sum(not row["passes"] for row in rows):
        worst = rows[0]
        by = f", by {-worst['margin_db']:.1f} dB" if math.isfinite(worst["margin_db"]) else f": {worst['reason']}"
        warn([f"{failing} of {len(rows)} stretches fail; the worst is {' > '.join(worst['nodes'])}{by}"])
    return [labelled(row, plan._labels) for row in rows]


def _number(name: str, value: object) -> float | None:
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise _core.InputError(f"{name}: expected a number, found {value!r}")
    return float(value)
