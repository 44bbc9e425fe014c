"""The signal quality of a plan. GNPy is optional, so the modules that need it are imported on the first call."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from numbers import Real

from . import _core
from ._node_link import File, Record, labelled
from ._notice import warn
from ._plan import Plan, as_plan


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
    the plan's grid. The default is the rate that the plan was made for. Where that is unknown, it is 100, with a
    notice. The transceiver and the amplifiers must cover the stretch's planned frequencies.

    Modes are tried from the lowest bit rate up, and then from the lowest OSNR. A row names the first that passes, or
    else the one that comes nearest. `transceiver` and `mode` allow only those of that name. `osnr_db` replaces what
    each mode requires; its penalties and the system margin still count. With equipment that has no transceivers, it
    is what the equipment's reference channel requires. Stretches that fail are also warned of.

    On a flexible grid each stretch is judged in its planned mode and slots, and its row also has `carriers`, `n` and
    `m`. `equipment` must have the plan's modes, and `channel_rate`, `transceiver` and `mode` are refused. So is an
    opaque plan.

    Needs the extra `pcycle[gnpy]`, and so Python 3.11 or 3.12.
    """
    with needing_gnpy("signal_quality"):
        from . import _gnpy_files, _gnpy_plan
    plan, osnr_db, rate = as_plan(plan), _number("osnr_db", osnr_db), checked_rate(channel_rate)
    files = _gnpy_files.Files(network, equipment, sim_params)
    notices: list[str] = []
    with _gnpy_plan.laid_over(
        plan, files, notices, osnr_db=osnr_db, channel_rate=rate, transceiver=transceiver, mode=mode
    ) as laid:
        rows = sorted(laid.verdicts(), key=lambda row: row["margin_db"])
    warn(notices)
    if failing := sum(not row["passes"] for row in rows):
        worst = rows[0]
        by = f", by {-worst['margin_db']:.1f} dB" if math.isfinite(worst["margin_db"]) else f": {worst['reason']}"
        warn([f"{failing} of {len(rows)} stretches fail; the worst is {' > '.join(worst['nodes'])}{by}"])
    return [labelled(row, plan._labels) for row in rows]


@contextmanager
def needing_gnpy(function: str) -> Iterator[None]:
    """Around the imports of the modules that use it."""
    try:
        yield
    except ImportError as error:
        raise ImportError(
            f"{function} needs GNPy 3, which runs on Python 3.11 or 3.12; there, pip install 'pcycle[gnpy]'"
        ) from error


def checked_rate(channel_rate: object) -> float | None:
    gbps = _number("channel_rate", channel_rate)
    if gbps is not None and gbps <= 0:
        raise _core.InputError(f"channel_rate: expected more than 0 Gbit/s, found {gbps:g}")
    return gbps


def _number(name: str, value: object) -> float | None:
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise _core.InputError(f"{name}: expected a number, found {value!r}")
    return float(value)
