import json
import os
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from raycoord_exact.cli.app import main

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture
def public_data():
    """The folder with the netlib, infeasible, miplib and certificates collections."""
    folder = os.environ.get("RAYCOORD_DATA")
    if not folder:
        pytest.skip("RAYCOORD_DATA is not set")
    return Path(folder)


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def raycoord(capsys):
    """Run the command line in this process: ``raycoord("solve", path, "--json").json``."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Run(int(stop.value.code or 0), *capsys.readouterr())

    return run
