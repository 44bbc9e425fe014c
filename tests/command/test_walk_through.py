import os
import re
import subprocess

import pytest
from conftest import BUILD, ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *ROOT.glob("examples/*.md")]
STEP = re.compile(r"```sh\n((?:(?!```).)*)```\n```\n(.*?)```", re.DOTALL)


@pytest.mark.parametrize("page", [page for page in PAGES if STEP.search(page.read_text())], ids=lambda page: page.stem)
def test_the_page_shows_what_its_commands_print(page, tmp_path):
    steps = STEP.findall(page.read_text())
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    path = os.environ | {"PATH": f"{BUILD}:{os.environ['PATH']}"}
    # One shell for the page, since a step may change folder or set a variable.
    script = "echo '-- next step --'\n".join(commands for commands, _ in steps)
    done = subprocess.run(
        ["bash", "-ec", "exec 2>&1\n" + script], cwd=tmp_path, env=path, stdout=subprocess.PIPE, text=True
    )
    assert done.returncode == 0, done.stdout
    for (commands, shown), printed in zip(steps, done.stdout.split("-- next step --"), strict=True):
        assert set(shown.splitlines()) <= set(printed.splitlines()), commands + printed


def test_each_use_of_the_command_is_shown_with_its_output():
    for page in PAGES:
        assert not re.search(r"```sh\n(?:[^`]*\n)?pcycle ", STEP.sub("", page.read_text())), page


def test_the_manuals_links_lead_somewhere():
    for page in PAGES:
        for file, section in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / file if file else page
            assert target.exists(), (page, file)
            if section:
                headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
                assert section in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings], page
