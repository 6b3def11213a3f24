"""Replace several files of a folder: all of them, or none."""

from __future__ import annotations

import os
import shutil
import tempfile
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from frcore.errors import FrcoreError


def replace_files(folder: Path, files: Mapping[str, bytes], stale: Iterable[Path]) -> None:
    """Write `files` and delete `stale`. After any exception, the folder is as it was."""
    contents: dict[Path, bytes | None] = {path: None for path in stale if _stays_inside(path, folder)}
    for name, content in files.items():
        if not _stays_inside(folder / name, folder):
            raise FrcoreError(f"cannot write {folder / name}: a link leads out of {folder}")
        if (folder / name).is_dir():
            raise FrcoreError(f"cannot write {folder / name}: a folder has that name")
        contents[folder / name] = content
    created: list[Path] = []
    try:
        _make_folder(folder, created)
        for path in contents:
            _make_folder(path.parent, created)
        _swap(folder, contents)
    except BaseException:
        for path in reversed(created):
            with suppress(OSError):
                path.rmdir()
        raise


def _stays_inside(path: Path, folder: Path) -> bool:
    return Path(os.path.realpath(path.parent)).is_relative_to(os.path.realpath(folder))


def _make_folder(folder: Path, created: list[Path]) -> None:
    for path in (*reversed(folder.parents), folder):
        if not path.is_dir():
            if path.exists():
                raise FrcoreError(f"cannot write to {folder}: {path} is a file")
            created.append(path)
            path.mkdir()


def _swap(folder: Path, contents: Mapping[Path, bytes | None]) -> None:
    # Inside the folder, so that every move is a rename within one file system, which needs no space.
    staging = Path(tempfile.mkdtemp(prefix=".frcore-", dir=folder))
    moves: list[tuple[Path, Path]] = []
    started = 0
    try:
        for k, (path, content) in enumerate(contents.items()):
            if os.path.lexists(path):
                moves.append((path, staging / f"old-{k}-{path.name}"))
            if content is not None:
                moves.append((staging / f"new-{k}", path))
                (staging / f"new-{k}").write_bytes(content)
        for source, destination in moves:
            started += 1  # before the move, since Ctrl-C can come between any two statements
            os.replace(source, destination)
    except BaseException:
        try:
            for source, destination in reversed(moves[:started]):
                if not os.path.lexists(source):
                    os.replace(destination, source)
        except OSError as error:
            message = f"cannot restore {folder} after a failed export: {error.strerror}"
            raise FrcoreError(message, hint=f"Its previous files are in {staging}.") from error
        shutil.rmtree(staging, ignore_errors=True)
        raise
    shutil.rmtree(staging, ignore_errors=True)
