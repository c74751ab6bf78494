"""Far past each limit, the command names it, in a process that has little memory to take."""

import base64
import json
import os
import subprocess
import sys
import zipfile

import pytest

from tests.formats.documents import document
from tests.formats.test_limits import areas, cameras, target
from tests.importing.test_pictures import claiming

# The cap is room on top of what the libraries take, which differs between machines.
CAPPED = """
import json, resource, sys
import openpyxl, PIL.Image, viewfield.cli.evaluate, viewfield.cli.import_
from viewfield.cli.main import main
with open("/proc/self/statm") as sizes:
    cap = int(sizes.read().split()[0]) * resource.getpagesize() + 200 * 2**20
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
print([main(words) for words in json.loads(sys.argv[1])])
"""


def write_files(folder):
    """Gives each file's name, and the limit that it passes."""
    scan = claiming(60_000, 60_000)
    plan = {"id": "p", "outline": {"shape": "rectangle", "size": [9, 9]}}
    wall = {"id": "w", "outline": {"shape": "line", "points": [[0, 0], [1, 0]] * 250_001}}
    files = {
        "cameras.json": (cameras(20_000), "5,000"),
        "edges.json": (json.dumps(document(obstacles=[wall])), "500,000"),
        "segments.json": (target(10**12), "100,000"),
        "blocks.json": (areas((1e6, 1e6)), "25,000,000"),
        "plan.json": (
            json.dumps(document(underlays=[plan | {"image": base64.b64encode(scan).decode()}])),
            "400 megapixels",
        ),
        "plan.png": (scan, "400 megapixels"),
        "cameras.csv": ("x,y,heading,angle,range\n" + "1,2,0,90,9\n" * 500_000, "5,000"),
        "large.json": ("", "256 MB"),
        "large.csv": ("", "256 MB"),
        "large.png": ("", "256 MB"),
        "large.xlsx": ("", "256 MB"),
    }
    for name, (content, _) in files.items():
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    for name in ("large.json", "large.csv", "large.png"):
        os.truncate(folder / name, 300 * 2**20)
    with zipfile.ZipFile(folder / "large.xlsx", "w") as book:
        book.writestr("xl/worksheets/sheet1.xml", "")
        book.filelist[0].file_size = 2**30
    return {name: limit for name, (_, limit) in files.items()}


@pytest.mark.skipif(sys.platform != "linux", reason="the cap is set through Linux's /proc")
def test_every_limit_is_named_under_a_memory_cap(tmp_path):
    limits = write_files(tmp_path)
    commands = [
        ["evaluate", name] if name.endswith(".json") else ["import", name, "-o", "out.json"]
        for name in limits
    ]
    run = subprocess.run(
        [sys.executable, "-c", CAPPED, json.dumps(commands)],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        check=False,
    )
    assert run.stdout.strip() == str([2] * len(limits)), run.stderr
    for (name, limit), message in zip(limits.items(), run.stderr.splitlines(), strict=True):
        assert name in message and f"the limit is {limit}" in message, run.stderr
