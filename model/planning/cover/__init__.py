"""The covering problem that `placing` comes down to, and its solvers."""
