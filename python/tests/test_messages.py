"""Messages from the library name Python's keywords, and not the program's flags."""

import re
from pathlib import Path

import pytest

import mmcc
from mmcc._messages import with_keywords

SOURCES = Path(__file__).parents[2] / "src"
MTX = "%%MatrixMarket matrix array real general\n1 1\n0\n"


@pytest.mark.parametrize(
    ("text", "options", "advice"),
    [
        ("4 5\n1 2\n1 3\n1 4\n2 3\n2 4\n", {}, "header=True if it is the size, or header=False"),
        ("from,to,x\na,b,-1\n", {}, "weight='x' if it does, or weight=None if not"),
        ("a,b,c\nd,e,f\n", {}, "columns=(source, target[, weight]), or start the line with #"),
        ("1 2\n", {"columns": [0, 1]}, "columns counts positions from 1"),
        ("1 2\n", {"min_weight": 1}, "min_weight was given, but no weights were read"),
        ("1 2\n", {"format": "x"}, "format must be one of"),
        (MTX, {"header": False}, "header=False does not apply"),
        ("p cep 2 1\n1 2\n", {"header": False}, "header does not apply to the format pace"),
    ],
)
def test_errors_about_a_file_name_keywords(tmp_path, text, options, advice):
    (tmp_path / "graph.txt").write_text(text)
    with pytest.raises(ValueError, match=re.escape(advice)) as caught:
        mmcc.read_graph(tmp_path / "graph.txt", **options)
    assert "--" not in str(caught.value).replace(str(tmp_path), "")


def test_warnings_and_limits_name_keywords(tmp_path, edges):
    (tmp_path / "graph.csv").write_text("source,target,x\na,b,2\n")
    with pytest.warns(UserWarning, match="if it is a weight, give weight='x'$"):
        mmcc.read_graph(tmp_path / "graph.csv")
    with pytest.raises(RuntimeError, match="with threads=2$"):
        mmcc.cluster(edges, memory_limit=1, threads=2)


def test_the_users_own_text_is_left_alone(tmp_path):
    (tmp_path / "--format").write_text("source,target,weight\na,b,it's --header here\n")
    with pytest.raises(ValueError, match=r"/--format:2: .* 'it's --header here'; .* weight=None"):
        mmcc.read_graph(tmp_path / "--format")


def test_every_flag_that_the_library_names_has_a_keyword():
    # Python never reaches the program, or the readers of files of labels.
    paths = [p for p in SOURCES.rglob("*.?pp") if p.parent.name not in ("cli", "mpi", "labels")]
    literals = re.findall(r'"(.*?)"', "\n".join(path.read_text("utf-8") for path in paths))
    flags = set(re.findall(r"--[a-z][a-z-]+", " ".join(literals)))
    assert "--columns" in flags
    assert [flag for flag in flags if "--" in with_keywords(f"give {flag} 2".encode())] == []
