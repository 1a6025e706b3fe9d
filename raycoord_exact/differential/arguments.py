"""Checks on the plain arguments that several entry points take."""

from __future__ import annotations

from raycoord_exact.errors import InputError


def require_seconds(argument: str, value: object) -> None:
    """Refuse anything but a positive number."""
    if isinstance(value, bool) or not isinstance(value, int | float) or not value > 0:
        raise InputError(f"{argument}={value!r} must be a positive number of seconds")


def require_whole(argument: str, value: object, least: int | None) -> None:
    """Refuse anything but an ``int`` of at least ``least``."""
    if type(value) is not int or (least is not None and value < least):
        limit = "" if least is None else f", {least} or more"
        raise InputError(f"{argument}={value!r} must be a whole number{limit}")
