import importlib.metadata
import os
import re
import subprocess
from pathlib import Path

import pytest
from common import NSF, command

import pcycle

bundles = pytest.mark.skipif(
    os.environ.get("PCYCLE_PACKAGES") == "conda", reason="a wheel that is built with conda-forge's libraries holds none"
)


def test_the_command_is_installed_with_its_exit_codes(tmp_path):
    assert command("--version").stdout == f"pcycle {pcycle.__version__}\n"
    assert importlib.metadata.version("pcycle") == pcycle.__version__
    assert command("design", NSF, "-o", tmp_path / "d.json").returncode == 0
    assert command("verify", tmp_path / "missing.json").returncode == 2


@bundles
def test_the_solver_libraries_come_from_the_wheel():
    package = Path(pcycle.__file__).parent
    for binary in [package / "bin/pcycle", *package.glob("_core*.so")]:
        lines = subprocess.run(["ldd", binary], capture_output=True, text=True, check=True).stdout.splitlines()
        for library in ["libCbc", "libClp", "libCoinUtils", "libtbb", "liblapack", "libfmt", "libzip"]:
            (path,) = {line.split()[2] for line in lines if line.split()[0].startswith(library + "-")}
            assert Path(os.path.normpath(path)).parent == package.with_name("pcycle.libs")


@bundles
def test_each_bundled_library_has_its_licence_text():
    files = importlib.metadata.files("pcycle")
    bundled = {re.split(r"-[0-9a-f]{8}", file.name)[0] for file in files if file.parts[0] == "pcycle.libs"}
    assert {"libCbc", "libtbb"} <= bundled
    for library in bundled | {"boost", "CLI11", "nlohmann_json", "robin-map", "nanobind"}:
        folder = ("licenses", "bundled", library)
        texts = {file.name: file.read_text() for file in files if file.parts[1:-1] == folder}
        assert sum(map(len, texts.values())) > 500, library
        cited = re.findall(r"common-licenses/([\w.+-]*\w)", texts.get("copyright", ""))
        assert {name for name in cited if Path("/usr/share/common-licenses", name).exists()} <= texts.keys(), library


def test_the_package_is_typed():
    assert {"py.typed", "_core.pyi"} <= {path.name for path in Path(pcycle.__file__).parent.iterdir()}
