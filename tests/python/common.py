import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
NSF = ROOT / "examples/nsf.json"
SAMPLE = ROOT / "tests/samples/network-v1.json"
COMMAND = Path(sys.executable).with_name("pcycle")


def command(*arguments):
    return subprocess.run([COMMAND, *map(str, arguments)], capture_output=True, text=True, check=False)


def script(folder, text, **options):
    """Starts a Python program of its own, with no `__main__` guard."""
    path = folder / "script.py"
    path.write_text(text)
    return subprocess.Popen([sys.executable, path], cwd=folder, stdout=subprocess.PIPE, text=True, **options)
