"""Problems from ``highspy``."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import highspy

from raycoord_exact.arithmetic.rationals import Floats
from raycoord_exact.errors import InputError
from raycoord_exact.formats.draft import unsupported
from raycoord_exact.formats.names import distinct_names
from raycoord_exact.model.problem import Problem

_SEMI = (highspy.HighsVarType.kSemiContinuous, highspy.HighsVarType.kSemiInteger)


def from_highspy(model: Any, *, floats: Floats = "decimal") -> Problem:
    """The model that a ``Highs``, ``HighsModel`` or ``HighsLp`` holds now.

    HiGHS keeps doubles. Each means its shortest decimal, or itself with ``floats="binary"``.
    """
    lp = _linear_part(model)
    kinds = list(lp.integrality_)
    if any(kind in _SEMI for kind in kinds):
        raise unsupported("semi-continuous variables")
    return Problem(
        lp.col_cost_,
        _rows(lp),
        row_lower=lp.row_lower_,
        row_upper=lp.row_upper_,
        lower=lp.col_lower_,
        upper=lp.col_upper_,
        integer=[kind != highspy.HighsVarType.kContinuous for kind in kinds] or False,
        maximize=lp.sense_ == highspy.ObjSense.kMaximize,
        constant=lp.offset_,
        variable_names=_names(lp.col_names_, lp.num_col_, "x"),
        row_names=_names(lp.row_names_, lp.num_row_, "c"),
        name=lp.model_name_,
        floats=floats,
    )


def _linear_part(model: Any) -> Any:
    if isinstance(model, highspy.Highs):
        if model.getNumLinearObjectives():
            raise unsupported("multiple objectives")
        model = model.getModel()
    if isinstance(model, highspy.HighsModel):
        if any(model.hessian_.value_):
            raise unsupported("quadratic terms")
        model = model.lp_
    if not isinstance(model, highspy.HighsLp):
        raise InputError(f"model is a {type(model).__name__}; give a highspy.Highs or HighsLp")
    return model


def _rows(lp: Any) -> list[dict[int, float]]:
    matrix = lp.a_matrix_
    starts, indices, values = matrix.start_, matrix.index_, matrix.value_
    by_column = matrix.format_ == highspy.MatrixFormat.kColwise
    rows: list[dict[int, float]] = [{} for _ in range(lp.num_row_)]
    for outer in range(len(starts) - 1):
        for k in range(starts[outer], starts[outer + 1]):
            i, j = (indices[k], outer) if by_column else (outer, indices[k])
            if not 0 <= i < len(rows) or j in rows[i]:
                raise InputError(f"the matrix has a stray or repeated entry at ({i}, {j})")
            rows[i][j] = values[k]
    return rows


def _names(names: Sequence[str], count: int, prefix: str) -> list[str]:
    return distinct_names([*names, *[""] * (count - len(names))], prefix)
