"""A plan as the input of `gnpy-path-request`."""

from __future__ import annotations

import json
import re
from pathlib import Path

from . import _core
from ._node_link import File, Record
from ._notice import warn
from ._physics import checked_rate, needing_gnpy
from ._plan import Plan, as_plan

_NETWORK = "network.json"


def path_requests(
    plan: Plan | File,
    *,
    network: File | None = None,
    equipment: File | None = None,
    channel_rate: float | None = None,
    transceiver: str | None = None,
    mode: str | None = None,
    sim_params: File | None = None,
    out: File | None = None,
    force: bool = False,
) -> dict[str, Record]:
    """Every working and restoration stretch as a path request for GNPy, with a strict route, its mode and its slots.

    Returns the content of some JSON files by their names, and writes them if `out` names a folder. "network.json" is
    the network that the requests refer to. The requests are in "requests-1.json" and so on, each for one run of
    `gnpy-path-request`. One file would not do: different failures use the same slots, and so do a link's fibre pairs.
    `force` replaces the files of an earlier export.

    The other arguments are those of `signal_quality`. On a fixed grid, a stretch has the mode that it names.

    Needs the extra `pcycle[gnpy]`, and so Python 3.11 or 3.12.
    """
    with needing_gnpy("path_requests"):
        from . import _gnpy_files, _gnpy_plan, _gnpy_requests
    plan, rate = as_plan(plan), checked_rate(channel_rate)
    files = _gnpy_files.Files(network, equipment, sim_params)
    with files.blaming_equipment():
        if not any(entry.mode for entry in files.equipment["Transceiver"].values()):
            raise ValueError("it has no 'Transceiver' with a mode, which a request must name")
    notices: list[str] = []
    with _gnpy_plan.laid_over(
        plan, files, notices, osnr_db=None, channel_rate=rate, transceiver=transceiver, mode=mode
    ) as laid:
        requests = _gnpy_requests.request_files(laid.stretches(), laid.lines, files, notices)
    digits = len(str(len(requests)))
    contents = {_NETWORK: laid.lines.topology}
    contents |= {f"requests-{number:0{digits}}.json": content for number, content in enumerate(requests, 1)}
    if out is not None:
        _write(contents, Path(out), network, force)
    warn(notices)
    return contents


def _write(contents: dict[str, Record], folder: Path, network: File | None, force: bool) -> None:
    """The files of an earlier export must go, or a run over all the requests would take them in."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        earlier = sorted(each for each in folder.iterdir() if re.fullmatch(r"(network|requests-\d+)\.json", each.name))
        for path in earlier:
            if network is not None and path.samefile(network):
                raise _core.InputError(f"{path}: the export would replace the network; choose another folder as out")
            if not force:
                raise _core.InputError(f"{path} is there already; force=True replaces an earlier export")
        for name, content in contents.items():
            _core.write(folder / name, json.dumps(content, indent=1) + "\n")
        for path in earlier:
            if path.name not in contents:
                path.unlink()
    except OSError as error:
        raise _core.InputError(f"{folder}: cannot write: {error.strerror}") from None
