#!/usr/bin/env python3
"""Set Viewfield up in .venv, then run it. This needs nothing but Python.

python run.py [SCENE]            open the editor
python run.py COMMAND ...        run a command, such as evaluate; --help lists them
python run.py test [OPTIONS]     run the tests; pytest gets the options
"""

import sys

# Python 3.6 must be able to parse this file. Older ones stop at the f-string, and show its line.
if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(f"Viewfield needs Python 3.11 or newer, and this is {sys.version.split()[0]}.")

import ctypes
import hashlib
import importlib.util
import os
import shlex
import shutil
import subprocess
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = SCRIPTS / ("python.exe" if os.name == "nt" else "python")
INSTALLED = VENV / "viewfield-installed"
UNFINISHED = VENV / "viewfield-unfinished"
COMPILE = "import viewfield.gui.app as app; app.warm_up()"
# The package as type checkers need to see it. pyproject.toml points Pyright and mypy here.
LINKED_PACKAGE = ROOT / ".typecheck" / "viewfield"

# Each library that Qt loads on Linux, with the Debian package that holds it.
QT_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
}
WINDOW_LIBRARIES = {
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}
FONT_FOLDERS = ("/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts")


class SetupError(Exception):
    """Set-up cannot go on. The message says what to do about it."""


def print_note(message: str) -> None:
    print(f"run.py: {message}", file=sys.stderr, flush=True)


def succeeds(*command: str | Path, quiet: bool = False) -> bool:
    """Run a set-up step. It prints to standard error, so that piped results stay clean."""
    output = subprocess.DEVNULL if quiet else 2
    try:
        return subprocess.call(command, stdout=output, stderr=output) == 0
    except OSError:
        return False


