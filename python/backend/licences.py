"""Puts the licence texts of other people's code into a wheel. They come from the system's packages."""

import importlib.metadata
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

#: Libraries that are compiled in, and a header by which to find the package of each.
HEADER_ONLY = {
    "boost": "boost/version.hpp",
    "CLI11": "CLI/CLI.hpp",
    "nlohmann_json": "nlohmann/json.hpp",
    "robin-map": "tsl/robin_map.h",
}


def output_of(*command: str) -> list[str]:
    if shutil.which(command[0]) is None:
        return []
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    return result.stdout.splitlines() if result.returncode == 0 else []


def texts_for(file: str) -> list[Path]:
    """Those of the package that has a file whose path ends so."""
    owners = [line.split(":")[0] for line in output_of("dpkg-query", "--search", f"*/{file}")]
    texts = [path for owner in owners[:1] if (path := Path("/usr/share/doc", owner, "copyright")).is_file()]
    # Debian keeps the common licences once, and only refers to them.
    for name in {n for text in texts for n in re.findall(r"common-licenses/([\w.+-]*\w)", text.read_text("utf-8"))}:
        texts.append(Path("/usr/share/common-licenses", name))
    for folder in ["/usr/lib64", "/usr/include"]:
        texts += map(Path, output_of("rpm", "--query", "--licensefiles", "--file", f"{folder}/{file}"))
    return [text for text in texts if text.is_file()]


def add_licences(wheel: Path, destination: Path) -> None:
    """Writes the wheel again, with a folder for each library under licenses/bundled in its metadata."""
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.run([sys.executable, "-m", "wheel", "unpack", "--dest", scratch, wheel], check=True)
        (root,) = Path(scratch).iterdir()
        (metadata,) = root.glob("*.dist-info")
        texts = {name: texts_for(header) for name, header in HEADER_ONLY.items()}
        nanobind = importlib.metadata.files("nanobind") or []
        texts["nanobind"] = [Path(str(file.locate())) for file in nanobind if file.name == "LICENSE"]
        for library in root.glob("pcycle.libs/*"):
            original = re.sub(r"(-[0-9a-f]{8})+(?=\.)", "", library.name)  # without auditwheel's hash
            texts[original.split(".so")[0]] = texts_for(original)
        for name, files in texts.items():
            if not files:
                print(f"warning: found no licence text for {name}; do not publish this wheel", file=sys.stderr)
            for file in files:
                folder = metadata / "licenses" / "bundled" / name
                folder.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(file, folder / file.name)
        subprocess.run([sys.executable, "-m", "wheel", "pack", "--dest-dir", destination, root], check=True)
