"""What people read on a terminal: names, and lines that fit."""

import contextlib
import json
import os
import subprocess
from pathlib import Path

import pytest
from conftest import COMMAND

TOWNS = 30


@pytest.fixture
def ring(pcycle):
    """Writes n.json, a ring with a tail at node 1000, and returns the command."""
    nodes = [{"id": 1000 + i, "name": f"Sankt Märgen im Schwarzwald {i}"} for i in range(TOWNS + 1)]
    links = [{"source": 1000 + i, "target": 1000 + (i + 1) % TOWNS} for i in range(TOWNS)]
    links.append({"source": 1000, "target": 1000 + TOWNS})
    Path("n.json").write_text(json.dumps({"nodes": nodes, "links": links}))
    return pcycle


def on_a_terminal(*arguments):
    ours, theirs = os.openpty()
    shown = b""
    with subprocess.Popen([COMMAND, *arguments], stdout=theirs, stderr=theirs):
        os.close(theirs)
        with contextlib.suppress(OSError):  # how Linux tells that the other end has closed
            while chunk := os.read(ours, 4096):
                shown += chunk
    os.close(ours)
    return shown.decode().replace("\x1b[K", "").splitlines()


@pytest.mark.parametrize("rule", ["node", "path"])
def test_messages_name_nodes_as_the_map_does_and_files_keep_their_ids(ring, rule):
    options = ["--traffic", "uniform:1:1", "--protect", rule, "--time-limit", 1]
    warnings = ring("design", "n.json", *options, "-o", "d.json").stderr
    for text in (warnings, ring("convert", "n.json").stdout, ring("analyze", "d.json").stdout):
        assert "Sankt Märgen" in text
        assert "'1000'" not in text
        assert "1000 - " not in text
    ring("report", "d.json", "--csv", "out")
    assert "Sankt" not in Path("out/unprotected.csv").read_text() + ring("analyze", "d.json", "--json").stdout


def test_growth_fits_a_terminal_and_a_script_gets_a_line_for_each_warning(ring):
    ring("design", "n.json", "--traffic", "uniform:1:1", "-o", "old.json")
    growth = ["design", "n.json", "--traffic", "uniform:2:2", "--keep", "old.json"]
    piped = ring(*growth)
    assert " and 28 more" in piped.stdout
    assert all(line.startswith("warning: ") for line in piped.stderr.splitlines())
    assert max(map(len, piped.stderr.splitlines())) > 100
    lines = on_a_terminal(*growth)
    assert max(map(len, lines)) <= 100
    assert " ".join(piped.stderr.split()) in " ".join(" ".join(lines).split())
