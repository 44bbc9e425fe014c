import os
import re
import subprocess

from conftest import BUILD, ROOT


def test_the_planning_page_shows_what_its_commands_print(tmp_path):
    steps = re.findall(r"```sh\n(.*?)```\n```\n(.*?)```", (ROOT / "docs/planning.md").read_text(), re.DOTALL)
    assert len(steps) == 9
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    path = os.environ | {"PATH": f"{BUILD}:{os.environ['PATH']}"}
    for commands, shown in steps:
        done = subprocess.run(["bash", "-ec", commands], cwd=tmp_path, env=path, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        assert set(shown.splitlines()) <= set((done.stdout + done.stderr).splitlines()), commands
