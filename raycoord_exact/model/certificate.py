"""A handle on a proof that may be too long to hold in memory."""

from __future__ import annotations

import gzip
import os
import threading
import weakref
from collections.abc import Callable, Iterator
from typing import IO, Any

from raycoord_exact.files import PathLike, replacing

_CHUNK = 1 << 20


class Certificate:
    """The VIPR text that proves a result. Pass it to ``check``, or ``save`` it.

    The steps stay in a temporary file, which is removed with this object. The head may be
    given as a function, so that it costs nothing unless it is read.
    """

    def __init__(self, head: bytes | Callable[[], bytes], steps: IO[bytes] | None = None) -> None:
        self._head = head
        self._steps = steps
        self._lock = threading.Lock()
        if steps is not None:
            weakref.finalize(self, steps.close)

    def chunks(self) -> Iterator[bytes]:
        """The UTF-8 text in pieces of bounded size, cut anywhere."""
        with self._lock:
            head = self._head = self._head() if callable(self._head) else self._head
        yield head
        position = 0
        while self._steps is not None:
            with self._lock:
                self._steps.seek(position)
                chunk = self._steps.read(_CHUNK)
            if not chunk:
                return
            position += len(chunk)
            yield chunk

    def text(self) -> str:
        """The whole certificate."""
        return b"".join(self.chunks()).decode()

    def save(self, path: PathLike) -> None:
        """Write the certificate atomically, compressed if the name ends in ``.gz``."""
        with replacing(path) as stream:
            if os.fspath(path).lower().endswith(".gz"):
                with gzip.GzipFile("", "wb", compresslevel=3, fileobj=stream, mtime=0) as packed:
                    packed.writelines(self.chunks())
            else:
                stream.writelines(self.chunks())

    def __reduce__(self) -> tuple[Any, ...]:
        return Certificate, (b"".join(self.chunks()),)

    def __repr__(self) -> str:
        return "<Certificate>"
