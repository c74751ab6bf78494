"""The `viewfield` command."""

import argparse
import atexit
import difflib
import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module, metadata
from pathlib import Path

from viewfield.cli.output import printable
from viewfield.cli.streams import is_closed_pipe, prepare_streams
from viewfield.model import SceneError

# Each command is a module with `add_arguments(parser)` and `run(arguments)`, loaded when used.
COMMANDS = {
    "evaluate": ("evaluate", "print a scene's figures and verdict"),
    "import": ("import_", "make a scene from plans, maps and camera tables"),
    "export": ("export", "write a report, a picture, a table or a drawing"),
    "timeline": ("timeline", "print the figures while targets follow their routes"),
    "failures": ("failures", "print what is lost when cameras fail"),
    "optimize": ("optimize", "re-aim the cameras"),
    "place": ("place", "add the fewest cameras that meet the areas' requirements"),
    "quote": ("quote", "print the parts and their total, with storage, power and cable"),
    "simulate": ("simulate", "run pan-tilt cameras against random arrivals"),
    "sweep": ("sweep", "vary a parameter over repeated random deployments"),
}


def main(argv: Sequence[str] | None = None) -> int:
    command_line = list(sys.argv[1:] if argv is None else argv)
    prepare_streams()
    # Python would look for garbage again and again among what is imported, and once more at exit.
    gc.set_threshold(20_000)
    atexit.register(gc.freeze)
    try:
        status = (
            _run_command(command_line[0], command_line[1:])
            if command_line and command_line[0] in COMMANDS
            else _run_editor(command_line)
        )
        # Left until exit, a short output would meet a closed pipe outside this block.
        if sys.stdout:
            sys.stdout.flush()
        return status
    except SceneError as error:
        print(f"viewfield: {printable(str(error))}", file=sys.stderr)
        return 2
    except MemoryError:
        print("viewfield: out of memory; use larger blocks or fewer segments", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        if not is_closed_pipe(error):
            raise
        # The reader left, as `head` does. Python would complain again while closing the stream.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141


def _run_command(name: str, command_line: list[str]) -> int:
    module, summary = COMMANDS[name]
    command = import_module(f"viewfield.cli.{module}")
    parser = argparse.ArgumentParser(prog=f"viewfield {name}", description=summary)
    command.add_arguments(parser)
    return int(command.run(parser.parse_args(command_line)))


def _run_editor(command_line: list[str]) -> int:
    listing = "\n".join(f"  {name:<10}{summary}" for name, (_, summary) in COMMANDS.items())
    parser = argparse.ArgumentParser(
        prog="viewfield",
        usage="viewfield [SCENE]\n       viewfield COMMAND ...",
        description="Design camera deployments. With no command, opens the editor.",
        epilog=f"commands (each takes --help):\n{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument(
        "scene", nargs="?", type=Path, metavar="SCENE", help="a scene to open, or a plan to import"
    )
    parser.add_argument("--version", action="version", version=metadata.version("viewfield"))
    arguments, extra = parser.parse_known_args(command_line)
    scene = arguments.scene
    if scene and not scene.suffix and not scene.exists():
        matches = difflib.get_close_matches(str(scene).lower(), COMMANDS, 1)
        advice = f'; did you mean "{matches[0]}"?' if matches else ""
        parser.error(f'no command or file "{scene}"{advice}')
    if extra:
        parser.error(f"unexpected: {' '.join(extra)}; a command goes first, before its scene")
    if sys.platform == "linux" and not any(
        map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    ):
        raise SceneError("the editor needs a display; `viewfield --help` lists what works without")
    from viewfield.gui.app import run_editor

    return run_editor(arguments.scene)
