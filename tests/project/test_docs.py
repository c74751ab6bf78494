"""The manual's examples run."""

import re

import pytest

import viewfield.model
from tests.project.checkout import ROOT
from viewfield.cli.main import COMMANDS
from viewfield.model.formats.scene_file import loads

PAGES = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]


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


def links_of(path):
    return re.findall(r"\]\((?!https?:)([^)]+)\)", path.read_text("utf-8"))


def anchors_of(path):
    """The anchors that GitHub makes of a page's headings."""
    headings = re.findall(r"^#+ (.*)$", path.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def is_broken(link, source):
    name, _, anchor = link.partition("#")
    target = source.parent / name if name else source
    return not target.exists() or (anchor and anchor not in anchors_of(target))


def test_every_link_leads_to_a_file_and_its_heading():
    assert [(p.name, link) for p in PAGES for link in links_of(p) if is_broken(link, p)] == []


def test_the_readme_leads_to_every_page_and_every_picture_is_shown():
    def targets(*pages):
        return {
            (p.parent / link.partition("#")[0]).resolve() for p in pages for link in links_of(p)
        }

    assert {path.resolve() for path in ROOT.glob("docs/*.md")} <= targets(ROOT / "README.md")
    assert {path.resolve() for path in ROOT.glob("docs/pictures/*")} <= targets(*PAGES)
