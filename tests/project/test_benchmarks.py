import importlib
import sys

import pytest

from tests.project.checkout import ROOT


@pytest.mark.skipif(sys.platform != "linux", reason="some of them need X11")
@pytest.mark.parametrize(
    "name", sorted(path.stem for path in (ROOT / "benchmarks").glob("[!_]*.py"))
)
def test_each_benchmark_finds_what_it_imports(name):
    assert importlib.import_module(f"benchmarks.{name}").__doc__
