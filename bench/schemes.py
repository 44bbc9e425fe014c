"""Compares the protection schemes on the five examples, and writes the table in docs/study.md."""

from statistics import mean

from running import CLASSICS, ROOT, replace_section, table

import pcycle


def cell(row: pcycle.Scheme) -> str:
    gap = f" ({row['gap']:.1%})" if row["gap"] > 0.001 else ""
    return f"{row['spare_cost']:,.0f}" + ("" if row["like_for_like"] else "\\*") + gap


def main() -> None:
    comparisons = [pcycle.compare(ROOT / f"examples/{name}.json", time_limit=120) for name in CLASSICS]
    rows = [
        [f"`{runs[0]['scheme']}`", *map(cell, runs), f"{mean(run['switching_nodes'] for run in runs):.1f}"]
        for runs in zip(*comparisons, strict=True)
    ]
    replace_section(ROOT / "docs/study.md", "schemes", table(["scheme", *CLASSICS, "nodes that switch"], rows))


if __name__ == "__main__":
    main()
