"""All that a feature may touch: the document, tasks, notices and the command table."""
