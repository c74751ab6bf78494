"""The scenes under File > Samples."""
