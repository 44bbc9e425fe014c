"""Has GNPy read its files, and turns whatever it refuses into an `InputError`."""

from __future__ import annotations

import json
import logging
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path

import gnpy
from gnpy.core.parameters import SimParams
from gnpy.tools import convert, convert_legacy_yang, json_io

from . import _core
from ._node_link import File, Record

_EXAMPLES = Path(gnpy.__file__).parent / "example-data"
#: GNPy keeps one set of simulation parameters for the whole process.
_SIMULATION = threading.Lock()


class Files:
    """The equipment, the network and the simulation parameters of one call."""

    def __init__(self, network: File | None, equipment: File | None, sim_params: File | None) -> None:
        self._network = None if network is None else Path(network)
        self._equipment = _EXAMPLES / "eqpt_config.json" if equipment is None else Path(equipment)
        self._sim_params = None if sim_params is None else Path(sim_params)
        with self.blaming_equipment(), _without_remarks() if equipment is None else nullcontext():
            if equipment is not None:
                _check_equipment(self._equipment)
            self.equipment: Record = {"Transceiver": {}} | json_io.load_equipment(self._equipment)

    def mode(self, transceiver: str, name: str) -> Record | None:
        entry = self.equipment["Transceiver"].get(transceiver)
        return next((mode for mode in entry.mode if mode["format"] == name), None) if entry else None

    def blaming_equipment(self) -> AbstractContextManager[None]:
        return _refusals(f"{self._equipment}: GNPy cannot use this equipment")

    def blaming_all(self, task: str) -> AbstractContextManager[None]:
        """For a step whose failure may come from any of the files."""
        settings = f" and {self._sim_params}" if self._sim_params else ""
        return _refusals(f"{self._network or 'the plan'}, with {self._equipment}{settings}: GNPy cannot {task}")

    def topology(self) -> Record | None:
        """The network's elements and connections, if it was given."""
        if self._network is None:
            return None
        with _refusals(f"{self._network}: GNPy cannot read this network"):
            if self._network.suffix.lower() in (".xls", ".xlsx"):
                return dict(convert.xls_to_json_data(self._network))
            content = json.loads(self._network.read_text(encoding="utf-8-sig"))
            if not isinstance(content, dict):
                raise ValueError("it is not a JSON object")
            content.pop("metadata", None)  # GNPy refuses it, even in its own examples
            topology = dict(convert_legacy_yang.yang_to_legacy(content))
            if missing := [key for key in ("elements", "connections") if key not in topology]:
                raise ValueError(f"it has no {missing[0]!r}")
            return topology

    def require_raman(self, fibre: str) -> None:
        """Call it within `simulation`. With the solver off, GNPy fails on the pumps without saying why."""
        if not SimParams().raman_params.flag:
            raise _core.InputError(
                f"{self._network}: {fibre!r} is a RamanFiber, so GNPy needs sim_params whose raman_params have "
                f"the flag true, such as {_EXAMPLES / 'sim_params.json'}"
            )

    @contextmanager
    def simulation(self) -> Iterator[None]:
        """Puts this call's parameters in force, and afterwards those that the caller's own use of GNPy had set."""
        with _SIMULATION:
            before = {key: getattr(SimParams(), key).to_json() for key in ("raman_params", "nli_params")}
            try:
                with _refusals(f"{self._sim_params}: GNPy cannot use these simulation parameters"):
                    given = {} if self._sim_params is None else json_io.load_gnpy_json(self._sim_params)
                    if unknown := sorted(given.keys() - before.keys()):
                        raise ValueError(f"expected raman_params or nli_params, found {unknown[0]!r}")
                    SimParams.set_params(given)
                yield
            finally:
                SimParams.set_params(before)


def _check_equipment(path: Path) -> None:
    """GNPy takes any of its files for equipment, and then stumbles over the content."""
    content = json_io.load_gnpy_json(path)
    needed = ["SI", "Span", "Roadm", "Edfa", "Fiber"]
    missing = [key for key in needed if not content.get(key)]
    if missing == needed:
        raise ValueError(f"it is not an equipment file, which has {', '.join(map(repr, needed))}")
    if missing:
        raise ValueError(f"it has no {missing[0]!r}")


@contextmanager
def _without_remarks() -> Iterator[None]:
    """GNPy logs the defaults that its own example leaves out, which the caller cannot mend."""
    logger, thread = logging.getLogger(json_io.__name__), threading.get_ident()

    def from_elsewhere(record: logging.LogRecord) -> bool:
        return record.thread != thread

    logger.addFilter(from_elsewhere)
    try:
        yield
    finally:
        logger.removeFilter(from_elsewhere)


@contextmanager
def _refusals(place: str) -> Iterator[None]:
    # GNPy checks only part of its input. The rest fails where it is used, with an exception of any kind.
    try:
        yield
    except (_core.InputError, MemoryError):
        raise
    except Exception as error:
        raise _core.InputError(f"{place}: {_cause(error)}") from error


def _cause(error: Exception) -> str:
    if isinstance(error, KeyError):
        return f"{error} is missing"
    if isinstance(error, OSError) and error.strerror:
        return error.strerror
    if len(error.args) == 2 and isinstance(faults := error.args[1], list) and faults:  # from the YANG models
        first = f"{getattr(faults[0], 'what', faults[0])} {getattr(faults[0], 'where', None) or ''}".strip()
        return first + (f" (and {len(faults) - 1} more)" if len(faults) > 1 else "")
    return " ".join(str(error).split()) or type(error).__name__
