import subprocess

from conftest import BUILD, NSF, ROOT


def run(*command):
    result = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def test_an_outside_project_finds_and_uses_the_installed_library(tmp_path):
    prefix, build = tmp_path / "prefix", tmp_path / "build"
    run("cmake", "--install", BUILD, "--prefix", prefix)
    assert run(prefix / "bin/pcycle", "--version").startswith("pcycle ")
    run("cmake", "-S", ROOT / "tests/outside_project", "-B", build, f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", build)
    assert "spare cost" in run(build / "plan", NSF, tmp_path / "d.json")
    assert "valid" in run(prefix / "bin/pcycle", "verify", tmp_path / "d.json")


def test_a_missing_library_is_named_with_its_package(tmp_path):
    finds_nothing = tmp_path / "pkg-config"
    finds_nothing.write_text('#!/bin/sh\n[ "$1" = --version ] && echo 1.0\n')
    finds_nothing.chmod(0o755)
    configure = ["cmake", "-S", ROOT, "-B", tmp_path / "build", f"-DPKG_CONFIG_EXECUTABLE={finds_nothing}"]
    result = subprocess.run(configure, capture_output=True, text=True, check=False)
    assert result.returncode != 0
    assert "apt-get install coinor-libcbc-dev" in " ".join(result.stderr.split())
