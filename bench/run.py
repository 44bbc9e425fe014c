"""Measures pcycle on the examples and TopoHub's networks, and writes the tables in docs/benchmarks.md."""

import argparse
import json
import statistics
import tempfile
from collections.abc import Callable
from pathlib import Path

from large_files import WRITERS
from networks import topology
from running import CLASSICS, RESULT_COLUMNS, ROOT, Result, cbc, design, highs, measure, replace_section, table
from services import with_services

QUICK = [*CLASSICS[:4], "sndlib/nobel-eu", "sndlib/janos-us", "sndlib/cost266", "sndlib/germany50"]
USUAL = [*QUICK, "cost239", "sndlib/norway", "sndlib/ta2", "gabriel/100/0"]
LARGE = [
    *(f"gabriel/{name}" for name in ("200/5", "200/0", "500/0")),
    *(f"backbone/{name}" for name in ("north_america", "south_america", "europe")),
]
SERVICES = {"sndlib/nobel-germany": 250, "sndlib/cost266": 600, "sndlib/germany50": 800}
OPTIONS = ["--max-hops 12", "--detour 1", "--few-cycles 0.01", "--dual"]


class Benchmarks:
    def __init__(self, command: Path, scratch: Path, solver_limit: float) -> None:
        self.command, self.scratch, self.solver_limit = command, scratch, solver_limit

    def input(self, name: str) -> list[object]:
        """An example or one of TopoHub's keys, with traffic that the seed draws."""
        path = self.scratch / (name.replace("/", "-") + ".json")
        path.write_text(json.dumps(topology(name)))
        return [path, "--traffic", "uniform:1:20"]

    def run(self, name: str, *arguments: object) -> Result:
        return design(self.command, *self.input(name), *arguments)

    def median_run(self, name: str, *arguments: object) -> Result:
        """Of three seeds, since one search can be lucky."""
        return sorted((self.run(name, *arguments, "--seed", seed) for seed in (1, 2, 3)), key=lambda r: r.seconds)[1]

    def quick(self) -> str:
        rows = [[name, *self.run(name, "--time-limit", 10).cells()] for name in QUICK]
        return table(["network", *RESULT_COLUMNS], rows)

    def usual(self) -> str:
        return table(["network", *RESULT_COLUMNS], [[name, *self.median_run(name).cells()] for name in USUAL])

    def large(self) -> str:
        runs = {name: self.run(name) for name in LARGE}
        return table(
            ["network", *RESULT_COLUMNS, "MB"], [[n, *r.cells(), f"{r.megabytes:.0f}"] for n, r in runs.items()]
        )

    def solvers(self) -> str:
        rows = []
        for name in ["sndlib/janos-us", "sndlib/cost266"]:
            model = self.scratch / "model.lp"
            measure([self.command, "design", *self.input(name), "--write-lp", model])
            runs = {"pcycle": self.run(name), "Cbc": cbc(model, 0.001, self.solver_limit)}
            runs["HiGHS"] = highs(model, 0.001, self.solver_limit)
            rows += [[name, solver, *run.cells()] for solver, run in runs.items()]
        return table(["network", "solver", *RESULT_COLUMNS], rows)

    def paper(self) -> str:
        rows = []
        for name in CLASSICS:
            ours, theirs = (self.median_run(name, "--gap", 0.01, "--method", how) for how in ("cg", "cg-mip"))
            rows.append([name, f"{ours.seconds:.3f}", f"{theirs.seconds:.3f}", f"{theirs.seconds / ours.seconds:.1f}"])
        return table(["network", "`cg` seconds", "`cg-mip` seconds", "ratio"], rows)

    def threads(self) -> str:
        rows = []
        for name in ["sndlib/germany50", "sndlib/ta2", "gabriel/100/0"]:
            one, two = (self.run(name, "--threads", threads).seconds for threads in (1, 2))
            rows.append([name, f"{one:.2f}", f"{two:.2f}", f"{one / two:.2f}"])
        return table(["network", "seconds on one thread", "on two", "ratio"], rows)

    def options(self) -> str:
        runs = {
            flags: self.run(
                "sndlib/cost266",
                *flags.split(),
            )
            for flags in OPTIONS
        }
        rows = [[f"`{flags}`", *run.cells()] for flags, run in runs.items()]
        return table(["option", *RESULT_COLUMNS], rows)

    def arcs(self) -> str:
        cases = [(name, rule) for name in ("sndlib/cost266", "sndlib/germany50") for rule in ("segment", "path")]
        rows = [[name, f"`{rule}`", *self.run(name, "--protect", rule).cells()] for name, rule in cases]
        return table(["network", "rule", *RESULT_COLUMNS], rows)

    def service_list(self, name: str, count: int) -> Path:
        path = self.scratch / "services.json"
        path.write_text(json.dumps(with_services(topology(name), count)))
        return path

    def services(self) -> str:
        rows = []
        for name, count in SERVICES.items():
            run = design(self.command, self.service_list(name, count), "--time-limit", 30)
            rows.append([name, count, *run.cells()])
        return table(["network", "services", *RESULT_COLUMNS], rows)

    def later_steps(self) -> str:
        rows = []
        for name in ["germany", "sndlib/cost266", "sndlib/germany50"]:
            file = self.scratch / "design.json"
            measure([self.command, "design", *self.input(name), "-o", file])
            steps = [["verify", file, "--bound"], ["assign", file, "--reach", 1600]]
            rows.append([name, *(f"{measure([self.command, *step])[1]:.2f}" for step in steps)])
        return table(["network", "`verify --bound`", "`assign --reach 1600`"], rows)

    def reading(self) -> str:
        rows = []
        for name, write in WRITERS.items():
            bytes_a_link = (len(write(2000)) - len(write(1000))) / 1000
            seconds = []
            for megabytes in (3.5, 35):
                path = self.scratch / "large"
                path.write_text(write(int((megabytes * 1e6 - len(write(0))) / bytes_a_link)))
                seconds.append(f"{measure([self.command, 'convert', path])[1]:.2f}")
            rows.append([name, *seconds])
        return table(["format", "seconds for 3.5 MB", "for 35 MB"], rows)

    def against(self, other: Path, names: list[str]) -> str:
        """The two commands take turns, so that a drift in the machine's speed touches both."""
        rows, ratios = [], []
        for name in names:
            pairs = [
                [design(command, *self.input(name), "--seed", seed).seconds for command in (other, self.command)]
                for seed in (1, 2, 3)
            ]
            theirs, ours = (statistics.geometric_mean(column) for column in zip(*pairs, strict=True))
            ratios.append(theirs / ours)
            rows.append([name, f"{theirs:.2f}", f"{ours:.2f}", f"{ratios[-1]:.2f}"])
        rows.append(["geometric mean", "", "", f"{statistics.geometric_mean(ratios):.2f}"])
        return table(["network", "its seconds", "ours", "ratio"], rows)


