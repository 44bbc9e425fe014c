import re

import pytest
from common import ROOT, script


@pytest.mark.parametrize("page", ["python", "research"])
def test_the_examples_run_and_print_what_they_say(page, tmp_path):
    code = "\n".join(re.findall(r"```python\n(.*?)```", (ROOT / f"docs/{page}.md").read_text(), re.DOTALL))
    assert "pcycle.design" in code
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    # Dask's workers import the script again, as a notebook's do not.
    program = script(tmp_path, f"if __name__ == '__main__':\n    exec({code!r}, {{}})\n")
    printed = program.communicate()[0].splitlines()
    assert program.returncode == 0
    promised = re.findall(r"^ *print\(.*\) +# (.*)", code, re.MULTILINE)
    assert [line for line in promised if line not in printed] == []
