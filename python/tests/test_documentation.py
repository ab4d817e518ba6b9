"""Runs every Python and console example in the README, docs/ and examples/, in a scratch folder."""

import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
BLOCK = re.compile(r"^```python\n(.*?)^```", re.DOTALL | re.MULTILINE)
CONSOLE = re.compile(r"^```console\n(.*?)^```", re.DOTALL | re.MULTILINE)
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]

pytestmark = pytest.mark.documentation


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", ["example"])


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text("utf-8"))], ids=lambda p: p.name
)
def test_the_blocks_of_a_page_run_in_order(page):
    text, scope = page.read_text("utf-8"), {}
    for block in BLOCK.finditer(text):
        padding = "\n" * text.count("\n", 0, block.start(1))  # Errors then give the page's lines.
        exec(compile(padding + block[1], page, "exec"), scope)


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if CONSOLE.search(page.read_text("utf-8"))],
    ids=lambda p: p.name,
)
def test_the_commands_of_a_page_print_what_it_shows(page):
    program = shlex.quote(os.environ.get("MMCC_PROGRAM", "mmcc"))
    blocks = "".join(CONSOLE.findall(page.read_text("utf-8")))
    for step in re.split(r"^\$ ", blocks, flags=re.MULTILINE)[1:]:
        command, *shown = step.splitlines()
        command = re.sub(r"^(scripts/run|mmcc)\b", lambda _: program, command)
        printed = subprocess.check_output(command, shell=True, text=True).splitlines()
        assert [line for line in shown if line != "..." and line not in printed] == [], command


def test_the_picture_is_drawn():
    runpy.run_path("examples/clusters.py")
    assert Path("clusters.png").read_bytes().startswith(b"\x89PNG")


def test_the_records_are_deduplicated(capsys):
    edges = "a,b,0.9\nb,c,0.9\na,c,0.8\nc,d,0.6\nd,e,0.9\n"
    Path("edges.csv").write_text("source,target,similarity\n" + edges)
    Path("truth.csv").write_text("vertex,cluster\nf,2\na,0\nb,0\nc,0\nd,1\ne,1\n")
    sys.argv += ["edges.csv", "truth.csv", "0.5"]
    runpy.run_path("examples/deduplicate.py")
    table = capsys.readouterr().out
    for method in ("Norm 1", "Norm 2", "Maximum"):
        assert f"| {method} | 0.10 | 0.10 | 1.000 |" in table
    assert "| Connected components | 2.50 | 1.50 | 0.571 |" in table
