"""Questions that take many evaluations: time, failures and sweeps."""
