"""Remakes the pictures that are named on the command line, or all of them."""

import gc
import os
import sys
import tempfile
from pathlib import Path

# Importing these modules registers their pictures.
from docs.make_pictures import diagrams, exports, office, screenshots  # noqa: F401
from docs.make_pictures.images import PICTURES, save
from viewfield.gui.app import application

ANIMATIONS = {"car": exports.car_animation, "first-look": screenshots.first_look_animation}


def main(names):
    known = [*PICTURES, *ANIMATIONS]
    if unknown := [name for name in names if name not in known]:
        sys.exit(f"No picture is called {', '.join(unknown)}. Choose from {', '.join(known)}.")
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    application()
    # Collecting Qt objects in the middle of an event can crash.
    gc.disable()
    for name in names or known:
        print(name, flush=True)
        with tempfile.TemporaryDirectory() as scratch:
            if name in ANIMATIONS:
                ANIMATIONS[name](Path(scratch))
            else:
                save(PICTURES[name](Path(scratch)), name)


if __name__ == "__main__":
    main(sys.argv[1:])
