"""Compares the protection schemes on the five examples, and writes the table in docs/compare.md."""

from running import CLASSICS, ROOT, replace_section, table

import pcycle

COLUMNS = ["network", "scheme", "working", "spare", "total", "redundancy", "gap", "switch", "unprotected"]


def cells(row: pcycle.Scheme) -> list[object]:
    return [
        f"`{row['scheme']}`" + ("" if row["like_for_like"] else " \\*"),
        *(f"{cost:,.0f}" for cost in (row["working_cost"], row["spare_cost"], row["total_cost"])),
        f"{row['redundancy']:.0%}",
        f"{row['gap']:.2%}",
        f"{row['switching_nodes']:.1f}",
        len(row["unprotected"]),
    ]


def main() -> None:
    rows = [[name, *cells(row)] for name in CLASSICS for row in pcycle.compare(ROOT / f"examples/{name}.json")]
    replace_section(ROOT / "docs/compare.md", "schemes", table(COLUMNS, rows))


if __name__ == "__main__":
    main()
