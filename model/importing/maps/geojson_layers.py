"""What a map's feature is, judged by its tags, and so which layer it goes on."""

import re
from typing import NamedTuple

from viewfield.model.formats import feature_kinds
from viewfield.model.importing.cad.layers import Role
from viewfield.model.importing.maps.geojson_tags import ROOF_VALUES, Tags
from viewfield.model.scene import KINDS, Camera, Obstacle


class MapLayer(NamedTuple):
    """The layer for a feature. With `hollow`, a polygon is a boundary line and not a solid."""

    name: str
    role: Role = "background"
    hollow: bool = False


CAMERAS = MapLayer("Cameras", "cameras")
BUILDINGS = MapLayer("Buildings", "walls")
OPENINGS = MapLayer("Doors and windows", "openings")
_WALLS = MapLayer("Walls", "walls", hollow=True)
_FENCES = MapLayer("Fences", "walls", hollow=True)

# OpenStreetMap's keys that say what a feature is, and their layers. The first that fits wins.
_LAYER_OF_KEY = {
    "highway": "Roads and paths",
    "area:highway": "Roads and paths",
    "railway": "Railways",
    "aeroway": "Airfields",
    "aerialway": "Cableways",
    "public_transport": "Public transport",
    "waterway": "Water",
    "water": "Water",
    "power": "Power",
    "telecom": "Telecoms",
    "emergency": "Emergency",
    "amenity": "Amenities",
    "healthcare": "Amenities",
    "parking": "Car parks",
    "shop": "Businesses",
    "office": "Businesses",
    "craft": "Businesses",
    "tourism": "Tourism",
    "historic": "Historic",
    "leisure": "Leisure",
    "sport": "Leisure",
    "playground": "Leisure",
    "golf": "Leisure",
    "club": "Leisure",
    "natural": "Nature",
    "geological": "Nature",
    "landuse": "Land use",
    "landcover": "Land use",
    "military": "Land use",
    "man_made": "Structures",
    "advertising": "Signs",
    "traffic_sign": "Signs",
    "traffic_calming": "Roads and paths",
    "crossing": "Roads and paths",
    "barrier": "Other barriers",
    "entrance": "Entrances",
    "door": "Entrances",
    "indoor": "Indoors",
    "building": "Other buildings",
    "building:part": "Other buildings",
    "boundary": "Boundaries",
    "route": "Routes",
    "place": "Places",
    "addr:housenumber": "Addresses",
    "addr:housename": "Addresses",
    "addr:street": "Addresses",
    "addr:interpolation": "Addresses",
}
_LAYER_OF_TAG = {
    ("amenity", "parking"): "Car parks",
    ("amenity", "parking_space"): "Car parks",
    ("barrier", "hedge"): "Hedges",
    ("natural", "water"): "Water",
    ("natural", "tree"): "Trees",
    ("natural", "tree_row"): "Trees",
}
# Each `kind` of shape in Viewfield's own export. Figures are worked out afresh, so stay out.
_EXPORTED = {
    **{
        kind.kind: MapLayer(kind.plural.capitalize())
        for kind in KINDS
        if kind not in (Camera, Obstacle)
    },
    feature_kinds.COVERAGE: MapLayer("Coverage", "nothing"),
    feature_kinds.BLIND_SPOT: MapLayer("Blind spots", "nothing"),
    feature_kinds.FIELD_OF_VIEW: MapLayer("Fields of view", "nothing"),
    feature_kinds.SEEN: MapLayer("Seen", "nothing"),
    feature_kinds.SHORTFALL: MapLayer("Falls short", "nothing"),
    feature_kinds.CABLE: MapLayer("Cables", "nothing"),
    feature_kinds.FACING: MapLayer("Facing", "nothing"),
    feature_kinds.PRIVATE_MASKED: MapLayer("Privacy", "nothing"),
    feature_kinds.PRIVATE_SEEN: MapLayer("Privacy", "nothing"),
}
_WALL_VALUES = {"wall", "city_wall", "retaining_wall", "noise_barrier", "flood_wall"}
# A camera list may have columns such as `building` or `power`, but a bench has none of these.
_CAMERA_KEYS = {"fov", "hfov", "tilt", "range", "bearing", "azimuth"}


