"""Finding a walk across the large site: `python -m benchmarks.walks`."""

from time import process_time

from benchmarks.sites import large_site
from viewfield.model import replace
from viewfield.model.active.paths import walks
from viewfield.model.scene import Entrance, Flow

TARGET_SECONDS = 2
CROSSINGS = (((1, 1), (499, 499)), ((1, 499), (499, 1)), ((1, 140), (499, 360)))


def main() -> None:
    site = large_site()
    for start, end in CROSSINGS:
        entrances = (
            Entrance(id="in", position=start, flows=(Flow(to="out"),)),
            Entrance(id="out", position=end),
        )
        began = process_time()
        (walk,) = walks(replace(site, entrances=entrances))
        seconds = process_time() - began
        verdict = "met" if seconds < TARGET_SECONDS else "MISSED"
        print(f"{start} to {end}: {walk.length:.6f} m in {seconds:.2f} s of CPU; target: {verdict}")


if __name__ == "__main__":
    main()
