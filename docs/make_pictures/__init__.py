"""Remake the pictures of the manual and the README, by driving the editor and the model.

From the project's root, with the development extras installed and no need of a display:

    python -m docs.make_pictures [NAME ...]

Each function marked `@picture` writes docs/pictures/NAME.png. Look at each before you commit it.
"""
