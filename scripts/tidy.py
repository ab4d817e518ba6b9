"""Runs clang-tidy on a few unity sources. Called by scripts/lint.

Nearly all of clang-tidy's time goes on library headers, so the sources of a folder are checked
together, with all their flags, and pay for those headers once. File-local names must therefore
be unique among them. Only a source built for another instruction set stays apart.
"""

import argparse
import json
import re
import shlex
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


@dataclass
class Unit:
    folder: Path
    sources: list[Path] = field(default_factory=list)
    flags: dict[str, None] = field(default_factory=dict)  # In order, each once.


def flags_of(command: str) -> list[str]:
    """Drops the compiler, code-generation flags and the closing `-o OBJECT -c SOURCE`."""
    words = shlex.split(re.sub(r" (-isystem|-include) +", r" \1", command))
    ignored = ("-O", "-mtls-dialect", "-fno-sanitize")
    return [word for word in words[1 : words.index("-o")] if not word.startswith(ignored)]


def sources_of(file: Path) -> list[Path]:
    """Looks through the unity sources that CMake writes."""
    if file.parent.name != "Unity":
        return [file]
    return [Path(name) for name in re.findall(r'#include "(.+)"', file.read_text())]


def read_units(build: Path, folders: list[Path]) -> list[Unit]:
    units: dict[tuple[str, ...], Unit] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        if Path(shlex.split(entry["command"])[0]).name == "nvcc":
            continue
        flags = flags_of(entry["command"])
        apart = [flag for flag in flags if flag.startswith(("-m", "-include"))]
        for source in sources_of(Path(entry["file"])):
            # Generated and third-party sources are in build folders, or outside the project.
            path = source.resolve()
            top = path.relative_to(ROOT).parts[0] if path.is_relative_to(ROOT) else "build"
            if top.startswith("build") or not any(map(path.is_relative_to, folders)):
                continue
            unit = units.setdefault((str(path.parent), *apart), Unit(path.parent))
            if source not in unit.sources:  # Two targets may compile it.
                unit.sources.append(source)
            unit.flags |= dict.fromkeys(flags)
    return sorted(units.values(), key=lambda unit: -len(unit.sources))


def check(unit: Unit, unity: Path) -> bool:
    unity.write_text("".join(f'#include "{source}"  // NOLINT\n' for source in unit.sources))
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
    name = f"{unit.folder.relative_to(ROOT)}, {len(unit.sources)} files"
    print(f"clang-tidy {name} ({seconds:.0f} s): {outcome}", flush=True)
    return passed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--jobs", type=int, required=True)
    parser.add_argument("folders", type=Path, nargs="+")
    arguments = parser.parse_args()
    units = read_units(arguments.build, arguments.folders)
    with ThreadPoolExecutor(arguments.jobs) as pool:
        checks = [
            pool.submit(check, unit, arguments.build / f"unity_{index}.cpp")
            for index, unit in enumerate(units)
        ]
    return 0 if all(done.result() for done in checks) else 1


if __name__ == "__main__":
    sys.exit(main())
