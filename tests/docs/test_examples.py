"""Every console and pycon example in the README and the manual, page by page."""

import doctest
import io
import os
import re
import shlex
import shutil
import subprocess
import sysconfig
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import pytest

from lsgdd.cli import main

ROOT = Path(__file__).resolve().parents[2]
BLOCK = re.compile(r"^```(console|pycon)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
PAGES = [
    page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))] if BLOCK.search(page.read_text("utf-8"))
]


def output_of(command):
    """A plain call of lsgdd runs in this process, which saves its start. Anything else goes to a shell."""
    program, *arguments = words = shlex.split(command.replace("\\\n", ""), comments=True)
    if program != "lsgdd" or {"|", ">", "&&", "||", ";"} & set(words):
        path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}
        return subprocess.run(command, shell=True, env=os.environ | {"PATH": path}, **streams).stdout
    with redirect_stdout(io.StringIO()) as output, redirect_stderr(output), pytest.raises(SystemExit):
        main(arguments)
    return output.getvalue()


def matches(expected, found):
    lines = [r"(?:.*\n)*?" if line == "..." else re.escape(line.rstrip()) + r" *\n" for line in expected.splitlines()]
    return re.fullmatch("".join(lines), found) is not None


def faults_of(text, name):
    faults, names = [], {}
    for block in BLOCK.finditer(text):
        line = text.count("\n", 0, block.start(2))
        if block[1] == "pycon":
            test = doctest.DocTestParser().get_doctest(block[2], names, name, name, line)
            doctest.DocTestRunner(False, optionflags=doctest.ELLIPSIS).run(test, out=faults.append, clear_globs=False)
            names = test.globs
            continue
        assert block[2].startswith("$ "), f"{name}, line {line}: a console block starts with a command"
        for command, expected in COMMAND.findall(block[2]):
            if not matches(expected, found := output_of(command)):
                faults.append(f"{name}, block at line {line}: $ {command}\nExpected:\n{expected}Got:\n{found}")
    return faults


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_of_a_page_print_what_it_shows(page, tmp_path, monkeypatch):
    for folder in (tmp_path, tmp_path / "docs/examples"):
        shutil.copytree(ROOT / "docs/examples", folder, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    if faults := faults_of(page.read_text("utf-8"), page.name):
        pytest.fail("\n".join(faults), pytrace=False)


@pytest.mark.parametrize(
    ("language", "example", "faults"),
    [
        ("console", "$ lsgdd table --max-v 12\n...\n1 row, 0 open.", 0),
        ("console", "$ lsgdd table --max-v 12\n...\n2 rows, 0 open.", 1),
        ("console", "$ lsgdd table --max-v 12", 1),
        ("console", "$ printf 'a\\nb\\n'\na", 1),
        ("pycon", ">>> 1 + 1\n3", 1),
    ],
)
def test_a_wrong_example_is_noticed(language, example, faults):
    assert len(faults_of(f"```{language}\n{example}\n```\n", "page")) == faults
