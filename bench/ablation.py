"""Measures what each heuristic is worth by switching it off. docs/benchmarks.md gives the method."""

import argparse
import itertools
import json
import os
import random
import re
import resource
import statistics
import subprocess
import tempfile
from dataclasses import asdict, dataclass
from pathlib import Path

from networks import topology
from running import ROOT, replace_section, table

SEEDS = (1, 2, 3)
GAP = 0.001
# A run with nothing switched off, but with another seed for the search. It shows how much is chance.
CONTROL = "nothing, with another seed"
# A heuristic that gains this factor on one kind of network has earned its place, and skips the dearer kinds.
CLEAR_GAIN = 1.4
# Added to both times of a ratio, so that runs of a few milliseconds do not decide it.
LEAST_SECONDS = 0.02
RULES = ("link", "node", "node-single", "segment", "path")

# For each kind of network: a network, a scheme with its options, and a limit in seconds.
CASES: dict[str, list[tuple[str, str, float]]] = {
    "small": [
        *((name, "node", 1) for name in ("nsf", "sndlib/janos-us", "sndlib/norway", "sndlib/france")),
        *((name, "node", 1) for name in ("sndlib/atlanta", "sndlib/polska")),
        ("sndlib/norway", "link", 0.7),
        ("sndlib/janos-us", "node-single", 0.7),
        ("sndlib/norway", "node --max-hops 8", 0.7),
        ("nsf", "node --detour 1", 0.7),
        ("sndlib/nobel-eu", "node --dual", 0.7),
        ("sndlib/nobel-eu", "ring", 0.7),
        ("sndlib/nobel-eu", "shared-link", 0.7),
        *(("nsf", scheme, 0.7) for scheme in ("segment", "path", "non-simple", "shared-segment")),
        ("njlata", "node-encircling", 2),
    ],
    "dense": [
        *((name, "node", 1.5) for name in ("cost239", "sndlib/newyork", "sndlib/pdh", "sndlib/di-yuan", "wheel/20")),
        ("sndlib/di-yuan", "link", 1),
        ("sndlib/pdh", "node-single", 1),
        ("cost239", "node --max-hops 5", 1),
        ("sndlib/newyork", "node --max-hops 5", 1.5),
        *((name, "node --max-hops 4", 1.5) for name in ("sndlib/pdh", "sndlib/di-yuan")),
        *(("cost239", scheme, 1) for scheme in ("segment", "path", "non-simple", "shared-path")),
    ],
    "sparse": [
        *((name, "node", 3) for name in ("sndlib/cost266", "sndlib/germany50", "sndlib/ta2")),
        ("backbone/south_america_nosc", "node", 3),
        ("sndlib/germany50", "link", 2),
        ("sndlib/germany50", "node-single", 2),
        ("sndlib/germany50", "node --max-hops 12", 2),
        ("sndlib/cost266", "node --detour 1", 2),
        ("sndlib/germany50", "node --detour 1", 6),
        *(("sndlib/nobel-eu", scheme, 2) for scheme in ("non-simple", "shared-path")),
        *(("sndlib/nobel-eu", scheme, 2.5) for scheme in ("segment", "path")),
    ],
    "wide": [("gabriel/100/0", "node", 15), ("gabriel/300/0", "node", 5)],
}


@dataclass(frozen=True)
class Run:
    seconds: float
    gap: float
    timed_out: bool
    reached: list[str]


