"""scikit-build-core's backend, and then the linked libraries are copied into the wheel, with their licences.

auditwheel gives them names of their own, so that they cannot clash with another package's Clp or oneTBB.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from licences import add_licences
from scikit_build_core import build
from scikit_build_core.build import *  # noqa: F403 - every other hook stays as it is


def links_condas_libraries() -> bool:
    """Those need conda's own C++ runtime, which no wheel may bundle. The package then stays in that environment."""
    prefix = os.environ.get("CONDA_PREFIX")
    return prefix is not None and any(Path(prefix, "conda-meta").glob("coin-or-cbc-*"))


def build_wheel(  # type: ignore[no-redef]
    wheel_directory: str,
    config_settings: dict[str, list[str] | str] | None = None,
    metadata_directory: str | None = None,
) -> str:
    if sys.platform != "linux" or links_condas_libraries():
        return build.build_wheel(wheel_directory, config_settings, metadata_directory)
    with tempfile.TemporaryDirectory() as plain, tempfile.TemporaryDirectory() as bundled:
        name = build.build_wheel(plain, config_settings, metadata_directory)
        subprocess.run([sys.executable, "-m", "auditwheel", "repair", "-w", bundled, Path(plain, name)], check=True)
        (wheel,) = Path(bundled).glob("*.whl")
        Path(wheel_directory).mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory() as licensed:
            add_licences(wheel, Path(licensed))
            (wheel,) = Path(licensed).glob("*.whl")
            shutil.move(wheel, Path(wheel_directory, wheel.name))
        return wheel.name
