"""Measures pcycle against its targets and other solvers, and writes the tables in docs/benchmarks.md."""

import argparse
import csv
import json
import math
import statistics
import tempfile
from collections.abc import Callable
from pathlib import Path

import topohub
from large_files import WRITERS
from running import CLASSICS, RESULT_COLUMNS, ROOT, RULES, Result, cbc, design, highs, measure, replace_section, table

UNIFORM = ["--traffic", "uniform:1:20"]


def yes_or_no(met: bool) -> str:
    return "yes" if met else "**no**"


class Benchmarks:
    def __init__(self, build: Path, instances: Path, scratch: Path, solver_limit: float) -> None:
        self.build, self.instances, self.scratch, self.solver_limit = build, instances, scratch, solver_limit
        with (instances / "reference.csv").open() as file:
            rows = list(csv.DictReader(file))
        self.best = {(row["instance"], row["protect"]): float(row["best"]) for row in rows if not row["options"]}
        self.with_options = [row for row in rows if row["options"]]

    def instance(self, name: str) -> Path:
        return self.instances / f"{name}.json"

    def topology(self, key: str) -> Path:
        graph = topohub.get(key)
        links = [{"source": link["source"], "target": link["target"]} for link in graph.get("edges") or graph["links"]]
        path = self.scratch / (key.replace("/", "-") + ".json")
        path.write_text(json.dumps({"nodes": [{"id": node["id"]} for node in graph["nodes"]], "links": links}))
        return path

    def run(self, *arguments: object) -> Result:
        return design(self.build, *arguments)[0]

    def median_run(self, *arguments: object) -> Result:
        """Of five seeds, since one search can be lucky."""
        return sorted((self.run(*arguments, "--seed", seed) for seed in range(1, 6)), key=lambda run: run.seconds)[2]

    def targets(self) -> str:
        # Instance, rule, seconds allowed, gap allowed, and the share by which it may exceed the best known cost.
        cases = [(name, rule, 1, 0.001, math.inf) for name in CLASSICS[:4] for rule in RULES]
        cases += [("cost239", rule, 10, 0.001, 0) for rule in RULES]
        cases += [(name, "node", 10, 0.002, 0.001) for name in ["nobel-eu", "janos-us", "cost266", "norway"]]
        cases += [("newyork", "node", 30, 0.001, math.inf), ("dfn-bwin", "node", 30, 0.001, 0)]
        cases += [("germany50", "node", 60, 0.001, math.inf), ("giul39", "node", 120, 0.003, math.inf)]
        cases += [("gabriel100-1", "node", 30, 0.05, 0), ("gabriel200-5", "node", 60, 1, 0)]
        rows = []
        for name, rule, limit, gap, excess in cases:
            asked = gap if excess == math.inf else 0.001
            run = self.run(self.instance(name), "--protect", rule, "--time-limit", limit, "--gap", asked)
            best = self.best[name, rule]
            met = run.gap <= gap and run.cost <= best * (1 + excess) and run.bound <= best
            wishes = [f"gap ≤ {gap:.1%}"] * (gap < 1) + [f"cost ≤ {best * (1 + excess):,.0f}"] * (excess < math.inf)
            rows.append(
                [
                    name,
                    rule,
                    f"{best:,.0f}",
                    *run.cells(),
                    f"{', '.join(wishes)} in {limit} s",
                    yes_or_no(met),
                ]
            )
        return table(["instance", "rule", "best known", *RESULT_COLUMNS, "target", "met"], rows)

    def traffic(self) -> str:
        cases = [(name, self.instance(name), 1, 0.001) for name in CLASSICS[:4]]
        cases += [
            (name, self.instance(name), 30, 0.001) for name in ["cost239", "janos-us", "cost266", "norway", "newyork"]
        ]
        cases += [("germany50", self.instance("germany50"), 60, 0.001), ("giul39", self.instance("giul39"), 120, 0.003)]
        cases += [(name, self.topology(f"sndlib/{name}"), 120, 0.003) for name in ["india35", "pioro40"]]
        rows = []
        for name, path, limit, gap in cases:
            runs = [
                self.run(path, *UNIFORM, "--seed", seed, "--time-limit", limit, "--gap", gap) for seed in (11, 12, 13)
            ]
            gaps = ", ".join(f"{run.gap:.3%}" for run in runs)
            times = ", ".join(f"{run.seconds:.2f}" for run in runs)
            rows.append(
                [name, gaps, times, f"gap ≤ {gap:.1%} in {limit} s", f"{sum(run.gap <= gap for run in runs)} of 3"]
            )
        return table(["network", "gaps", "seconds", "target", "met"], rows)

    def solvers(self) -> str:
        rows = []
        for name in ["janos-us", "cost266"]:
            model = self.scratch / "model.lp"
            measure([self.build / "pcycle", "design", self.instance(name), "--write-lp", model])
            ours = self.median_run(self.instance(name))
            others = {"Cbc": cbc(model, 0.001, self.solver_limit), "HiGHS": highs(model, 0.001, self.solver_limit)}
            for solver, run in ({"pcycle": ours} | others).items():
                more = "over " if run.cost > 1e40 or run.gap > 0.001 else ""
                rows.append([name, solver, *run.cells(), f"{more}{run.seconds / ours.seconds:,.0f}"])
        return table(["instance", "solver", *RESULT_COLUMNS, "time over pcycle's"], rows)

    def paper(self) -> str:
        start_up = min(measure([self.build / "pcycle", "--version"])[1] for _ in range(20))
        rows, ratios = [], []
        for name in CLASSICS:
            ours, theirs = (
                self.median_run(self.instance(name), "--gap", 0.01, "--method", how) for how in ("cg", "cg-mip")
            )
            ratios.append([(theirs.seconds - less) / (ours.seconds - less) for less in (0, start_up)])
            runs = [cell for run in (ours, theirs) for cell in (f"{run.gap:.2%}", f"{run.seconds:.3f}")]
            rows.append([name, *runs, *(f"{ratio:.1f}" for ratio in ratios[-1])])
        means = [f"{statistics.geometric_mean(column):.1f}" for column in zip(*ratios, strict=True)]
        rows.append(["geometric mean", "", "", "", "", *means])
        last = f"ratio without {start_up:.3f} s of start-up"
        return table(["instance", "`cg` gap", "seconds", "`cg-mip` gap", "seconds", "ratio", last], rows)

    def growth(self) -> str:
        rows = []
        for nodes in [25, 50, 100, 150, 200, 500]:
            arguments = [self.topology(f"gabriel/{nodes}/0"), *UNIFORM]
            first, late = (self.run(*arguments, "--time-limit", limit) for limit in (0, 60))
            early = self.run(*arguments, "--time-limit", 10) if late.seconds > 10 else late
            rows.append([nodes, f"{first.seconds:.2f}", f"{early.cost:,.0f}", *late.cells()])
        return table(["nodes", "seconds to a first design", "cost by 10 s", *RESULT_COLUMNS], rows)

    def options(self) -> str:
        rows = []
        for row in self.with_options:
            flags = ["--protect", row["protect"], *row["options"].split(), "--time-limit", 20]
            run, best = self.run(self.instance(row["instance"]), *flags), float(row["best"])
            met = run.gap <= 0.01 and run.cost <= best * 1.001 and run.bound <= best * (1 + 1e-9)
            rows.append([row["instance"], f"`{row['options']}`", f"{best:,.0f}", *run.cells(), yes_or_no(met)])
        large = self.run(self.instance("germany50"), "--detour", 1, "--time-limit", 20)
        rows.append(["germany50", "`--detour 1`", "", *large.cells(), ""])
        return table(["instance", "options", "best known", *RESULT_COLUMNS, "met"], rows)

    def fewer(self) -> str:
        rows = []
        for name in ["nobel-eu", "janos-us", "cost266", "germany50"]:
            run, written = design(self.build, self.instance(name), "--few-cycles", 0.01)
            before, after = written["before_few_cycles"], written["summary"]["distinct_cycles"]
            saved, paid = 1 - after / before["distinct_cycles"], run.cost / before["spare_cost"] - 1
            rows.append([name, before["distinct_cycles"], after, f"{saved:.0%}", f"{paid:.2%}", f"{run.seconds:.1f}"])
        return table(["instance", "cycles before", "after", "fewer", "more spare cost", "seconds"], rows)

    def schemes(self) -> str:
        rows = []
        for name, limit in [*((name, 30) for name in CLASSICS), ("germany50", 300)]:
            flags = ["--gap", 0.01, "--time-limit", limit, "--json"]
            output, seconds, megabytes = measure([self.build / "pcycle", "compare", self.instance(name), *flags])
            gap = max(scheme["gap"] for scheme in json.loads(output)["schemes"])
            rows.append(
                [name, f"{gap:.2%}", f"{seconds:.2f}", f"{megabytes:.0f}", f"{limit} s", yes_or_no(gap <= 0.01)]
            )
        return table(["instance", "largest gap", "seconds", "MB", "limit", "met"], rows)

    def reading(self) -> str:
        rows = []
        for name, write in WRITERS.items():
            cells = []
            bytes_a_link = (len(write(2000)) - len(write(1000))) / 1000
            for megabytes in (3.5, 35):
                path = self.scratch / "large"
                path.write_text(write(int((megabytes * 1e6 - len(write(0))) / bytes_a_link)))
                cells.append(min(measure([self.build / "pcycle", "convert", path])[1:] for _ in range(3)))
            (small, _), (large, peak) = cells
            rows.append([name, f"{small:.2f}", f"{large:.2f}", f"{large / small:.1f}", f"{peak:.0f}"])
        return table(["format", "seconds for 3.5 MB", "for 35 MB", "ratio", "MB of memory"], rows)

    def threads(self) -> str:
        rows = []
        for name in ["germany50", "giul39", "gabriel100-1", "gabriel200-5"]:
            for line in measure([self.build / "bench/pricing_bench", self.instance(name)])[0].splitlines():
                level, *seconds = line.split()
                one, two, separate = (float(value) * 1000 for value in seconds)
                rows.append([name, level, f"{one:.0f}", f"{two:.0f}", f"{one / two:.2f}", f"{2 * one / separate:.2f}"])
        return table(["instance", "pricing", "ms on one thread", "ms on two", "ratio", "the machine's"], rows)


def main() -> None:
    names = ["targets", "traffic", "solvers", "paper", "growth", "threads", "options", "fewer", "schemes", "reading"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", type=Path, help="a folder of network files, with reference.csv")
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("--only", nargs="+", choices=names, default=names, help="the tables to make")
    parser.add_argument("--solver-limit", type=float, default=120, help="seconds for each run of Cbc or HiGHS")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        benchmarks = Benchmarks(arguments.build, arguments.instances, Path(scratch), arguments.solver_limit)
        for name in arguments.only:
            make: Callable[[], str] = getattr(benchmarks, name)
            replace_section(ROOT / "docs/benchmarks.md", name, make())


if __name__ == "__main__":
    main()
