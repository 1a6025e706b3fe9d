"""Output files that are either replaced whole or left as they were."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from raycoord_exact.errors import InputError

PathLike = str | os.PathLike[str]


@contextmanager
def replacing(path: PathLike) -> Iterator[BinaryIO]:
    """Yield a stream whose content replaces ``path`` only if the block ends without error."""
    try:
        if _is_stream(path):
            with open(path, "wb") as stream:
                yield stream
            return
        target = Path(os.path.realpath(path))
        draft = _draft_beside(target)
        try:
            with open(draft, "xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise _unwritable(path, error) from error


def write_text(path: PathLike, text: str) -> None:
    """Replace ``path`` with UTF-8 text, atomically."""
    with replacing(path) as stream:
        stream.write(text.encode())


def require_writable(path: PathLike) -> None:
    """Fail now, before long work, if ``path`` could not be written afterwards."""
    if os.fspath(path) == "-":
        raise InputError("cannot write: - stands for standard input; give a file name")
    if os.path.isdir(path):
        raise InputError("cannot write: it is a folder; give a file name", path)
    if _is_stream(path):
        return
    draft = _draft_beside(Path(os.path.realpath(path)))
    try:
        try:
            draft.write_bytes(b"\n")
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise _unwritable(path, error) from error


def _is_stream(path: PathLike) -> bool:
    """Devices and pipes are written in place: renaming over one would destroy it."""
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


def _draft_beside(target: Path) -> Path:
    return target.parent / f".{target.name[:40]}.{os.urandom(6).hex()}.part"


def _unwritable(path: PathLike, error: OSError) -> InputError:
    if isinstance(error, FileNotFoundError):
        return InputError("cannot write: its folder does not exist", path)
    return InputError(f"cannot write: {error.strerror or error}", path)
