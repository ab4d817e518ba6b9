"""Files. The library reads text; binary formats are opened with their usual Python libraries."""

import csv
import errno
import io
import os
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from . import _core
from ._graph import Graph
from ._records import (
    ABOUT_WEIGHTS,
    USUAL_WEIGHT,
    allow,
    from_combined,
    given_columns,
    in_given_order,
    names_a_weight,
    read_options,
    weight_keyword,
)
from ._run import Run, require
from ._tables import from_array, from_frame, from_sparse
from ._weighting import weighting_of


def readable_path(path: Any) -> bytes:
    name = os.fsencode(path)
    if name != b"-":
        os.stat(path)  # Raises the usual OSError.
        if not os.access(path, os.R_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), path)
    return name


def _from_text(name: bytes, text: str | None, run: Run, **overrides: Any) -> Graph:
    columns = [str(column) for column in given_columns(run) or ()]
    weight = str(weight_keyword(run)) if names_a_weight(run) and not columns else None
    how = read_options(run, format=run.options.get("format"), columns=columns, weight=weight)
    found = _core.from_file(name, text, how | overrides, run.native)
    if weighting_of(run):
        nodes, ends, weights = found
        return from_combined(nodes, ends.reshape(-1, 2), weights, run)
    return in_given_order(Graph(*found), run)


@contextmanager
def _opening(path: str, kind: str) -> Iterator[None]:
    """Each library has its own exceptions for a damaged file, and few of them name it."""
    try:
        yield
    except (MemoryError, ImportError):
        raise
    except Exception as error:
        raise ValueError(f"{path}: cannot read it as {kind}: {error}") from error


def _choose_member(path: str, kind: str, members: list[str], run: Run) -> str:
    wanted = run.options.get("member")
    if wanted in members or (wanted is None and len(members) == 1):
        return wanted or members[0]
    raise ValueError(f"{path}: it has the {kind} {members}; choose one with member=")


def _from_parquet(path: str, run: Run) -> Graph:
    allow(run, "a Parquet file", "format", "columns", *ABOUT_WEIGHTS)
    pandas = require("pandas", "files")
    require("pyarrow", "files")
    with _opening(path, "Parquet"), open(path, "rb") as file:
        frame = pandas.read_parquet(file)
    return from_frame(frame, run)


def _from_npy(path: str, run: Run) -> Graph:
    allow(run, "a NumPy file", "format", *ABOUT_WEIGHTS)
    with _opening(path, "a NumPy array"):
        array = np.load(path, allow_pickle=False)  # A pickle could run any code.
    return from_array(array, run)


def _from_npz(path: str, run: Run) -> Graph:
    with _opening(path, "an npz file"), np.load(path, allow_pickle=False) as arrays:
        members = list(arrays)
    if {"format", "shape", "data"} <= set(members):
        allow(run, "a sparse matrix", *ABOUT_WEIGHTS)
        sparse = require("scipy.sparse", "files")
        with _opening(path, "a sparse matrix"):
            matrix = sparse.load_npz(path)
            if hasattr(matrix, "check_format"):  # SciPy trusts the indices that it loads.
                matrix.check_format(full_check=True)
        return from_sparse(matrix, run)
    allow(run, "a NumPy file", "format", "member", *ABOUT_WEIGHTS)
    member = _choose_member(path, "arrays", members, run)
    with _opening(path, "an npz file"), np.load(path, allow_pickle=False) as arrays:
        array = arrays[member]
    return from_array(array, run)


def _sheet_text(sheet: Any) -> str:
    """The sheet as a spreadsheet would save it, so that the rules for text apply."""
    sheet.reset_dimensions()  # Some writers state too small a size, which would cut rows off.
    rows = [list(row) for row in sheet.iter_rows(values_only=True)]
    margin = min(
        (index for row in rows for index, cell in enumerate(row) if cell is not None), default=0
    )
    text = io.StringIO()
    csv.writer(text).writerows(row[margin:] for row in rows)
    return text.getvalue()


def _from_xlsx(path: str, run: Run) -> Graph:
    allow(run, "a workbook", "format", "columns", "header", "member", "comments", *ABOUT_WEIGHTS)
    openpyxl = require("openpyxl", "files")
    with _opening(path, "a workbook"), open(path, "rb") as file:
        book = openpyxl.load_workbook(file, read_only=True, data_only=True)
        wanted = run.options.get("member")
        texts = {
            sheet.title: _sheet_text(sheet) if wanted in (None, sheet.title) else "other"
            for sheet in book.worksheets
        }
    filled = [title for title, text in texts.items() if text.strip(',"\r\n')]
    member = _choose_member(path, "sheets", filled, run)
    name = os.fsencode(f"{path}/{member}.csv")
    return _from_text(name, texts[member], run, member=None, separator=",")


def _binary_reader(path: str) -> Callable[[str, Run], Graph] | None:
    if path == "-" or not os.path.isfile(path):  # Looking at a pipe would use its bytes up.
        return None
    with open(path, "rb") as file:
        opening = file.read(6)
    if opening.startswith(b"PAR1\x15"):
        return _from_parquet
    if opening == b"\x93NUMPY":
        return _from_npy
    if not opening.startswith(b"PK\x03\x04") or not zipfile.is_zipfile(path):
        return None
    with _opening(path, "a zip archive"), zipfile.ZipFile(path) as archive:
        members = archive.namelist()
    if "xl/workbook.xml" in members:
        return _from_xlsx
    return _from_npz if all(member.endswith(".npy") for member in members) else None


def from_file(path: Any, run: Run) -> Graph:
    name = readable_path(path)
    if reader := _binary_reader(os.fsdecode(name)):
        return reader(os.fsdecode(name), run)
    try:
        return _from_text(name, None, run)
    except ValueError as error:
        # As the default, "weight" means whichever is usual. Given by name, it also settles a doubt.
        settled = run.options.get("weight") == USUAL_WEIGHT and "weight='weight'" in str(error)
        if not settled or not os.path.isfile(name):
            raise
    run.warnings.clear()
    return _from_text(name, None, run, weight=USUAL_WEIGHT)
