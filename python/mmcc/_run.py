"""The keywords that every function shares, and one call's progress line and warnings."""

from __future__ import annotations

import importlib
import sys
import time
import warnings
from collections.abc import Sequence
from typing import Any, Literal, TypedDict

REDRAW_SECONDS = 0.2


class Options(TypedDict, total=False):
    format: str | None
    columns: Sequence[str | int] | str | None
    header: bool | None
    min_weight: float | None
    threads: int | None
    backend: Literal["auto", "cpu", "cuda"]
    memory_limit: int | str | None
    progress: bool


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
        self._start = time.monotonic()
        self._next_draw = self._start
        self._width = 0

    def __enter__(self) -> Run:
        return self

    def __exit__(self, kind: object, *_: object) -> None:
        if self.options.get("progress"):
            self._draw("stopped" if kind else "done", end="\n")
        if not kind:
            for message in self.warnings:
                warnings.warn(message, stacklevel=3)

    @property
    def native(self) -> dict[str, Any]:
        return {
            "threads": self.options.get("threads"),
            "backend": self.options.get("backend"),
            "memory_limit": self.options.get("memory_limit"),
            "on_progress": self._report,
            "on_warning": lambda text: self.warnings.append(text.decode(errors="replace")),
        }

    def _report(self, stage: str, objective: int | None, bound: int | None) -> None:
        if not self.options.get("progress") or time.monotonic() < self._next_draw:
            return
        self._next_draw = time.monotonic() + REDRAW_SECONDS
        figures = (("max disagreement", objective), ("lower bound", bound))
        known = [f"{name} {value}" for name, value in figures if value is not None]
        self._draw(", ".join([stage or "working", *known]))

    def _draw(self, text: str, end: str = "") -> None:
        # Terminals and notebooks both honour a carriage return on sys.stderr.
        line = f"mmcc: {text} ({time.monotonic() - self._start:.1f} s)"
        print("\r" + line.ljust(self._width), end=end, file=sys.stderr, flush=True)
        self._width = len(line)
