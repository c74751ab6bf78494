"""Runs a task of `timed.py` with this checkout's code or with another's, in a process of its own."""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

THIS_CHECKOUT = Path(__file__).resolve().parents[1]
_PACKAGES = ("cli", "gui", "model", "resources", "sample_scenes")


class Run(NamedTuple):
    """Times are in seconds, and peak `memory` in MB. `size` is in MB, metres or frames."""

    wall: float
    processor: float
    size: float
    memory: float


def baseline_argument(description: str | None) -> Path | None:
    """The checkout that the command line names to compare with, if any."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("baseline", nargs="?", type=Path, help="a checkout of an earlier release")
    baseline: Path | None = parser.parse_args().baseline
    if baseline and not all((baseline / name).is_dir() for name in (*_PACKAGES, "benchmarks")):
        parser.error(f"{baseline} is not a checkout of Viewfield")
    return baseline


def medians(checkouts: Sequence[Path], *task: object) -> list[Run]:
    """The median of three runs of each checkout. They take turns, as the machine's speed drifts."""
    rounds = [[run(checkout, *task) for checkout in checkouts] for _ in range(3)]
    return [sorted(runs)[1] for runs in zip(*rounds, strict=True)]


def run(checkout: Path, *task: object) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        for name in _PACKAGES:
            shutil.copytree(checkout / name, Path(folder, "viewfield", name))
        # With this file it is an ordinary package, which hides the one that is installed.
        Path(folder, "viewfield", "__init__.py").touch()
        output = subprocess.check_output(
            [sys.executable, "-P", THIS_CHECKOUT / "benchmarks" / "timed.py", *map(str, task)],
            env=os.environ | {"PYTHONPATH": os.pathsep.join([folder, str(checkout.resolve())])},
        )
    return Run(**json.loads(output))
