"""The editor. It draws and edits, and computes no figure of its own."""
