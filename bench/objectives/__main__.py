"""Measures the norms and the weighted costs beside Leiden, and prints Markdown tables."""

import argparse
import os
import sys

from default_method.measure import THREADS
from default_method.tables import markdown
from reproduce.program import Program, ReproduceError

from . import groups

_GROUPS = {
    "pace": groups.pace,
    "flat": groups.flat,
    "families": groups.families,
    "large": groups.large,
    "labelled": groups.labelled,
    "squares": groups.squares,
}


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="scripts/bench-objectives", description=__doc__, epilog="With no group, all are run."
    )
    for name, group in _GROUPS.items():
        parser.add_argument(
            f"--{name}", dest="groups", action="append_const", const=name, help=group.__doc__
        )
    chosen = parser.parse_args().groups or _GROUPS
    program = Program(os.environ.get("MMCC_PROGRAM", "mmcc"))
    print(f"Threads: {THREADS}. Leiden has one. The times leave out reading the graph.")
    try:
        for name in dict.fromkeys(chosen):
            rows = _GROUPS[name](program)
            table = markdown(rows) if rows else "None of these graphs was found."
            print(f"\n## {name.capitalize()}\n\n{table}", flush=True)
    except (ReproduceError, OSError) as error:
        print(f"bench-objectives: {error}", file=sys.stderr)
        return error.status if isinstance(error, ReproduceError) else 3
    return 0


if __name__ == "__main__":
    sys.exit(main())
