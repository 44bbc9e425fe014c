"""Redoes Table I and Fig. 3 of Li and Fu's paper, and writes them to docs/study.md and docs/study.svg."""

import argparse
import json
from pathlib import Path
from statistics import mean, stdev

import matplotlib.pyplot as plt
from running import CLASSICS, ROOT, design, replace_section, table

# The rule, its name in the paper, and a colour from Okabe and Ito's palette.
RULES = [("node-single", "CG-U", "#E69F00"), ("node", "CG-M", "#0072B2"), ("link", "link only", "#999999")]
PANELS = [
    ("redundancy", "(a) Redundancy"),
    ("mean_cycle_length", "(b) Mean cycle length, links"),
    ("distinct_cycles", "(c) Distinct cycles"),
]
PAPER_WORKING_COST = {"nsf": 1970, "germany": 4034, "bellcore": 2610, "njlata": 943, "cost239": 792}

Runs = dict[tuple[str, str], list[dict[str, float]]]


def values(runs: Runs, name: str, rule: str, figure: str) -> list[float]:
    return [summary[figure] for summary in runs[name, rule]]


def networks_table(runs: Runs) -> str:
    rows = []
    for name in CLASSICS:
        network = json.loads((ROOT / f"examples/{name}.json").read_text())
        nodes, links, demands = (len(network[key]) for key in ("nodes", "links", "demands"))
        costs = values(runs, name, "node", "working_cost")
        working = f"{mean(costs):.0f} ({min(costs):.0f} to {max(costs):.0f})"
        rows.append([name, nodes, links, f"{2 * links / nodes:.1f}", demands, working, PAPER_WORKING_COST[name]])
    return table(["network", "nodes", "links", "degree", "demands", "working cost", "in the paper"], rows)


def results_table(runs: Runs) -> str:
    rows = []
    for name in CLASSICS:
        for rule, label, _ in RULES:
            redundancy, length, cycles = (mean(values(runs, name, rule, figure)) for figure, _ in PANELS)
            worst = max(values(runs, name, rule, "gap"))
            rows.append([name, label, f"{redundancy:.1%}", f"{length:.1f}", f"{cycles:.1f}", f"{worst:.2%}"])
    return table(["network", "rule", "redundancy", "mean cycle length", "distinct cycles", "largest gap"], rows)


def savings_table(runs: Runs) -> str:
    def paired(name: str, figure: str) -> list[tuple[float, float]]:
        return list(zip(values(runs, name, "node-single", figure), values(runs, name, "node", figure), strict=True))

    rows = []
    for name in CLASSICS:
        savings = [1 - multiple / single for single, multiple in paired(name, "spare_cost")]
        points = mean(single - multiple for single, multiple in paired(name, "redundancy"))
        counts = [f"{sum(m > u for u, m in paired(name, figure))} of {len(savings)}" for figure, _ in PANELS[1:]]
        rows.append(
            [name, f"{mean(savings):.1%} ({min(savings):.1%} to {max(savings):.1%})", f"{100 * points:.1f}", *counts]
        )
    return table(["network", "spare cost saved", "points of redundancy saved", "longer cycles", "more cycles"], rows)


def plot(runs: Runs, path: Path) -> None:
    plt.rcParams.update(
        {"svg.fonttype": "none", "svg.hashsalt": "pcycle", "axes.spines.top": False, "axes.spines.right": False}
    )
    drawing, panels = plt.subplots(1, 3, figsize=(13, 3.6), layout="constrained")
    for axes, (figure, title) in zip(panels, PANELS, strict=True):
        for offset, (rule, label, colour) in enumerate(RULES, start=-1):
            samples = [values(runs, name, rule, figure) for name in CLASSICS]
            places = [i + 0.27 * offset for i in range(len(CLASSICS))]
            axes.bar(places, list(map(mean, samples)), 0.25, yerr=list(map(stdev, samples)), label=label, color=colour)
        axes.set_xticks(range(len(CLASSICS)), CLASSICS)
        axes.set_title(title, loc="left")
    panels[0].legend(frameon=False)
    drawing.savefig(path, metadata={"Date": None, "Creator": None, "Type": None, "Format": None})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("--seeds", type=int, default=10)
    arguments = parser.parse_args()
    runs: Runs = {}
    for name in CLASSICS:
        for rule, _, _ in RULES:
            fixed = [ROOT / f"examples/{name}.json", "--protect", rule, "--traffic", "uniform:1:20", "--time-limit", 15]
            runs[name, rule] = [
                design(arguments.build, *fixed, "--seed", seed + 1)[1] for seed in range(arguments.seeds)
            ]
    for section, make in [("networks", networks_table), ("results", results_table), ("savings", savings_table)]:
        replace_section(ROOT / "docs/study.md", section, make(runs))
    plot(runs, ROOT / "docs/study.svg")


if __name__ == "__main__":
    main()
