"""Speed measurements, each beside a baseline from the same run."""
