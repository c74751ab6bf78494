"""Full-screen presentations, saved views and alternative layouts."""
