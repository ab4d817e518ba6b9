"""A script that was written for the program of release 0.1 still works."""

import json

import pytest
from surface import WRITTEN, flags, report

REPORTS = json.loads((WRITTEN / "reports.json").read_text())
FLAGS = json.loads((WRITTEN / "flags.json").read_text())

# The values of these keys depend on the machine, or may improve.
FREE = {"seconds", "backend", "build", "cpu", "gpu", "lower_bound", "optimal"}
FREE_FOR_BEST = {"clusters", "max_disagreement", "total_disagreement", "worst_vertex"}


def assert_holds(new, old, free, same_values=True):
    """new has every key of old, with the same type, and the same value unless the key is free."""
    assert type(new) is type(old)
    if isinstance(old, dict):
        assert new.keys() >= old.keys()
        for key in old:
            assert_holds(new[key], old[key], free, same_values and key not in free)
    elif isinstance(old, list):
        for new_item, old_item in zip(new, old, strict=True):
            assert_holds(new_item, old_item, free, same_values)
    elif same_values:
        assert new == (pytest.approx(old, rel=1e-12) if isinstance(old, float) else old)


@pytest.mark.parametrize("command", FLAGS)
def test_every_flag_remains(command):
    assert set(flags(command)) >= set(FLAGS[command])


@pytest.mark.parametrize("command", REPORTS)
def test_a_command_gives_the_same_report_and_files(command, tmp_path):
    new, old = report(command, tmp_path), REPORTS[command]
    if command == "doctor" and new["gpu"]["usable"]:
        old = old | {"gpu": {"usable": True}}
    assert_holds(new, old, FREE | FREE_FOR_BEST if old.get("method") == "best" else FREE)
    files = list(tmp_path.iterdir())
    assert len(files) == command.count("out/")
    for file in files:
        assert file.read_bytes() == (WRITTEN / file.name).read_bytes()
