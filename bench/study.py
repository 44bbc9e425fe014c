"""Redoes Table I and Fig. 3 of Li and Fu's paper, and writes them to docs/study.md and docs/figures/study.svg."""

import argparse
import sys
from pathlib import Path
from statistics import mean, stdev

import matplotlib.pyplot as plt
from running import CLASSICS, ROOT, replace_section, table

import pcycle

# Each design's name, its options, and a colour from Okabe and Ito's palette.
RULES: list[tuple[str, dict[str, object], str]] = [
    ("CG-U", {"protect": "node-single"}, "#E69F00"),
    ("CG-M", {"protect": "node"}, "#0072B2"),
    ("CG-M, few cycles", {"protect": "node", "few_cycles": 0.01}, "#56B4E9"),
    ("link only", {"protect": "link"}, "#999999"),
]
#: The paper does not say how it breaks ties between routes. These take the best of the shortest routes.
BEST_TIES = [(f"{rule}, best ties", options | {"detour": 0}) for rule, options, _ in RULES[:2]]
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
        network = pcycle.read(ROOT / f"examples/{name}.json")
        nodes, links, demands = len(network.nodes), len(network.links), len(network.demands)
        costs = values(runs, name, "CG-M", "working_cost")
        working = f"{mean(costs):.0f} ({min(costs):.0f} to {max(costs):.0f})"
        rows.append([name, nodes, links, f"{2 * links / nodes:.1f}", demands, working, PAPER_WORKING_COST[name]])
    return table(["network", "nodes", "links", "degree", "demands", "working cost", "in the paper"], rows)


def savings_table(runs: Runs) -> str:
    def paired(name: str, figure: str) -> list[tuple[float, float]]:
        return list(zip(values(runs, name, "CG-U", figure), values(runs, name, "CG-M", figure), strict=True))

    rows = []
    for name in CLASSICS:
        savings = [1 - multiple / single for single, multiple in paired(name, "spare_cost")]
        counts = [f"{sum(m > u for u, m in paired(name, figure))} of {len(savings)}" for figure, _ in PANELS[1:]]
        few, single = (mean(values(runs, name, rule, "distinct_cycles")) for rule in ("CG-M, few cycles", "CG-U"))
        saved = f"{mean(savings):z.1%} ({min(savings):.1%} to {max(savings):.1%})"
        rows.append([name, saved, *counts, f"{1 - few / single:.0%}"])
    return table(["network", "spare cost saved", "longer cycles", "more cycles", "cycles saved with few cycles"], rows)


def ties_table(runs: Runs) -> str:
    rows = []
    for name in CLASSICS:
        row = [name]
        for routing in ("", ", best ties"):
            single, multiple = (values(runs, name, rule + routing, "spare_cost") for rule in ("CG-U", "CG-M"))
            saved = mean(1 - m / u for u, m in zip(single, multiple, strict=True))
            row += [f"{mean(single):,.0f}", f"{mean(multiple):,.0f}", f"{saved:z.1%}"]
        rows.append(row)
    return table(["network", "first tie: CG-U", "CG-M", "saved", "best ties: CG-U", "CG-M", "saved"], rows)


def plot(runs: Runs, path: Path) -> None:
    plt.rcParams.update(
        {"svg.fonttype": "none", "svg.hashsalt": "pcycle", "axes.spines.top": False, "axes.spines.right": False}
    )
    drawing, panels = plt.subplots(1, 3, figsize=(13, 3.6), layout="constrained")
    for axes, (figure, title) in zip(panels, PANELS, strict=True):
        for number, (rule, _, colour) in enumerate(RULES):
            samples = [values(runs, name, rule, figure) for name in CLASSICS]
            places = [i + 0.21 * (number - 1.5) for i in range(len(CLASSICS))]
            axes.bar(places, list(map(mean, samples)), 0.2, yerr=list(map(stdev, samples)), label=rule, color=colour)
        axes.set_xticks(range(len(CLASSICS)), CLASSICS)
        axes.set_title(title, loc="left")
    drawing.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=len(RULES), frameon=False)
    drawing.savefig(path, metadata={"Date": None, "Creator": None, "Type": None, "Format": None})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=ROOT / "build/study", help="where the designs are kept")
    parser.add_argument("--seeds", type=int, default=10)
    arguments = parser.parse_args()
    common = {"traffic": "uniform:1:20", "time_limit": 30}
    cases = [
        {"name": rule, "network": ROOT / f"examples/{name}.json", "seed": seed + 1, **common, **options}
        for name in CLASSICS
        for rule, options in [*((rule, options) for rule, options, _ in RULES), *BEST_TIES]
        for seed in range(arguments.seeds)
    ]
    runs: Runs = {}
    for row in pcycle.sweep(cases, out=arguments.out):
        if row["error"]:
            sys.exit(f"{row['network']}, {row['name']}, seed {row['seed']}: {row['error']}")
        runs.setdefault((row["network"], row["name"]), []).append(row)
    for section, make in [("networks", networks_table), ("savings", savings_table), ("ties", ties_table)]:
        replace_section(ROOT / "docs/study.md", section, make(runs))
    plot(runs, ROOT / "docs/figures/study.svg")


if __name__ == "__main__":
    main()
