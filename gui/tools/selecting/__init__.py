"""The Select tool and its drags."""