def can_load(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def has_font() -> bool:
    if shutil.which("fc-list"):
        return bool(subprocess.run(["fc-list"], capture_output=True).stdout.strip())
    folders = map(Path, map(os.path.expanduser, FONT_FOLDERS))
    return any(any(folder.rglob("*.[ot]t[fc]")) for folder in folders)


def apt_install(packages: list[str]) -> list[list[str]]:
    return [
        ["apt-get", "update"],
        ["apt-get", "install", "-y", "--no-install-recommends", *packages],
    ]


def install_commands(libraries: dict[str, str], font: bool) -> list[list[str]]:
    if shutil.which("apt-get"):
        return apt_install([*libraries.values(), *["fonts-dejavu-core"] * font])
    # RPM systems find a package by the library that it provides.
    provided = [f"{library}()(64bit)" for library in libraries]
    for manager, font_package in (("dnf", "dejavu-sans-fonts"), ("zypper", "dejavu-fonts")):
        if shutil.which(manager):
            return [[manager, "install", "-y", *provided, *[font_package] * font]]
    return []


def install_as_root(commands: list[list[str]], missing: str) -> None:
    if os.geteuid() != 0:
        line = " && ".join(f"sudo {shlex.join(command)}" for command in commands)
        raise SetupError(f"this system lacks {missing}. Run this, then try again:\n\n  {line}\n")
    print_note(f"installing {missing}")
    os.environ.setdefault("DEBIAN_FRONTEND", "noninteractive")
    # One stale source fails an update, yet the install may still work.
    outcomes = [succeeds(*command) for command in commands]
    if not outcomes[-1]:
        raise SetupError(f"this failed: {shlex.join(commands[-1])}")


def ensure_qt_libraries(window: bool) -> None:
    wanted = QT_LIBRARIES | (WINDOW_LIBRARIES if window else {})
    libraries = {library: package for library, package in wanted.items() if not can_load(library)}
    font = not has_font()
    if not libraries and not font:
        return
    missing = ", ".join([*libraries, *["a font"] * font])
    commands = install_commands(libraries, font)
    if commands:
        install_as_root(commands, missing)
    else:
        # Systems such as NixOS keep libraries where this cannot find them, so let Qt try.
        print_note(
            f"Qt needs {missing}; if it fails to start, install them with your package manager"
        )


def create_environment() -> None:
    if importlib.util.find_spec("ensurepip") is None and shutil.which("apt-get"):
        install_as_root(apt_install([f"python3.{sys.version_info.minor}-venv"]), "Python's venv")
    print_note(f"making {VENV}")
    try:
        venv.create(VENV, clear=True, symlinks=os.name != "nt", with_pip=True)
    except (OSError, ValueError, subprocess.CalledProcessError) as error:
        raise SetupError(f"cannot make {VENV}: {error}") from None


def ensure_environment(tests: bool) -> None:
    # An editable install points at the checkout, so moving that calls for a new one too.
    digest = hashlib.sha256(os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    wanted = {digest, "dev"} if tests else {digest}
    installed = set(INSTALLED.read_text(errors="replace").split()) if INSTALLED.exists() else set()
    if wanted <= installed and succeeds(PYTHON, "-c", "import viewfield.cli", quiet=True):
        return
    if UNFINISHED.exists() or not succeeds(PYTHON, "-m", "pip", "--version", quiet=True):
        create_environment()
    print_note("installing Viewfield and what it needs; the first time takes a minute or two")
    INSTALLED.unlink(missing_ok=True)
    # A pip that is killed can leave half a package that looks installed. This file then stays.
    UNFINISHED.touch()
    pip = ("-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable")
    if not succeeds(PYTHON, *pip, f"{ROOT}[dev]" if tests else ROOT):
        raise SetupError("pip failed, for the reason above. Fix that and run this again")
    UNFINISHED.unlink()
    # Should this fail, the first command compiles what it needs.
    succeeds(PYTHON, "-c", COMPILE, quiet=True)
    INSTALLED.write_text(" ".join(wanted))


def link_folder(link: Path, folder: Path) -> None:
    if sys.platform == "win32":
        # A symbolic link needs a privilege on Windows, and a junction does not.
        import _winapi

        _winapi.CreateJunction(str(folder), str(link))
    else:
        link.symlink_to(os.path.relpath(folder, link.parent), target_is_directory=True)


def link_package() -> None:
    """Link each source folder into .typecheck/viewfield, so that type checkers can find it.

    The folders sit at the top of the checkout, and only an import hook makes a package of them.
    Pyright and mypy do not run that hook.
    """
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    LINKED_PACKAGE.mkdir(parents=True, exist_ok=True)
    for package, folder in project["tool"]["setuptools"]["package-dir"].items():
        link = LINKED_PACKAGE / package.removeprefix("viewfield.")
        if link.resolve() == (ROOT / folder).resolve():
            continue
        # A moved checkout has junctions to its old place, and a copied one may have real folders.
        if link.is_dir() and link.resolve() == LINKED_PACKAGE.resolve() / link.name:
            shutil.rmtree(link)
        else:
            link.unlink(missing_ok=True)
        link_folder(link, ROOT / folder)


def opens_editor(arguments: list[str]) -> bool:
    """Commands and options are bare words; anything else names a scene."""
    return not arguments or bool(Path(arguments[0]).suffix) or Path(arguments[0]).is_file()


def main(arguments: list[str]) -> int:
    tests = arguments[:1] == ["test"]
    try:
        if sys.platform == "linux" and (tests or opens_editor(arguments)):
            ensure_qt_libraries(window=not tests and bool(os.environ.get("DISPLAY")))
        ensure_environment(tests)
        try:
            link_package()
        except OSError as error:
            # Some drives have no links, and the program itself needs none.
            print_note(f"type checkers will not find the viewfield package: {error}")
        if not tests:
            return subprocess.call([SCRIPTS / "viewfield", *arguments])
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        return subprocess.call([PYTHON, "-m", "pytest", *arguments[1:]], cwd=ROOT)
    except (SetupError, OSError) as error:
        print_note(str(error))
        return 1
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
