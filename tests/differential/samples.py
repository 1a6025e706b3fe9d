"""Small models and helpers that the campaign tests share."""

import json
import shlex
import sys
from pathlib import Path

from raycoord_exact.formats.models import parse

ROOT = Path(__file__).parents[2]
DATA = ROOT / "tests" / "data"
PLANTED = Path(__file__).with_name("planted.py")
SAYS_INFEASIBLE = "sh -c 'echo =infeas= > $1' {model} {solution}"


def model(objective, *rows, bounds=(), integers=""):
    """``model("max x", "2 x <= 3", integers="x")``; the rows are named c1, c2 and so on."""
    sense, terms = objective.split(" ", 1)
    lines = [sense, f" obj: {terms}", "Subject To"]
    lines += [f" c{number}: {row}" for number, row in enumerate(rows, 1)]
    lines += ["Bounds", *bounds] if bounds else []
    lines += ["Generals", integers] if integers else []
    return parse("\n".join([*lines, "End"]), "lp")


def python_command(code, placeholders="{model} {solution}"):
    """A command template that runs Python code, with ``sys`` imported."""
    return f"{shlex.join([sys.executable, '-S', '-c', f'import sys; {code}'])} {placeholders}"


def contents(folder):
    """Every file under a folder, by relative path."""
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    return {str(path.relative_to(folder)): path.read_bytes() for path in files}


def edit_record(folder, **changes):
    path = folder / "case.json"
    path.write_text(json.dumps({**json.loads(path.read_text()), **changes}))
