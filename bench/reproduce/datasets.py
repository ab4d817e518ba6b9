"""Finds the paper's graphs in a folder, as CSV files or as SNAP distributes them."""

import tarfile
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from .program import ReproduceError

SMALL = ("fb348", "fb414", "fb686", "fb698", "fb3980")
FACEBOOK = (*SMALL, "fb0", "fb107", "fb1684", "fb1912", "fb3437")
LARGE = ("lastfm", "ca-hepth", "ca-hepph")
GRAPHS = (*FACEBOOK, *LARGE)

# File names in lower case, in order of preference.
_EDGE_FILES = {
    **{name: (f"{name}.csv", f"{name[2:]}.edges") for name in FACEBOOK},
    "lastfm": ("lastfm.csv", "lastfm_asia_edges.csv"),
    **{name: (f"{name}.csv", f"{name}.txt.gz", f"{name}.txt") for name in LARGE[1:]},
}
_CIRCLE_FILES = {name: (f"{name}.circles.csv", f"{name[2:]}.circles") for name in FACEBOOK}
_WANTED = {file for files in (*_EDGE_FILES.values(), *_CIRCLE_FILES.values()) for file in files}
_ARCHIVES = ("facebook.tar.gz", "facebook.tar", "lastfm_asia.zip")


@dataclass(frozen=True)
class Dataset:
    name: str
    edges: Path
    circles: Path | None


def _read_archive(archive: Path) -> dict[str, bytes]:
    """The wanted members by base name, so that an archive cannot choose where it is written."""
    members = {}
    if archive.suffix.lower() == ".zip":
        with zipfile.ZipFile(archive) as zipped:
            for path in zipped.namelist():
                if (name := PurePosixPath(path).name.lower()) in _WANTED:
                    members[name] = zipped.read(path)
    else:
        with tarfile.open(archive) as tarred:
            for member in tarred:
                name = PurePosixPath(member.name).name.lower()
                if name in _WANTED and member.isfile() and (stream := tarred.extractfile(member)):
                    members[name] = stream.read()
    return members


def _index(folder: Path, scratch: Path) -> dict[str, Path]:
    """Files by lower-case name. The shallowest wins, and an unpacked file beats an archive."""
    files: dict[str, Path] = {}
    for pattern in ("*", "*/*", "*/*/*"):
        for path in sorted(folder.absolute().glob(pattern)):
            if path.is_file():
                files.setdefault(path.name.lower(), path)
    for archive in [files[name] for name in _ARCHIVES if name in files]:
        try:
            members = _read_archive(archive)
        except (tarfile.TarError, zipfile.BadZipFile, zlib.error, EOFError, OSError) as error:
            raise ReproduceError(f"{archive}: the archive is damaged or unreadable", 3) from error
        for name, content in members.items():
            if name not in files:
                files[name] = scratch / name
                files[name].write_bytes(content)
    return files


def find_datasets(folder: Path, scratch: Path) -> list[Dataset]:
    """The graphs that are present, in the paper's order. Archives are unpacked into scratch."""
    if not folder.is_dir():
        raise ReproduceError(f"{folder}: no such folder", 3)
    files = _index(folder, scratch)

    def first(names: tuple[str, ...]) -> Path | None:
        return next((files[name] for name in names if name in files), None)

    return [
        Dataset(name, edges, first(_CIRCLE_FILES.get(name, ())))
        for name in GRAPHS
        if (edges := first(_EDGE_FILES[name]))
    ]


def describe_missing(datasets: list[Dataset]) -> list[str]:
    """One sentence for the absent graphs and one for the absent circles, where there are any."""
    found = {dataset.name for dataset in datasets}
    absent = {
        "Graphs": [name for name in GRAPHS if name not in found],
        "Circles": [each.name for each in datasets if each.name in FACEBOOK and not each.circles],
    }
    return [
        f"{kind} not found: {', '.join(names)}. docs/paper.md says where to get them."
        for kind, names in absent.items()
        if names
    ]
