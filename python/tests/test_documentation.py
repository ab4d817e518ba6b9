"""Runs every Python example in the README, docs/ and examples/, in a scratch folder."""

import re
import runpy
import shutil
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
BLOCK = re.compile(r"^```python\n(.*?)^```", re.DOTALL | re.MULTILINE)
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


def test_the_picture_is_drawn():
    runpy.run_path("examples/clusters.py")
    assert Path("clusters.png").read_bytes().startswith(b"\x89PNG")


def test_mmcc_serves_the_worst_record_best(capsys):
    runpy.run_path("examples/deduplicate.py")
    rows = [line.split("|") for line in capsys.readouterr().out.splitlines()[2:]]
    assert rows
    for first in range(0, len(rows), 4):
        worst = [int(row[3]) for row in rows[first : first + 4]]
        assert worst[0] == min(worst)
