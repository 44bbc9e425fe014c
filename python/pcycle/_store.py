"""A sweep's folder: for each finished job a design file, and a note of its figures and options."""

import hashlib
import json
from pathlib import Path

from . import _core
from ._cases import FIGURES, Job, Outcome
from ._node_link import File, Record


class Store:
    def __init__(self, folder: File) -> None:
        self._designs, self._notes = Path(folder, "designs"), Path(folder, "figures")
        for part in (self._designs, self._notes):
            try:
                part.mkdir(parents=True, exist_ok=True)
            except OSError as error:
                raise _core.InputError(f"{part}: cannot write: {error.strerror}") from None

    def design_path(self, key: str) -> Path:
        return self._designs / f"{key}.json"

    def figures(self, key: str) -> Record | None:
        """None unless both files are there, and whole."""
        try:
            note = json.loads((self._notes / f"{key}.json").read_bytes())
            if note["sha256"] == hashlib.sha256(self.design_path(key).read_bytes()).hexdigest():
                return {name: note[name] for name in FIGURES}
        except (OSError, ValueError, KeyError, TypeError):
            pass
        return None

    def save(self, job: Job, outcome: Outcome) -> None:
        _core.write(self.design_path(job.key), outcome.design_file)
        digest = hashlib.sha256(outcome.design_file.encode()).hexdigest()
        note = outcome.figures | {"options": job.options, "sha256": digest}
        _core.write(self._notes / f"{job.key}.json", json.dumps(note) + "\n")
