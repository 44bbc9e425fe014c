"""Draws the small figures of docs/p-cycles.md."""

from dataclasses import dataclass
from pathlib import Path

FOLDER = Path(__file__).resolve().parents[1] / "docs/figures"
WIDTH, HEIGHT = 230, 215
GREY, BLUE, GREEN, PURPLE, ORANGE, RED = "#c3c9d0", "#9cc7e8", "#009e73", "#8b5fbf", "#e69f00", "#d55e00"
PLACES = {"A": (45, 55), "B": (45, 125), "F": (115, 160), "D": (185, 125), "C": (185, 55), "E": (115, 20)}
RING = "EABFDCE"


@dataclass(frozen=True)
class Panel:
    """Paths are written as their nodes. `failed` is a node, or the two ends of a link."""

    caption: str
    cycles: tuple[str, ...] = (RING,)
    paths: tuple[str, ...] = ()
    failed: str = ""
    switches: str = ""
    apart: int = 0


def line(path: str, colour: str, width: float, shrink: float = 1, shift: float = 0) -> str:
    """A line lies beside another if it is shrunk towards the middle of the figure, or shifted to the right."""
    places = (PLACES[node] for node in path)
    points = " ".join(f"{115 + (x - 115) * shrink + shift:.0f},{90 + (y - 90) * shrink:.0f}" for x, y in places)
    return f'<polyline points="{points}" stroke="{colour}" stroke-width="{width}"/>'


def cross(failed: str) -> str:
    x, y = (sum(PLACES[node][axis] for node in failed) / len(failed) for axis in (0, 1))
    return f'<path d="M{x - 16},{y - 16}l32,32m0,-32l-32,32" stroke="{RED}" stroke-width="3"/>'


def drawn(panel: Panel) -> list[str]:
    parts = [line(cycle, BLUE, 9) for cycle in panel.cycles[:1]]
    parts += [line(RING + "F", GREY if not panel.cycles else "#7b8591", 1.5)]
    parts += [line(cycle, BLUE, 7, 0.62, 9) for cycle in panel.cycles[1:]]
    for path, colour, side in zip(panel.paths, (GREEN, PURPLE, ORANGE), (-1, 1, 0), strict=False):
        parts.append(line(path, colour, 4, shift=side * panel.apart))
    parts += [cross(panel.failed)] if panel.failed else []
    for node, (x, y) in PLACES.items():
        parts.append(f'<circle cx="{x}" cy="{y}" r="11" fill="{"#f0e442" if node in panel.switches else "#fff"}"/>')
        parts.append(f'<text x="{x}" y="{y + 5}" fill="#1b2430" stroke="none">{node}</text>')
    return [*parts, f'<text x="115" y="198" fill="#1b2430" stroke="none">{panel.caption}</text>']


def write(name: str, *panels: Panel) -> None:
    width = WIDTH * len(panels)
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{HEIGHT}" viewBox="0 0 {width} {HEIGHT}"'
        ' font-family="sans-serif" font-size="13" text-anchor="middle" stroke-linejoin="round" fill="none">',
        f'<rect width="{width}" height="{HEIGHT}" fill="#fff"/>',
    ]
    for place, panel in enumerate(panels):
        lines += [f'<g transform="translate({place * WIDTH},4)" stroke="#1b2430">', *drawn(panel), "</g>"]
    (FOLDER / f"{name}.svg").write_text("\n".join([*lines, "</svg>\n"]))


write(
    "link-failures",
    Panel("One p-cycle"),
    Panel("A link on the cycle fails", paths=("AECDFB",), failed="AB", switches="AB"),
    Panel("A straddling link fails", paths=("EABF", "ECDF"), failed="EF", switches="EF"),
)
write(
    "node-failure",
    Panel("A route passes F", cycles=(), paths=("BFD",)),
    Panel("F fails, and is bypassed", paths=("BAECD",), failed="F", switches="BD"),
)
write(
    "shared-copy",
    Panel("Three routes", cycles=(), paths=("AEF", "CEF", "BFD"), apart=4),
    Panel("node-single: two cycles, cost 10", cycles=(RING, "EFDCE"), failed="E"),
    Panel("node: one cycle, cost 6", paths=("ABF", "CDF"), failed="E", switches="ACF"),
)