def is_from_osm(tags: Tags) -> bool:
    """Whether the feature has an OpenStreetMap id, in any of the usual exporters' spellings."""
    return bool(
        tags.keys() & {"@id", "osm_id", "osm_way_id", "osmid"}
        or re.fullmatch(r"(node|way|relation)/\d+", tags.get("id", ""))
        or (tags.get("type") in ("node", "way", "relation") and "id" in tags)
    )


def has_osm_tags(tags: Tags) -> bool:
    """Whether the feature is tagged in OpenStreetMap's manner."""
    return is_from_osm(tags) or _background_name(tags) is not None


def point_layer(tags: Tags, among_tagged: bool) -> MapLayer:
    """Choose a point's layer.

    A point that says nothing of itself is a camera, unless it is `among_tagged` points.
    """
    surveillance_type = _values(tags, "surveillance:type")
    if surveillance_type == {"gunshot_detector"}:
        return MapLayer("Structures (points)")
    if _is_camera(tags):
        return MapLayer("Guards", "cameras") if surveillance_type == {"guard"} else CAMERAS
    if name := _background_name(tags):
        return MapLayer(f"{name} (points)")
    return MapLayer("Other points") if among_tagged else CAMERAS


def shape_layer(tags: Tags, is_polygon: bool, among_tagged: bool) -> MapLayer:
    """Choose the layer of a line or a polygon.

    One that says nothing of itself blocks sight, unless it is `among_tagged` ones.
    """
    untagged_layer = BUILDINGS if is_polygon else _WALLS
    if tags.get("kind") == "opening" and "sill" in tags and is_polygon:
        return OPENINGS
    if "id" in tags and tags.get("kind") in _EXPORTED:
        return _EXPORTED[tags["kind"]]
    if tags.get("kind") == "obstacle":
        see_through = _values(tags, "see_through") & {"true", "1"}
        return MapLayer("Glass", "glass", untagged_layer.hollow) if see_through else untagged_layer
    if blocking := _blocking_layer(tags):
        return blocking
    if name := _background_name(tags):
        return MapLayer(name)
    return MapLayer("Other shapes") if among_tagged else untagged_layer


def _blocking_layer(tags: Tags) -> MapLayer | None:
    if "underground" in _values(tags, "location"):
        return None
    # Spreadsheets and shapefiles say what a thing is in one column.
    kind = _values(tags, "fclass") | _values(tags, "type") | _values(tags, "kind")
    building = _values(tags, "building") | _values(tags, "building:part")
    if (building | _values(tags, "man_made")) & ROOF_VALUES:
        return MapLayer("Roofs", "walls")
    if building or "building" in kind:
        return BUILDINGS
    barrier = _values(tags, "barrier") | _values(tags, "indoor") | kind
    if barrier & _WALL_VALUES or "citywalls" in _values(tags, "historic"):
        # A thick wall may be mapped by its footprint, unless the area is that of what it encloses.
        others = {key: value for key, value in tags.items() if key not in ("barrier", "historic")}
        is_footprint = tags.get("area") == "yes" and _background_name(others) is None
        return _WALLS._replace(hollow=not is_footprint)
    return _FENCES if "fence" in barrier or _values(tags, "fenced") else None


def _is_camera(tags: Tags) -> bool:
    if "surveillance" in _values(tags, "man_made") or "camera_surveillance" in tags.values():
        return True
    if "speed_camera" in _values(tags, "highway"):
        return False
    if any(key.startswith("camera:") for key in tags):
        return True
    if not is_from_osm(tags) and tags.keys() & _CAMERA_KEYS:
        return True
    # On a bank or a shop, `surveillance` only says that the place is watched.
    kind = _values(tags, "type") | _values(tags, "kind")
    named = any(key.startswith(("camera", "surveillance")) and _values(tags, key) for key in tags)
    return bool(named or kind & {"camera", "cctv"}) and _background_name(tags) is None


def _background_name(tags: Tags) -> str | None:
    for key, name in _LAYER_OF_KEY.items():
        # `indoor=yes` says where a thing is, not what.
        if (values := _values(tags, key)) and (key, values) != ("indoor", {"yes"}):
            return _LAYER_OF_TAG.get((key, min(values)), name)
    return None


def _values(tags: Tags, key: str) -> set[str]:
    """A tag's values in lower case. A tag such as `building=no` has none."""
    if key not in tags:
        return set()
    return {value.strip() for value in tags[key].lower().split(";")} - {"no", "false", "0", ""}
