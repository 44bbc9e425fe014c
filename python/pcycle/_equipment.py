"""Equipment, in the forms that a caller may give."""

from __future__ import annotations

import json
from collections.abc import Mapping
from functools import lru_cache
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

from . import _core
from ._node_link import File, Record, plain
from ._notice import warn

#: A file, or a dict with the keys of one.
EquipmentLike: TypeAlias = Mapping[str, Any] | File | None
#: How the last notice starts if the file is GNPy's.
_ESTIMATED = "estimated each mode's reach"


def read_equipment(path: File) -> Record:
    """Reads pcycle's equipment file, or the transceivers of GNPy's, as a dict with the keys of pcycle's.

    GNPy's file states no reaches. GNPy computes them if it is installed, which takes some seconds. Otherwise they are
    estimated, with a notice. Saved with `json.dump`, the dict is an equipment file for the command.
    """
    text, notices = _core.read_equipment(path)
    if notices and notices[-1].startswith(_ESTIMATED):
        try:
            text, remarks = _with_gnpys_reaches(Path(path), Path(path).read_bytes(), text)
            notices = [*notices[:-1], *remarks]
        except ImportError:
            pass
        except _core.InputError as error:
            notices[-1] = f"{_ESTIMATED}, since GNPy could not compute it: {str(error).removeprefix(f'{path}: ')}"
    warn(f"{path}: {notice}" for notice in notices)
    equipment = dict(json.loads(text))
    if not equipment["transponders"]:
        raise _core.InputError(f"{path}: GNPy finds that no mode passes even on a short link")
    return equipment


@lru_cache(maxsize=8)  # a sweep reads the file for each of its cases
def _with_gnpys_reaches(path: Path, _content: bytes, text: str) -> tuple[str, tuple[str, ...]]:
    from ._gnpy_reach import reaches_km

    equipment = json.loads(text)
    reaches = reaches_km(path, equipment)
    for kind in equipment["transponders"]:
        modes = [mode | {"reach_km": reaches[kind["name"], mode["name"]]} for mode in kind["modes"]]
        kind["modes"] = [mode for mode in modes if mode["reach_km"]]
    equipment["transponders"] = [kind for kind in equipment["transponders"] if kind["modes"]]
    return json.dumps(equipment), tuple(
        f"left out the mode {mode!r} of {kind!r}, which GNPy fails even on a short link"
        for (kind, mode), km in reaches.items()
        if not km
    )


def equipment_text(given: EquipmentLike) -> str | None:
    if given is None:
        return None
    if isinstance(given, str | PathLike):
        given = read_equipment(given)
    if not isinstance(given, Mapping):
        raise TypeError(f"equipment: expected a dict or a path, found {type(given).__name__}")
    try:
        text, notices = _core.parse_equipment(json.dumps(plain(given)))
    except _core.InputError as error:
        raise _core.InputError(f"equipment: {error}") from None
    warn(notices)
    return text
