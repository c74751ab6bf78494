"""The examples in the public API's docstrings run, and print what they show."""

import doctest

import msgspec
import pytest

import viewfield.model


def examples_of(name):
    """Those of a function, or of a class and its members. Each must import what it uses."""
    value = getattr(viewfield.model, name)
    if value is msgspec.structs.replace:  # Its docstring is msgspec's own.
        return []
    found = doctest.DocTestFinder().find(value, name, globs={})
    return [test for test in found if test.examples]


@pytest.mark.parametrize("name", [name for name in viewfield.model.__all__ if examples_of(name)])
def test_the_examples_print_what_they_show(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    report = []
    failed = sum(runner.run(test, out=report.append).failed for test in examples_of(name))
    assert not failed, "".join(report)
