"""From plans, maps, pictures and tables to objects in a scene."""
