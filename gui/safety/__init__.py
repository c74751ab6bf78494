"""What keeps work from being lost: recovery after a crash, and unexpected errors."""
