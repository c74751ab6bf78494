"""The parts of aiming: the sampled objective, the poses to try, and each method."""
