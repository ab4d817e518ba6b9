"""Runs clang-tidy on one unity source for each folder. Called by scripts/lint.

Nearly all of clang-tidy's time goes on library headers, so the sources of a folder that share their
flags are checked together and pay for those headers once.
"""

import argparse
import json
import re
import shlex
import subprocess
import sys
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


@dataclass(frozen=True)
class Unit:
    folder: Path
    flags: tuple[str, ...]


def flags_of(command: str) -> tuple[str, ...]:
    """Drops the compiler and the `-o OBJECT -c SOURCE` that CMake puts last."""
    words = shlex.split(command)
    return tuple(words[1 : words.index("-o")])


def sources_of(file: Path) -> list[Path]:
    """Looks through the unity sources that CMake writes."""
    if file.parent.name != "Unity":
        return [file]
    return [Path(name) for name in re.findall(r'#include "(.+)"', file.read_text())]


def read_units(build: Path) -> dict[Unit, list[Path]]:
    units: dict[Unit, list[Path]] = defaultdict(list)
    for entry in json.loads((build / "compile_commands.json").read_text()):
        if Path(shlex.split(entry["command"])[0]).name == "nvcc":
            continue
        for source in sources_of(Path(entry["file"])):
            if not source.is_relative_to(build):
                units[Unit(source.parent.resolve(), flags_of(entry["command"]))].append(source)
    # Some public headers are included by users only.
    public = ROOT / "include" / "mmcc"
    units[Unit(public, ("-std=c++20", f"-I{public.parent}"))] = sorted(public.glob("*.hpp"))
    return units


def check(unit: Unit, sources: list[Path], unity: Path) -> bool:
    unity.write_text("".join(f'#include "{source}"  // NOLINT\n' for source in sources))
    start = time.monotonic()
    result = subprocess.run(
        ["clang-tidy", "--quiet", f"--config-file={ROOT}/.clang-tidy", unity, "--", *unit.flags],
        capture_output=True,
        text=True,
        check=False,
    )
    passed = result.returncode == 0
    outcome = "ok" if passed else f"FAILED\n{result.stdout}{result.stderr}"
    seconds = time.monotonic() - start
    print(f"clang-tidy {unit.folder.relative_to(ROOT)} ({seconds:.0f} s): {outcome}", flush=True)
    return passed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--jobs", type=int, required=True)
    parser.add_argument("folders", type=Path, nargs="+")
    arguments = parser.parse_args()

    with ThreadPoolExecutor(arguments.jobs) as pool:
        checks = [
            pool.submit(check, unit, sources, arguments.build / f"unity_{index}.cpp")
            for index, (unit, sources) in enumerate(read_units(arguments.build).items())
            if any(unit.folder.is_relative_to(folder) for folder in arguments.folders)
        ]
    return 0 if all(done.result() for done in checks) else 1


if __name__ == "__main__":
    sys.exit(main())