class Ablation:
    """Runs each case once, and keeps the results in a file so that it can be stopped and resumed."""

    def __init__(self, command: Path, results: Path, scratch: Path) -> None:
        self.command, self.results, self.scratch = command, results, scratch
        lines = results.read_text().splitlines() if results.exists() else []
        self.runs = {key: Run(**run) for key, run in map(json.loads, lines)}

    def input(self, name: str, seed: int) -> Path:
        """With 1 to 20 units between every two nodes."""
        path = self.scratch / f"{name.replace('/', '-')}-{seed}.json"
        if not path.exists():
            network, draw = topology(name), random.Random(seed)
            pairs = itertools.combinations((node["id"] for node in network["nodes"]), 2)
            network["demands"] = [{"source": a, "target": b, "units": draw.randint(1, 20)} for a, b in pairs]
            path.write_text(json.dumps(network))
        return path

    def run(self, case: tuple[str, str, float], seed: int, off: str) -> Run:
        key = f"{case} {seed} {off}"
        if key not in self.runs:
            self.runs[key] = self.measure(case, seed, off)
            with self.results.open("a") as results:
                print(json.dumps([key, asdict(self.runs[key])]), file=results)
        return self.runs[key]

    def measure(self, case: tuple[str, str, float], seed: int, off: str) -> Run:
        name, (scheme, *options), limit = case[0], case[1].split(), case[2]
        job = ["design", "-o", "-", "--protect"] if scheme in RULES else ["compare", "--json", "--schemes"]
        options += ["--threads=1", f"--gap={GAP}", f"--time-limit={limit}", f"--seed={seed + 100 * (off == CONTROL)}"]
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        done = subprocess.run(
            [self.command, *job, scheme, self.input(name, seed), *options],
            env={**os.environ, "PCYCLE_OFF": f",{off},"},
            capture_output=True,
            text=True,
            check=True,
        )
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        summary = json.loads(done.stdout)["summary"] if scheme in RULES else json.loads(done.stdout)["schemes"][0]
        return Run(
            after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime,
            max(summary["gap"], GAP),
            summary["stopped"] == "time-limit",
            sorted(set(re.findall(r"^reached: (.+)", done.stderr, re.MULTILINE))),
        )


def ratios(pairs: list[tuple[Run, Run]]) -> tuple[float | None, float | None]:
    """Off over on: of the times where either run ended in time, and of the gaps where either missed the gap."""
    times = [
        (off.seconds + LEAST_SECONDS) / (on.seconds + LEAST_SECONDS)
        for on, off in pairs
        if not (on.timed_out and off.timed_out)
    ]
    gaps = [off.gap / on.gap for on, off in pairs if max(on.gap, off.gap) > GAP]
    return statistics.geometric_mean(times) if times else None, statistics.geometric_mean(gaps) if gaps else None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", type=Path, help="pcycle, built with -DPCYCLE_ABLATION=ON")
    parser.add_argument("--results", type=Path, default=ROOT / "build/ablation.jsonl", help="runs in it are not redone")
    parser.add_argument("--kinds", nargs="+", choices=CASES, default=list(CASES))
    parser.add_argument("--off", nargs="+", metavar="NAME[,NAME]", help="only these; commas switch off several at once")
    parser.add_argument("--write", action="store_true", help="put the table in docs/benchmarks.md")
    arguments = parser.parse_args()
    cells: dict[str, dict[str, str]] = {}
    earned: set[str] = set()
    with tempfile.TemporaryDirectory() as scratch:
        ablation = Ablation(arguments.command, arguments.results, Path(scratch))
        for kind in arguments.kinds:
            pairs: dict[str, list[tuple[Run, Run]]] = {}
            # A case's runs follow each other, so that a drift in the machine's speed touches them all.
            for seed, case in itertools.product(SEEDS, CASES[kind]):
                on = ablation.run(case, seed, "")
                for off in arguments.off or [CONTROL, *on.reached]:
                    if off == CONTROL or (off not in earned and set(off.split(",")) & set(on.reached)):
                        pairs.setdefault(off, []).append((on, ablation.run(case, seed, off)))
            for off, runs in pairs.items():
                figures = " / ".join("-" if ratio is None else f"{ratio:.2f}" for ratio in ratios(runs))
                cells.setdefault(off, {})[kind] = f"{figures} ({len(runs)})"
                if not arguments.off and max(ratio or 0 for ratio in ratios(runs)) >= CLEAR_GAIN:
                    earned.add(off)
    rows = [[off, *(cells[off].get(kind, "") for kind in arguments.kinds)] for off in sorted(cells)]
    text = table(["switched off", *arguments.kinds], rows)
    if arguments.write:
        replace_section(ROOT / "docs/benchmarks.md", "ablation", text)
    else:
        print(text)


if __name__ == "__main__":
    main()
