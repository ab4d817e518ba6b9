"""The command line behind scripts/reproduce: find the data, measure, and write the report."""

import argparse
import json
import os
import sys
import tempfile
from dataclasses import asdict
from pathlib import Path

from .datasets import describe_missing, find_datasets
from .experiments import FLIPS, run_graph, run_noise
from .program import Program, ReproduceError
from .report import write_report


def _say(message: str) -> None:
    print(f"reproduce: {message}", file=sys.stderr)


def _reproduce(mmcc: Program, data: Path, output: Path, scratch: Path) -> Path:
    datasets = find_datasets(data, scratch)
    output.mkdir(parents=True, exist_ok=True)
    tempfile.TemporaryFile(dir=output).close()  # Fail before the work if it cannot be written.
    missing = describe_missing(datasets)
    for sentence in missing:
        _say(sentence)

    graphs = []
    for dataset in datasets:
        _say(dataset.name)
        graphs.append(run_graph(mmcc, dataset, scratch))
    noise = []
    for flips in FLIPS:
        _say(f"cliques with {flips} flipped pairs")
        noise.append(run_noise(mmcc, flips, scratch))

    results = {"graphs": [asdict(run) for run in graphs], "noise": [asdict(run) for run in noise]}
    (output / "results.json").write_text(json.dumps(results) + "\n", encoding="utf-8")
    return write_report(output, graphs, noise, missing)


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/reproduce")
    parser.add_argument("data", type=Path, metavar="DATA_DIR", help="the folder with the graphs")
    parser.add_argument("-o", "--output", type=Path, metavar="FOLDER", default="build/reproduce")
    arguments = parser.parse_args()
    mmcc = Program(os.environ.get("MMCC_PROGRAM", "mmcc"))
    try:
        with tempfile.TemporaryDirectory(prefix="mmcc-reproduce-") as scratch:
            print(_reproduce(mmcc, arguments.data, arguments.output, Path(scratch)))
    except ReproduceError as error:
        _say(str(error))
        return error.status
    except OSError as error:
        _say(f"{error.filename or arguments.output}: {error.strerror}")
        return 2
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main())
