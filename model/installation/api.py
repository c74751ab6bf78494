"""The quote for programs, which may hand in any scene: it is checked first."""

from viewfield.model.formats.scene_file import validated
from viewfield.model.installation.quote import Quote, build_quote
from viewfield.model.scene import Scene


def quote(scene: Scene) -> Quote:
    """Work out what a design takes to install, and what it costs.

    Parameters
    ----------
    scene : Scene
        Its enabled cameras, its switches, its `recording` and its `pricing` are used. A camera
        with no `bitrate` gets an estimate, and one with no `switch` gets no cable.

    Returns
    -------
    Quote
        Its `total` is of the priced lines alone. The others are listed in `unpriced`.

    Raises
    ------
    SceneError
        If the scene is not valid, as with a negative price or a missing switch.

    Examples
    --------
    >>> from viewfield.model import Camera, Pricing, Scene, Switch, Triangle, quote
    >>> gate = Camera(id="gate", position=(30, 9), fov=Triangle(60, 30), price=150, switch="rack")
    >>> rack = Switch(id="rack", position=(0, 0), price=90)
    >>> offer = quote(Scene(cameras=[gate], switches=[rack], pricing=Pricing(cable_price=0.5)))
    >>> offer.runs["gate"].length
    40.0
    >>> offer.total
    Decimal('263.00')
    >>> print(offer)
    Total: 263.00 + 1 unpriced. Recording takes about 2.0 Mbit/s and 0.66 TB.
    """
    return build_quote(validated(scene))
