"""The parts of placing: the unmet requirements, the candidate cameras, and the result."""
