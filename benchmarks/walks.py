"""Finding a walk across the large site, beside an earlier release.

Run with `python -m benchmarks.walks [BASELINE]`.
"""

from benchmarks.side_by_side import THIS_CHECKOUT, baseline_argument, run

TARGET_SECONDS = 2
CROSSINGS = (((1, 1), (499, 499)), ((1, 499), (499, 1)), ((1, 140), (499, 360)))


def main() -> None:
    baseline = baseline_argument(__doc__)
    for start, end in CROSSINGS:
        now = run(THIS_CHECKOUT, "walk", *start, *end)
        verdict = "met" if now.processor < TARGET_SECONDS else "MISSED"
        print(f"{start} to {end}: {now.size:.6f} m in {now.processor:.2f} s of CPU; {verdict}")
        if baseline:
            before = run(baseline, "walk", *start, *end)
            print(f"  baseline: {before.size:.6f} m in {before.processor:.2f} s of CPU")


if __name__ == "__main__":
    main()
