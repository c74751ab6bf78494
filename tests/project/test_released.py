"""What has been released keeps working: the public names, their arguments, commands and flags.

released.json lists them as they were in version 0.1.0. Add to it at a release; take nothing out.
"""

import argparse
import inspect
import json
from importlib import import_module
from pathlib import Path

import msgspec
import pytest

import viewfield.model
from viewfield.cli.main import COMMANDS, main

RELEASED = json.loads(Path(__file__).with_name("released.json").read_text("utf-8"))


def plain_default(value):
    """A default as JSON holds it. A struct gives only the fields that differ from its defaults."""
    if isinstance(value, msgspec.Struct):
        fields = {field.name: field.default for field in msgspec.structs.fields(value)}
        given = {key: getattr(value, key) for key in fields if getattr(value, key) != fields[key]}
        return {type(value).__name__: {key: plain_default(own) for key, own in given.items()}}
    if isinstance(value, tuple):
        return [plain_default(item) for item in value]
    return "a function" if callable(value) else value


def arguments_of(function):
    """In order, each argument's [name, kind], followed by its default if it has one."""
    return [
        [parameter.name, parameter.kind.name]
        + ([] if parameter.default is parameter.empty else [plain_default(parameter.default)])
        for parameter in inspect.signature(function).parameters.values()
    ]


def flags_of(command):
    """By flag, or by position for a positional argument: its count of values and its choices."""
    parser = argparse.ArgumentParser()
    import_module(f"viewfield.cli.{COMMANDS[command][0]}").add_arguments(parser)
    positional = [action for action in parser._actions if not action.option_strings]
    return {
        flag: {
            "nargs": action.nargs,
            "required": action.required,
            "choices": action.choices and list(action.choices),
        }
        for action in parser._actions
        for flag in action.option_strings or [f"argument {positional.index(action) + 1}"]
    }


@pytest.mark.parametrize("name", RELEASED["names"])
def test_a_released_name_takes_the_arguments_that_it_took(name):
    assert name in viewfield.model.__all__
    value, released = getattr(viewfield.model, name), RELEASED["names"][name]
    if name == "SceneError":  # It had the arguments of ValueError, which has no signature.
        assert issubclass(value, ValueError) and str(value("words")) == "words"
        return
    now, names = arguments_of(value), {argument[0] for argument in released}
    assert [argument for argument in now if argument[0] in names] == released
    by_position = [argument for argument in released if argument[1].startswith("POSITIONAL")]
    assert now[: len(by_position)] == by_position
    new_without_default = [one for one in now if one[0] not in names and len(one) == 2]
    assert new_without_default == []


@pytest.mark.parametrize("command", RELEASED["commands"])
def test_a_released_command_takes_the_flags_that_it_took(command):
    now, released = flags_of(command), RELEASED["commands"][command]
    for flag, was in released.items():
        assert now[flag]["nargs"] == was["nargs"], flag
        if now[flag]["choices"] is not None:
            assert was["choices"] and set(was["choices"]) <= set(now[flag]["choices"]), flag
    required = {flag for flag in now if now[flag]["required"]}
    assert required <= {flag for flag in released if released[flag]["required"]}


@pytest.mark.parametrize("flag", ["--version", "--help", "-h"])
def test_the_program_takes_the_flags_that_it_took(flag):
    with pytest.raises(SystemExit) as stop:
        main([flag])
    assert stop.value.code == 0
