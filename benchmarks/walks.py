"""Finding walks across the large site: `python -m benchmarks.walks`."""

import time

from benchmarks.sites import large_site
from viewfield.model import Entrance, Flow, replace
from viewfield.model.pan_tilt.paths import walks

CROSSINGS = (((1, 1), (499, 499)), ((1, 499), (499, 1)), ((1, 140), (499, 360)))


def main() -> None:
    for start, end in CROSSINGS:
        entrances = (
            Entrance(id="in", position=start, flows=(Flow(to="out"),)),
            Entrance(id="out", position=end),
        )
        site = replace(large_site(), entrances=entrances)
        began = time.process_time()
        length = walks(site)[0].length
        print(f"{start} to {end}: {length:.1f} m in {time.process_time() - began:.2f} s of CPU")


if __name__ == "__main__":
    main()
