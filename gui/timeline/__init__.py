"""Playing routes, and the plots of what is seen meanwhile."""