def main() -> None:
    tables = ["usual", "large", "solvers", "paper", "threads", "options", "arcs", "services", "later_steps", "reading"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("--quick", action="store_true", help="print one short table, and write nothing")
    parser.add_argument("--against", type=Path, metavar="PCYCLE", help="print the times beside another build's")
    parser.add_argument("--only", nargs="+", choices=tables, help="the tables to write")
    parser.add_argument("--solver-limit", type=float, default=60, help="seconds for each run of Cbc or HiGHS")
    arguments = parser.parse_args()
    if arguments.only and (arguments.quick or arguments.against):
        parser.error("--only chooses tables to write, and --quick and --against write none")
    if not (arguments.build / "pcycle").is_file():
        parser.error(f"there is no pcycle in {arguments.build}; run scripts/setup first")
    with tempfile.TemporaryDirectory() as scratch:
        benchmarks = Benchmarks(arguments.build / "pcycle", Path(scratch), arguments.solver_limit)
        if arguments.against:
            print(benchmarks.against(arguments.against, QUICK if arguments.quick else USUAL))
        elif arguments.quick:
            print(benchmarks.quick())
        else:
            for name in arguments.only or tables:
                make: Callable[[], str] = getattr(benchmarks, name)
                replace_section(ROOT / "docs/benchmarks.md", name, make())


if __name__ == "__main__":
    main()
