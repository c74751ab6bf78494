"""The handles that aim a camera and shape its field of view."""

from msgspec.structs import replace

from viewfield.model.coverage.site import Site
from viewfield.model.editing import cameras
from viewfield.model.editing.handles.base import Handle, snap_angle
from viewfield.model.geometry import angle_of, direction, dot
from viewfield.model.scene import Camera, Fisheye, Frustum, Panorama
from viewfield.model.sight.field import depth_of
from viewfield.model.sight.profile import lens_depth, side_point, stretch_seen

# In screen pixels: the turning handle's usual distance from the camera, the shortest view that has
# room for it inside, its distance beyond a shorter view, and its clearance from the tilt handle.
_TURN_ARM, _MIN_DEPTH, _BEYOND_RANGE, _TURN_CLEARANCE = 64, 48, 28, 20
# In screen pixels: any nearer to the camera, the tilt handle would cover it.
_TILT_CLEARANCE = 22


def camera_handles(camera: Camera, site: Site, pixel: float) -> list[Handle]:
    """The handles that turn a camera and set its range, angle and tilt."""
    origin, facing, fov = camera.point, direction(camera.heading), camera.fov

    def turn(point: complex, constrain: bool) -> list[Camera]:
        return [cameras.with_heading(camera, snap_angle(angle_of(point - origin), constrain), site)]

    def lengthen(point: complex, _constrain: bool) -> list[Camera]:
        return [cameras.with_depth(camera, dot(facing, point - origin))]

    def widen(point: complex, constrain: bool) -> list[Camera]:
        angle = 2 * abs(angle_of((point - origin) / facing))
        return [cameras.with_view_angle(camera, snap_angle(angle, constrain))]

    depth = depth_of(fov)
    if isinstance(fov, Fisheye):
        # It looks straight down, so there is nothing to aim.
        return [Handle("range", origin + facing * depth, lengthen, facing)]
    edges = [direction(camera.heading + side * fov.angle / 2) for side in (1, -1)]
    # The turning handle keeps clear of both the camera and the range handle.
    arm = (
        min(_TURN_ARM * pixel, depth / 2)
        if depth > _MIN_DEPTH * pixel
        else depth + _BEYOND_RANGE * pixel
    )
    footprint = _footprint_handles(camera, site.scene.settings.view_height, pixel)
    if footprint and abs(abs(footprint[0].point - origin) - arm) < _TURN_CLEARANCE * pixel:
        arm = abs(footprint[0].point - origin) + _TURN_CLEARANCE * pixel
    corners = [Handle("angle", origin + edge * fov.range, widen, edge * 1j) for edge in edges]
    return [
        Handle("turn", origin + facing * arm, turn),
        Handle("range", origin + facing * depth, lengthen, facing),
        *footprint,
        *([] if footprint and isinstance(fov, Frustum) else corners),
    ]


def _footprint_handles(camera: Camera, plane: float, pixel: float) -> list[Handle]:
    """The tilt handle on a footprint's near edge, then a frustum's angle handles on its corners.

    The list is empty if the camera has no footprint on the horizontal plane at the height `plane`.
    """
    fov, origin, facing = camera.fov, camera.point, direction(camera.heading)
    plane = plane if plane < camera.height else 0
    seen, drop = stretch_seen(camera, plane), camera.height - plane
    if not isinstance(fov, Frustum | Panorama) or not seen or not drop:
        return []
    margin = (
        max(_TILT_CLEARANCE * pixel - seen.near, 0) if seen.near > -_TILT_CLEARANCE * pixel else 0
    )

    def tilt(point: complex, constrain: bool) -> list[Camera]:
        bottom = angle_of(complex(dot(facing, point - origin) - margin, drop))
        angle = min(max(snap_angle(bottom - fov.vertical_angle / 2, constrain), 0), 90)
        return [replace(camera, fov=replace(fov, tilt=angle))]

    tilt_handle = Handle("tilt", origin + facing * (seen.near + margin), tilt, facing)
    if isinstance(fov, Panorama):
        return [tilt_handle]

    def widen(point: complex, constrain: bool) -> list[Camera]:
        local = (point - origin) / facing
        half_angle = angle_of(complex(lens_depth(fov, drop, local.real), abs(local.imag)))
        return [cameras.with_view_angle(camera, snap_angle(2 * half_angle, constrain))]

    corner = side_point(fov, drop, seen.far)
    return [
        tilt_handle,
        *(
            Handle("angle", origin + facing * side, widen, facing * 1j)
            for side in (corner, corner.conjugate())
        ),
    ]
