"""Exact LP and MILP solving with certificates, and differential testing of float solvers.

Each name is imported on first use, so that checking a certificate loads no solver.
"""

import importlib
from typing import Any

from raycoord_exact.errors import FormatWarning, InputError, MissingExtraError
from raycoord_exact.version import __version__

_HOMES = {
    "Certificate": "model.certificate",
    "Problem": "model.problem",
    "Result": "model.result",
    "ReadLimits": "formats.limits",
    "read": "formats.models",
    "write": "formats.models",
    "check": "checker.checking",
    "solve": "search.solving",
    "walk": "search.grading",
    "explain": "search.explaining",
    "milp": "interop.scipy_milp",
    "linprog": "interop.scipy_linprog",
    "from_sympy": "interop.sympy_models",
    "to_sympy": "interop.sympy_models",
    "from_highspy": "interop.highspy_models",
    "from_pulp": "interop.pulp_models",
    "diff": "differential.campaign",
    "replay": "differential.replaying",
    "audit": "differential.auditing",
    "shrink": "differential.shrinking",
    "plot": "reporting.plots",
    "report": "reporting.page",
}

__all__ = ["FormatWarning", "InputError", "MissingExtraError", "__version__"]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = globals()[name] = getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)
    return value
