"""Words stretches as GNPy's path requests, and sorts them into files within which no slots collide."""

from __future__ import annotations

import math
from collections import defaultdict
from itertools import pairwise

from gnpy.core.elements import Fiber, Roadm
from gnpy.topology.request import find_elements_common_range

from . import _core
from ._gnpy_files import Files
from ._gnpy_lines import Elements, Lines
from ._node_link import Record
from ._spectrum import ANCHOR, SLOT
from ._stretches import Stretch


def request_files(stretches: list[Stretch], lines: Lines, files: Files, notices: list[str]) -> list[Record]:
    """The content of each file. Requests are numbered through all of them."""
    contents, number, outside = [], 0, []
    for group in _without_collisions(stretches):
        requests = []
        for stretch in group:
            paths = lines.paths(stretch.nodes, stretch.links)
            number += 1
            requests.append(_request(f"{number}: {stretch.use}", stretch, paths[0], files))
            if not all(_is_assignable(stretch, path, lines, files) for path in paths):
                outside.append(stretch)
        contents.append({"path-request": requests})
    if outside:
        notices.append(
            f"GNPy will refuse {len(outside)} of {number} requests, whose slots lie outside its amplifiers' band or in "
            f"the guard band at its ends; the first is {outside[0]}, with N={outside[0].n} and M={outside[0].m}"
        )
    return contents


def _without_collisions(stretches: list[Stretch]) -> list[list[Stretch]]:
    """By first fit: the working stretches first, and then those that take the most spectrum."""
    lowest = min((stretch.n - stretch.m for stretch in stretches), default=0)
    groups: list[tuple[list[Stretch], dict[frozenset[str], int]]] = []
    for stretch in sorted(stretches, key=lambda each: (not each.working, -len(each.links) * each.m)):
        half_slots = ((1 << 2 * stretch.m) - 1) << (stretch.n - stretch.m - lowest)
        # Parallel links count as one, since GNPy books the way back on the first line between two ROADMs.
        hops = [frozenset(hop) for hop in pairwise(stretch.nodes)]
        group = next((each for each in groups if not any(each[1][hop] & half_slots for hop in hops)), None)
        if group is None:
            groups.append(group := ([], defaultdict(int)))
        members, taken = group
        members.append(stretch)
        for hop in hops:
            taken[hop] |= half_slots
    return [members for members, _ in groups]


def _request(name: str, stretch: Stretch, path: Elements, files: Files) -> Record:
    mode = stretch.mode
    if len(set(stretch.nodes)) < len(stretch.nodes):
        raise _core.InputError(f"cannot request the stretch {stretch}: GNPy's routes pass each ROADM only once")
    if (needed := stretch.carriers * math.ceil(mode.ghz * 1e9 / SLOT)) > stretch.m:
        raise _core.InputError(
            f"cannot request the stretch {stretch}: GNPy gives each carrier whole slots, so {stretch.carriers} in the "
            f"mode {mode} take {needed}, and not {stretch.m}; design with a multiple of 12.5 as the mode's ghz"
        )
    bandwidth = {
        "technology": "flexi-grid",
        "trx_type": mode.transceiver,
        "trx_mode": mode.name,
        "effective-freq-slot": [{"N": stretch.n, "M": stretch.m}],
        "spacing": mode.ghz * 1e9,
        # GNPy derives the number of carriers from this.
        "path_bandwidth": stretch.carriers * (files.mode(mode.transceiver, mode.name) or {})["bit_rate"],
    }
    route = [
        {
            "index": index,
            "explicit-route-usage": "route-include-ero",
            "num-unnum-hop": {"node-id": uid, "link-tp-id": "link-tp-id is not used", "hop-type": "STRICT"},
        }
        for index, uid in enumerate(_hops(path))
    ]
    source, destination = path[0].uid, path[-1].uid
    return {
        "request-id": name,
        "source": source,
        "destination": destination,
        "src-tp-id": source,
        "dst-tp-id": destination,
        "bidirectional": True,
        "path-constraints": {"te-bandwidth": bandwidth},
        "explicit-route-objects": {"route-object-include-exclude": route},
    }


def _hops(path: Elements) -> list[str]:
    """Each ROADM, and a fibre of each line. From ROADMs alone GNPy would search, and might put others between them."""
    places = [place for place, element in enumerate(path) if isinstance(element, Roadm)]
    hops = [path[places[0]]]
    for start, end in pairwise(places):
        line = path[start + 1 : end]
        hops += [*([element for element in line if isinstance(element, Fiber)] or line)[:1], path[end]]
    return [element.uid for element in hops]


def _is_assignable(stretch: Stretch, path: Elements, lines: Lines, files: Files) -> bool:
    """GNPy names each half slot by its lower edge, and asks that of the first and of the last to be in the band."""
    first, last = (ANCHOR + half_slot * SLOT / 2 for half_slot in (stretch.n - stretch.m, stretch.n + stretch.m - 1))
    low, high = lines.assignable
    bands = find_elements_common_range(path, files.equipment)
    return low <= first and last <= high and any(band["f_min"] <= first and last <= band["f_max"] for band in bands)
