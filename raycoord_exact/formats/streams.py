"""The bytes of a plain or compressed file, in bounded pieces."""

from __future__ import annotations

import bz2
import gzip
import io
import lzma
import os
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from typing import Any, BinaryIO

from raycoord_exact.errors import InputError
from raycoord_exact.files import PathLike
from raycoord_exact.formats.limits import ReadLimits, how_to_raise, resolve_limits

_CHUNK = 2**20
FREE_EXPANSION = 2**25
"""Any input may grow to this many bytes, however small it is."""

_ARCHIVES = {b"PK\x03\x04": "zip", b"\x28\xb5\x2f\xfd": "zstd", b"7z\xbc\xaf": "7z", b"Rar!": "rar"}


def read_chunks(path: PathLike, limits: ReadLimits | None = None) -> Iterator[bytes]:
    """Yield the content of ``path`` (``-`` is standard input), at most 1 MiB at a time.

    gzip, bzip2 and xz are recognised by their first bytes. Every failure is an ``InputError``.
    """
    place = display_name(path)
    try:
        with _open(path) as stream:
            yield from _limited(_Source(stream), resolve_limits(limits))
    except InputError as error:
        raise InputError(error.cause, place) from None
    except EOFError:
        raise InputError("the compressed data is cut short", place) from None
    except FileNotFoundError:
        raise InputError("no such file", place) from None
    except IsADirectoryError:
        raise InputError("it is a folder; give a file", place) from None
    except (OSError, ValueError, zlib.error, lzma.LZMAError) as error:
        reason = getattr(error, "strerror", None)
        cause = f"cannot read: {reason}" if reason else f"the data is damaged: {error}"
        raise InputError(cause, place) from None


def display_name(path: PathLike) -> str:
    """What messages call ``path``."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path is a {type(path).__name__}; give a file name")
    return "standard input" if os.fspath(path) == "-" else os.fspath(path)


def _open(path: PathLike) -> AbstractContextManager[BinaryIO]:
    return nullcontext(sys.stdin.buffer) if os.fspath(path) == "-" else open(path, "rb")


class _Source(io.RawIOBase):
    """Shows its first bytes and counts what was taken, without seeking: it may be a pipe."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        self.head = self._unread = stream.read(10)
        self.taken = 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data, self._unread = self._unread[: len(buffer)], self._unread[len(buffer) :]
        data += self._stream.read(len(buffer) - len(data))
        buffer[: len(data)] = data
        self.taken += len(data)
        return len(data)


def _decompressed(source: _Source) -> io.BufferedIOBase:
    stream = io.BufferedReader(source)
    if source.head.startswith(b"\x1f\x8b"):
        return gzip.GzipFile(fileobj=stream)
    if re.match(rb"BZh[1-9](1AY&SY|\x17rE8P)", source.head):
        return bz2.BZ2File(stream)
    if source.head.startswith(b"\xfd7zXZ\x00"):
        return lzma.LZMAFile(stream)
    if archive := _ARCHIVES.get(source.head[:4]):
        raise InputError(f"it is a {archive} archive; unpack it, or use gzip, bzip2 or xz")
    return stream


def _limited(source: _Source, limits: ReadLimits) -> Iterator[bytes]:
    size = 0
    with _decompressed(source) as stream:
        while chunk := stream.read(_CHUNK):
            size += len(chunk)
            if size > limits.max_bytes:
                raise InputError(
                    f"its size is past the limit of {limits.max_bytes} bytes; "
                    + how_to_raise("max_bytes")
                )
            if size > max(FREE_EXPANSION, limits.max_expansion * source.taken):
                raise InputError(
                    f"its decompressed size is past the limit of {limits.max_expansion} times "
                    f"its own; {how_to_raise('max_expansion')}"
                )
            yield chunk
