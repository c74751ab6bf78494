"""The manual's examples run."""

import re

import pytest

import viewfield.model
from tests.project.checkout import ROOT
from viewfield.cli.main import COMMANDS
from viewfield.model.formats.scene_file import loads


def page(name):
    return (ROOT / "docs" / name).read_text("utf-8")


def blocks(name, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page(name), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize(
    "name", [path.name for path in sorted(ROOT.glob("docs/*.md")) if blocks(path.name, "python")]
)
def test_python_blocks_print_what_their_comments_say(name, tmp_path, monkeypatch, capsys):
    """A page's blocks run in order, as one program."""
    monkeypatch.chdir(tmp_path)
    program = "\n".join(blocks(name, "python"))
    exec(compile(program, name, "exec"), {})
    promised = re.findall(r"^ *print\(.*\)  # (.*)$", program, re.MULTILINE)
    assert capsys.readouterr().out.splitlines() == promised


def test_the_example_scene_is_available():
    assert viewfield.model.evaluate(loads(blocks("scene-file.md", "json")[0])).available


def test_every_public_name_and_command_is_in_the_manual():
    assert [name for name in viewfield.model.__all__ if f"`{name}" not in page("python.md")] == []
    assert [name for name in COMMANDS if f"viewfield {name}" not in page("commands.md")] == []


def test_every_link_leads_to_a_file():
    for path in (ROOT / "README.md", *ROOT.glob("docs/*.md")):
        links = re.findall(r"\]\((?!https?:)([^)#]+)", path.read_text("utf-8"))
        assert [link for link in links if not (path.parent / link).exists()] == [], path.name
