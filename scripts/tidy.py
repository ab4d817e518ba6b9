"""Runs clang-tidy on a few unity sources. Called by scripts/lint.

Nearly all of clang-tidy's time goes on library headers, so the sources of a top-level folder that
share their flags are checked together and pay for those headers once. File-local names must
therefore be unique among them.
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
    """Drops the compiler, code-generation flags and the closing `-o OBJECT -c SOURCE`."""
    words = shlex.split(command)
    ignored = ("-O", "-mtls-dialect", "-fno-sanitize")
    return tuple(word for word in words[1 : words.index("-o")] if not word.startswith(ignored))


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
            # Generated and third-party sources are in build folders, or outside the project.
            path = source.resolve()
            top = path.relative_to(ROOT).parts[0] if path.is_relative_to(ROOT) else "build"
            if not top.startswith("build"):
                units[Unit(ROOT / top, flags_of(entry["command"]))].append(source)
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
    name = f"{unit.folder.relative_to(ROOT)}, {len(sources)} files"
    print(f"clang-tidy {name} ({seconds:.0f} s): {outcome}", flush=True)
    return passed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--jobs", type=int, required=True)
    parser.add_argument("folders", type=Path, nargs="+")
    arguments = parser.parse_args()

    def chosen(source: Path) -> bool:
        return any(source.resolve().is_relative_to(folder) for folder in arguments.folders)

    units = [
        (unit, list(filter(chosen, sources)))
        for unit, sources in read_units(arguments.build).items()
    ]
    units.sort(key=lambda entry: -len(entry[1]))
    with ThreadPoolExecutor(arguments.jobs) as pool:
        checks = [
            pool.submit(check, unit, sources, arguments.build / f"unity_{index}.cpp")
            for index, (unit, sources) in enumerate(units)
            if sources
        ]
    return 0 if all(done.result() for done in checks) else 1


if __name__ == "__main__":
    sys.exit(main())
