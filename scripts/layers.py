"""Checks that the folders of src/ form layers. Called by scripts/lint.

A top-level folder may include only those before it in LAYERS, and no folders at any depth may
include each other, directly or through others.
"""

import argparse
import re
import sys
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from pathlib import Path

LAYERS = (
    "core",
    "graph",
    "evaluate",
    "io",
    "metric",
    "rounding",
    "search",
    "bound",
    "backend",
    "methods",
    "cli",
)
INCLUDE = re.compile(r'^\s*#\s*include\s*["<](.+?)[">]', re.MULTILINE)


def included_files(root: Path, source: Path) -> list[Path]:
    """Those inside root, looked for as the compiler does: beside the source, then from root."""
    found = []
    for name in INCLUDE.findall((root / source).read_text(encoding="utf-8")):
        places = ((folder / name).resolve() for folder in (root / source.parent, root))
        path = next((place for place in places if place.is_file()), None)
        if path and path.is_relative_to(root):
            found.append(path.relative_to(root))
    return found


def find_faults(root: Path) -> list[str]:
    faults = []
    # For each folder, the other folders that it includes, each with one example.
    uses: dict[Path, dict[Path, str]] = {}
    for source in sorted(path.relative_to(root) for path in root.rglob("*.[ch]pp")):
        if source.parts[0] not in LAYERS:
            faults.append(f"{source} is in none of the layers that scripts/layers.py lists")
            continue
        later = LAYERS[LAYERS.index(source.parts[0]) + 1 :]
        for header in included_files(root, source):
            example = f"{source} includes {header}"
            if header.parts[0] in later:
                faults.append(f"{example}, which is in a later layer")
            elif header.parent != source.parent:
                uses.setdefault(source.parent, {}).setdefault(header.parent, example)
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as error:
        steps = (uses[user][used] for used, user in pairwise(error.args[1]))
        faults.append(f"folders include each other: {'; '.join(steps)}")
    return faults


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    if not folder.is_dir():
        parser.error(f"no such folder: {folder}")
    faults = find_faults(folder.resolve())
    print("\n".join(faults) or "layers: ok")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
