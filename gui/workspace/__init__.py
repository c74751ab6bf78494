"""All that a feature may touch: the document, jobs, notices and the command table."""
