"""The ranges that the numbers and ids in a scene must keep to."""

from typing import Annotated

from msgspec import Meta

Id = Annotated[str, Meta(min_length=1)]
Share = Annotated[float, Meta(ge=0, le=1)]
Amount = Annotated[float, Meta(ge=0, le=1e12)]
Height = Annotated[float, Meta(ge=0, le=1e7)]
Degrees = Annotated[float, Meta(ge=-1e6, le=1e6)]
NarrowAngle = Annotated[float, Meta(ge=0.001, lt=180)]
HalfTurn = Annotated[float, Meta(ge=0, le=180)]
Tilt = Annotated[float, Meta(ge=0, le=90)]
Longitude = Annotated[float, Meta(ge=-180, le=180)]
Latitude = Annotated[float, Meta(ge=-90, le=90)]
Millimetres = Annotated[float, Meta(ge=0.1, le=10_000)]
Pixels = Annotated[int, Meta(ge=1, le=1_000_000)]
