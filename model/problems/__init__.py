"""What would fail on site in a design that meets its requirements: a module for each kind."""
