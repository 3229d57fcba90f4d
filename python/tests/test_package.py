"""The installed wheel, and what the docs say of it."""

import doctest
import importlib.metadata
import re
import subprocess
import sys
from pathlib import Path

import pytest

import tierce

PROJECT = Path(__file__).resolve().parents[2]


def test_the_wheel_has_the_program_the_types_and_the_notices():
    assert PROJECT not in Path(tierce.__file__).parents
    files = {file.name: file for file in importlib.metadata.files("tierce")}
    assert {"py.typed", "LICENSE-MIT", "LICENSE-APACHE"} <= files.keys()
    assert "Armin Biere" in files["LICENSE-THIRD-PARTY"].read_text()
    version = subprocess.check_output([files["tierce"].locate(), "--version"], text=True)
    assert version == f"tierce {importlib.metadata.version('tierce')}\n"


def test_the_program_is_not_taken_from_the_path():
    Path("tierce").write_text("#!/bin/sh\nexit 3\n")
    Path("tierce").chmod(0o755)
    script = "import tierce; print(tierce.count([[1, 2]]))"
    assert subprocess.check_output([sys.executable, "-c", script], env={"PATH": str(Path.cwd())}) == b"3\n"


def test_a_type_checker_knows_the_results():
    Path("user.py").write_text(
        "import tierce\n"
        "total: int = tierce.count([[1, 2]], names={'a': 1}, assumptions=['a', -2])\n"
        "first: list[int] = next(tierce.models('f.cnf', names={1: 'a'}, assumptions={'a': True}))\n"
        "model: list[int] = tierce.solve([(1, 2)]).model\n"
    )
    said = subprocess.run([sys.executable, "-m", "mypy", "--strict", "user.py"], capture_output=True).stdout
    assert re.findall(rb"user.py:(\d): error", said) == [b"4"], said


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/sessions.md"])
def test_the_examples_run(page):
    """A `python` block must pass, and a `pycon` block must print what it shows."""
    blocks = re.findall(r"```(python|pycon)\n(.*?)```", (PROJECT / page).read_text(), re.DOTALL)
    assert blocks
    variables = {}
    for language, block in blocks:
        if language == "python":
            exec(block, variables)
        else:
            example = doctest.DocTestParser().get_doctest(block, variables, page, page, 0)
            assert (
                not doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example, clear_globs=False).failed
            )
            variables = example.globs
