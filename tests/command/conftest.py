import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("PCYCLE_BUILD", ROOT / "build"))
COMMAND = str(BUILD / "pcycle")
NSF = ROOT / "examples/nsf.json"
SAMPLE = ROOT / "tests/samples/network-v1.json"


@pytest.fixture
def pcycle(tmp_path, monkeypatch):
    """Runs the command in an empty folder, and checks its exit code."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, code=0):
        result = subprocess.run([COMMAND, *map(str, arguments)], capture_output=True, text=True, check=False)
        assert result.returncode == code, result.stderr
        return result

    return run


def design_with_names(pcycle, names):
    """Writes d.json for a triangle with a tail, without coordinates."""
    a, b, c, d = names
    links = [{"source": s, "target": t} for s, t in [(a, b), (b, c), (c, a), (c, d)]]
    Path("n.json").write_text(json.dumps({"name": a, "nodes": [{"id": name} for name in names], "links": links}))
    pcycle("design", "n.json", "--traffic", "uniform:1:5", "-o", "d.json")


def converted(pcycle, *arguments):
    return json.loads(pcycle("convert", *arguments, "-o", "-").stdout)
