import os
import re
import subprocess

import pytest
from conftest import BUILD, ROOT


@pytest.mark.parametrize(
    "page",
    [
        "tutorial",
        "planning",
        "services",
        "flexible-grid",
        "equipment",
        "compare",
        "forecast",
        "expand",
        "own-cycles",
        "maps",
        "reports",
    ],
)
def test_the_page_shows_what_its_commands_print(page, tmp_path):
    text = (ROOT / f"docs/{page}.md").read_text()
    steps = re.findall(r"```sh\n(.*?)```\n```\n(.*?)```", text, re.DOTALL)
    assert len(steps) == text.count("```sh") > 0
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    path = os.environ | {"PATH": f"{BUILD}:{os.environ['PATH']}"}
    for commands, shown in steps:
        done = subprocess.run(["bash", "-ec", commands], cwd=tmp_path, env=path, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        assert set(shown.splitlines()) <= set((done.stdout + done.stderr).splitlines()), commands


def test_the_manuals_links_lead_somewhere():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("examples/*.md")]:
        for file, section in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / file if file else page
            assert target.exists(), (page, file)
            if section:
                headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
                assert section in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings], page
