"""The keywords that every function shares, and one call's progress line and warnings."""

from __future__ import annotations

import importlib
import sys
import time
import warnings
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypedDict

import numpy as np

from ._messages import with_keywords

REDRAW_SECONDS = 0.2


@dataclass(frozen=True)
class Progress:
    """What a progress callable is given. A figure is None until the work has one."""

    stage: str
    max_disagreement: int | None
    lower_bound: int | None
    seconds: float


class Interrupted(Exception):
    """The progress callable asked to stop before there was a result to return."""


class Options(TypedDict, total=False):
    format: str | None
    columns: Sequence[str | int] | str | None
    header: bool | None
    separator: str | None
    comments: bool | None
    member: str | None
    names: str | None
    nodes: int | Iterable[Hashable] | None
    weight: Hashable | None
    min_weight: float | None
    max_weight: float | None
    combine: Literal["mean", "max", "min", "sum"] | None
    threshold: float | None
    unlisted: float | None
    distances: bool
    threads: int | None
    backend: Literal["auto", "cpu", "cuda"]
    gpu_route: Literal["auto", "spgemm", "gemm", "fused"]
    memory_limit: int | str | None
    progress: bool | Callable[[Progress], object]


def require(module: str, extra: str) -> Any:
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        message = f"this needs {error.name}, which comes with the extra mmcc[{extra}]"
        raise ModuleNotFoundError(message, name=error.name) from error


class Run:
    """A context manager around the body of one public function."""

    def __init__(self, options: Options) -> None:
        for key in options:
            if key not in Options.__annotations__:
                raise TypeError(f"unexpected keyword argument {key!r}")
        self.options = options
        self.warnings: list[str] = []
        progress = options.get("progress")
        self._callback = progress if callable(progress) else None
        self._draws = self._callback is None and bool(progress)
        self._stopped = False
        self._start = time.monotonic()
        self._next_draw = self._start
        self._width = 0

    def __enter__(self) -> Run:
        return self

    def __exit__(self, kind: object, *_: object) -> None:
        if self._draws:
            self._draw("stopped" if kind else "done", end="\n")
        if not kind:
            for message in self.warnings:
                warnings.warn(message, stacklevel=3)

    @property
    def native(self) -> dict[str, Any]:
        return {
            "threads": self.options.get("threads"),
            "backend": self.options.get("backend"),
            "gpu_route": self.options.get("gpu_route"),
            "memory_limit": self.options.get("memory_limit"),
            "on_progress": self._report,
            "on_warning": lambda text: self.warnings.append(with_keywords(text)),
        }

    def _report(self, stage: str, objective: int | None, bound: int | None) -> bool:
        """Returns whether to go on. A request to stop holds for the rest of the call."""
        stage, now = stage or "working", time.monotonic()
        if self._callback is not None and not self._stopped:
            answer = self._callback(Progress(stage, objective, bound, now - self._start))
            self._stopped = answer is False or answer is np.False_
        elif self._draws and now >= self._next_draw:
            self._next_draw = now + REDRAW_SECONDS
            figures = (("max disagreement", objective), ("lower bound", bound))
            known = [f"{name} {value}" for name, value in figures if value is not None]
            if objective is not None and bound:
                known.append(f"gap {(objective - bound) / bound:.1%}")
            self._draw(", ".join([stage, *known]))
        return not self._stopped

    def _draw(self, text: str, end: str = "") -> None:
        # Terminals and notebooks both honour a carriage return on sys.stderr.
        line = f"mmcc: {text} ({time.monotonic() - self._start:.1f} s)"
        print("\r" + line.ljust(self._width), end=end, file=sys.stderr, flush=True)
        self._width = len(line)
