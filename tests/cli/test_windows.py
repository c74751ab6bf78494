"""What Windows does to streams and files, simulated."""

import errno
import io
import os
import sys
import time

import pytest

from tests.formats.documents import VERSION_1
from viewfield.cli.main import main
from viewfield.cli.output import print_table
from viewfield.cli.streams import prepare_streams
from viewfield.model import SceneError
from viewfield.model.formats.files import atomic_write
from viewfield.model.tables import Column, Table


@pytest.mark.parametrize(
    ("encoding", "lines"),
    [
        ("cp1252", ["nu >= 2  Turn", "-2.9     5°"]),
        ("ascii", ["nu >= 2  Turn", "-2.9     5 deg"]),
        ("utf-8", ["ν ≥ 2  Turn", "−2.9   5°"]),
    ],
)
def test_signs_stay_readable_and_in_their_columns(monkeypatch, encoding, lines):
    monkeypatch.setattr(sys, "stdout", stream := io.TextIOWrapper(io.BytesIO(), encoding))
    prepare_streams()
    print_table(Table("", (Column("ν ≥ 2"), Column("Turn")), [("", ("−2.9", "5°"))]))
    stream.seek(0)
    assert stream.read().splitlines() == ["", *lines]


def test_a_closed_pipe_ends_the_command_quietly(monkeypatch, tmp_path):
    class Closed(io.TextIOWrapper):
        def write(self, text):
            raise OSError(errno.EINVAL, "Invalid argument")

    main(["evaluate", str(VERSION_1)])  # Loads the libraries as this system needs them.
    with Closed((tmp_path / "pipe").open("wb")) as pipe, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", pipe)
        patch.setattr(sys, "platform", "win32")
        assert main(["evaluate", str(VERSION_1)]) == 141


def save_while_held(monkeypatch, path, refusals):
    replace, left = os.replace, iter(range(refusals, -1, -1))

    def held(*paths):
        if next(left):
            raise PermissionError(errno.EACCES, "Access is denied")
        replace(*paths)

    monkeypatch.setattr(os, "replace", held)
    monkeypatch.setattr(time, "sleep", lambda seconds: None)
    path.write_text("old")
    with atomic_write(path) as draft:
        draft.write_text("new")


def test_saving_waits_for_a_scanner(monkeypatch, tmp_path):
    save_while_held(monkeypatch, tmp_path / "site.json", 3)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["new"]


def test_a_file_that_stays_open_elsewhere_is_explained_and_kept(monkeypatch, tmp_path):
    with pytest.raises(SceneError, match=r"site.xlsx: .*open in another program.*unchanged"):
        save_while_held(monkeypatch, tmp_path / "site.xlsx", 1000)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
