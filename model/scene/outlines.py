"""The outlines that obstacles, targets and areas are drawn with, each in its own frame."""

from typing import Annotated

from msgspec import Meta, Struct

Coordinate = Annotated[float, Meta(ge=-1e9, le=1e9)]
Length = Annotated[float, Meta(ge=1e-6, le=1e7)]
Point = tuple[Coordinate, Coordinate]
Ring = Annotated[tuple[Point, ...], Meta(min_length=3)]


class Value(Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """A part of the scene file."""


class Polygon(Value, frozen=True, tag_field="shape", tag="polygon"):
    """Points in either winding. Targets have no holes."""

    points: Ring
    holes: tuple[Ring, ...] = ()


class Circle(Value, frozen=True, tag_field="shape", tag="circle"):
    radius: Length


class Rectangle(Value, frozen=True, tag_field="shape", tag="rectangle"):
    """Centred. Its corners run top-left, top-right, bottom-right, bottom-left."""

    size: tuple[Length, Length]


class Line(Value, frozen=True, tag_field="shape", tag="line"):
    """A wall. Repeat the first point to close a room."""

    points: Annotated[tuple[Point, ...], Meta(min_length=2)]


Outline = Polygon | Circle | Rectangle | Line
