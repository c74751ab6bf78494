"""The parts of a scene that serve its quote and its report. None of them changes what is seen."""

import datetime
from typing import Annotated, Literal

from msgspec import Meta

from viewfield.model.scene.fields import Amount, Id, Share
from viewfield.model.scene.outlines import Value

Raid = Literal["none", "5", "6", "10"]


class Recording(Value, frozen=True, kw_only=True):
    """Pictures are kept for `days`, of `hours` each, and recorded for `share` of that time.

    They go on disks of `disk_tb` terabytes (10¹² bytes), in one array of the level `raid`.
    """

    days: Annotated[float, Meta(ge=0, le=36_500)] = 30.0
    hours: Annotated[float, Meta(ge=0, le=24)] = 24.0
    share: Share = 1.0
    codec: Literal["h265", "h264"] = "h265"
    fps: Annotated[float, Meta(gt=0, le=1000)] = 25.0
    raid: Raid = "none"
    disk_tb: Annotated[float, Meta(ge=0.01, le=10_000)] = 8.0


class Extra(Value, frozen=True, kw_only=True):
    """A line of the user's own: `quantity` for every camera, for every metre of cable, or once."""

    name: Id
    price: Amount | None = None
    per: Literal["camera", "metre", "once"] = "once"
    quantity: Amount = 1.0


class Pricing(Value, frozen=True, kw_only=True):
    """Prices that belong to no object. `cable_price` is for one metre.

    `margin` is a share of the cost that is added to it, and `tax` a share of that sum.
    With `fitting`, the quote has lines for the recorder, brackets, poles and each camera's labour.
    """

    cable_price: Amount | None = None
    pole_price: Amount | None = None
    disk_price: Amount | None = None
    extras: Annotated[tuple[Extra, ...], Meta(max_length=1000)] = ()
    margin: Annotated[float, Meta(ge=0, le=100)] = 0.0
    tax: Share = 0.0
    fitting: bool = False
    recorder_price: Amount | None = None
    bracket_price: Amount | None = None
    labour_price: Amount | None = None


class Project(Value, frozen=True, kw_only=True):
    """What a report's cover and a drawing's title block say. The project's name is the scene's.

    `date` is printed as it is written; an empty one means the day of printing.
    `logo` is the installer's, as the bytes of a PNG or JPEG file; empty for none.
    """

    client: str = ""
    address: str = ""
    date: str = ""
    revision: str = ""
    installer: str = ""
    contact: str = ""
    logo: bytes = b""

    @property
    def printed_date(self) -> str:
        today = datetime.date.today()
        return self.date.strip() or f"{today.day} {today:%B %Y}"
