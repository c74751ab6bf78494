"""The large site's reports: their time, size and memory, beside those of an earlier release.

Run with `python -m benchmarks.report [BASELINE]`.
"""

from benchmarks.side_by_side import THIS_CHECKOUT, Run, baseline_argument, medians

MOST_FILE_MB, MOST_MEMORY_MB, MOST_TIME_SHARE = 30, 1000, 0.2


def describe(report: Run) -> str:
    return (
        f"{report.wall:5.1f} s on the wall {report.processor:5.1f} s of CPU "
        f"{report.size:5.1f} MB file {report.memory:5.0f} MB peak memory"
    )


def main() -> None:
    baseline = baseline_argument(__doc__)
    print(f"Targets: a file under {MOST_FILE_MB} MB, in under {MOST_MEMORY_MB} MB of memory,")
    print(f"and in {MOST_TIME_SHARE} of the first release's time")
    for kind in ("pdf", "html"):
        now, *earlier = medians([THIS_CHECKOUT, *filter(None, [baseline])], "report", kind)
        verdict = "met" if now.size < MOST_FILE_MB and now.memory < MOST_MEMORY_MB else "MISSED"
        print(f"{kind:9}{describe(now)}  {verdict}")
        for before in earlier:
            wall, processor = now.wall / before.wall, now.processor / before.processor
            verdict = "met" if wall <= MOST_TIME_SHARE else "MISSED"
            print(f"{'baseline':9}{describe(before)}")
            print(f"{'ratio':9}{wall:5.2f}   on the wall {processor:5.2f}   of CPU  {verdict}")


if __name__ == "__main__":
    main()
