"""A greedy heuristic for link protection, measured against the optimum on the five networks of Li and Fu."""

from pathlib import Path

import pcycle


def arcs_by_link(cycle, links):
    """What one copy restores: a unit of each link on it, and two of each link that straddles it."""
    nodes = set(cycle.nodes)
    return {
        link["id"]: 1 if link["id"] in cycle.links else 2 for link in links if {link["source"], link["target"]} <= nodes
    }


def greedy(network, links):
    """Adds one copy after another: always that which protects the most units for each of its links."""
    left = {link["id"]: link["working"] for link in links}
    offers = {cycle: arcs_by_link(cycle, links) for cycle in pcycle.list_cycles(network)}
    while any(left.values()):
        best = max(offers, key=lambda c: sum(min(left[link], n) for link, n in offers[c].items()) / len(c.links))
        left |= {link: max(0, left[link] - n) for link, n in offers[best].items()}
        yield list(best.nodes)


print("network   greedy  bound  above  restores links  and nodes")
for name in ["nsf", "germany", "bellcore", "njlata", "cost239"]:
    network = pcycle.read(Path(__file__).with_name(f"{name}.json"))
    cycles = list(greedy(network, pcycle.design(network, protect="link").to_records("links")))
    links, nodes = (pcycle.evaluate(network, cycles, protect=rule) for rule in ["link", "node"])
    print(
        f"{name:9} {links.spare_cost:6.0f} {links.lower_bound:6.0f} {links.spare_cost / links.lower_bound - 1:6.1%}",
        f"{links.restorability:15.1%} {nodes.restorability:10.1%}",
    )
