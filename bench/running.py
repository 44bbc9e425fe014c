"""Runs the command and other solvers, and measures them."""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
CLASSICS = ["nsf", "germany", "bellcore", "njlata", "cost239"]


@dataclass(frozen=True)
class Result:
    cost: float
    bound: float
    seconds: float
    megabytes: float

    @property
    def gap(self) -> float:
        return (self.cost - self.bound) / self.cost

    def cells(self) -> list[str]:
        figures = (
            [f"{self.cost:,.0f}", f"{self.bound:,.0f}", f"{self.gap:.3%}"] if self.cost < 1e40 else ["none", "", ""]
        )
        return [*figures, f"{self.seconds:.2f}"]


RESULT_COLUMNS = ["cost", "bound", "gap", "seconds"]


def measure(command: Sequence[object]) -> tuple[str, float, float]:
    """The output, wall seconds and peak megabytes of a whole process."""
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        process = subprocess.Popen(list(map(str, command)), stdout=output, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode != 0:
            sys.exit(f"{command} failed:\n{errors.read()}")
        return output.read(), seconds, usage.ru_maxrss / 1024


def design(command: Path, *arguments: object) -> Result:
    output, seconds, megabytes = measure([command, "design", *arguments, "-o", "-"])
    # The network comes last, and may be very large.
    written = json.loads(output.partition(',\n"network":')[0] + "}")
    summary = written["summary"]
    cost = summary["spare_cost"] + (summary["working_cost"] if "detour" in written.get("options", {}) else 0)
    return Result(cost, summary["lower_bound"], seconds, megabytes)


def cbc(model: Path, gap: float, limit: float) -> Result:
    log, seconds, megabytes = measure(["cbc", model, "ratio", gap, "timeMode", "elapsed", "sec", limit, "solve"])
    cost = re.search(r"^Objective value: +(\S+)", log, re.MULTILINE)
    bound = re.search(r"^Lower bound: +(\S+)", log, re.MULTILINE) or cost
    return Result(float(cost[1]) if cost else float("inf"), float(bound[1]) if bound else 0, seconds, megabytes)


def highs(model: Path, gap: float, limit: float) -> Result:
    output, seconds, megabytes = measure([sys.executable, ROOT / "bench/highs.py", model, gap, limit])
    cost, bound = map(float, output.split()[-2:])
    return Result(cost, bound, seconds, megabytes)


def table(columns: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    return "".join("| " + " | ".join(map(str, row)) + " |\n" for row in [columns, ["---"] * len(columns), *rows])


def replace_section(page: Path, name: str, text: str) -> None:
    """Puts `text` between the page's two marks of that name."""
    mark = f"<!-- {name} -->\n"
    before, _, after = page.read_text().split(mark)
    page.write_text(before + mark + text + mark + after)
    print(text, flush=True)
