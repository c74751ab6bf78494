"""The chance of detection at any points, worked out afresh, to hold quicker ways against."""

import numpy as np

from viewfield.model.pan_tilt.detection import chance_if_seen


def chance_at(result, points, plane):
    miss = np.ones(points.shape)
    for camera in (sighting.camera for sighting in result.sightings.values()):
        miss *= 1 - chance_if_seen(camera, points) * result.site.view(camera, plane).sees(points)
    return 1 - miss
