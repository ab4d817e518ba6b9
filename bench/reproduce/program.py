"""Runs mmcc and returns the JSON object that it prints."""

import json
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Result = dict[str, Any]


class ReproduceError(Exception):
    """A failure that is reported in one line, with an exit status as mmcc would give it."""

    def __init__(self, message: str, status: int) -> None:
        super().__init__(message)
        self.status = status


@dataclass(frozen=True)
class Program:
    path: str

    def __call__(self, *arguments: object) -> Result:
        command = [self.path, *map(str, arguments), "--json"]
        done = subprocess.run(
            command,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            check=False,
        )
        if done.returncode != 0:
            cause = " ".join(done.stderr.split()) or f"exit status {done.returncode}"
            raise ReproduceError(f"{' '.join(command)}: {cause}", max(done.returncode, 1))
        result: Result = json.loads(done.stdout)
        return result

    def cluster_against(self, graph: Path, truth: Path, labels: Path, *options: object) -> Result:
        """Clusters the graph, and adds the comparison with ground truth under "truth"."""
        result = self("cluster", graph, "-o", labels, *options)
        result["truth"] = self("evaluate", graph, labels, "--truth", truth)["truth"]
        return result
