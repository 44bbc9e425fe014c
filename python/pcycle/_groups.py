"""Risk groups, in the forms that a caller may give."""

import json
from collections.abc import Iterable, Mapping
from os import PathLike
from typing import TypeAlias

from . import _core
from ._node_link import File, plain
from ._notice import warn

#: `{name: link ids}`, a file of groups, or `True` for those of the network itself.
GroupsLike: TypeAlias = Mapping[str, Iterable[str]] | File | bool | None
#: Each name with the places of its links.
Groups: TypeAlias = list[tuple[str, list[int]]]


def as_groups(given: GroupsLike, network: _core.Network) -> Groups:
    if given is True:
        if own := _core.own_groups(network):
            return own
        raise _core.InputError("srlg: the network has no risk groups; give its links an srlg, or pass the groups")
    if isinstance(given, str | PathLike):
        groups, notices = _core.read_groups(given, network)
        warn(f"{given}: {notice}" for notice in notices)
        return groups
    if not isinstance(given, Mapping | bool | None):
        raise TypeError(f"srlg: expected {{name: link ids}}, a file or True, found {type(given).__name__}")
    if not isinstance(given, Mapping) or not given:
        return []
    lists = {name: ids if isinstance(ids, str) else list(ids) for name, ids in given.items()}
    return _core.parse_groups(json.dumps(plain(lists)), network)
