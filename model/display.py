"""The hook by which a value shows itself in a notebook.

Drawing lies many layers above a scene, so `reporting/notebook.py` registers how each kind is shown.
"""

from functools import singledispatch


@singledispatch
def html_of(value: object) -> str | None:
    return None


class Displayed:
    """A value that Jupyter shows as a picture and tables."""

    __slots__ = ()

    def _repr_html_(self) -> str | None:
        return html_of(self)
