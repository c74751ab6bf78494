"""Bandwidth and storage. The bitrates are one maker's advice, so every figure is an estimate."""

import math
from dataclasses import dataclass

import numpy as np

from viewfield.model.scene import Camera, Recording, Scene

# Kbit/s for H.265 at 25 or 30 frames a second, by megapixels.
_BITRATES = {2: 2048, 4: 4096, 6: 5120, 8: 8192, 12: 10240}
# A sensor of up to this many megapixels is sold as 12. Beyond it the bitrate grows in proportion.
_LARGEST_LISTED = 13
# The share of that bitrate which each frame rate takes.
_FRAME_RATES = {10: 0.375, 15: 0.5, 20: 0.75, 25: 1.0, 30: 1.0}
_BYTES_PER_KBIT = 125
_BYTES_PER_TB = 1e12


@dataclass(frozen=True)
class Stream:
    """One camera's bitrate in kbit/s, and its storage in terabytes."""

    kbps: float
    storage_tb: float
    estimated: bool


def estimated_bitrate(camera: Camera, recording: Recording) -> float:
    """In kbit/s, for the listed size that is nearest to the camera's, by ratio.

    Frame rates between the listed ones are interpolated. Under 10 nothing more is saved.
    """
    megapixels = math.prod(camera.resolution) / 1e6
    nearest = min(_BITRATES, key=lambda listed: abs(math.log(listed / megapixels)))
    size = max(megapixels / _LARGEST_LISTED, 1)
    frames = float(np.interp(recording.fps, list(_FRAME_RATES), list(_FRAME_RATES.values())))
    frames *= max(recording.fps / max(_FRAME_RATES), 1)
    return _BITRATES[nearest] * size * frames * (2 if recording.codec == "h264" else 1)


def streams_of(scene: Scene) -> dict[str, Stream]:
    """The stream of each camera that is switched on. Each head of a unit sends its own."""
    recording = scene.recording
    seconds = 3600 * recording.hours * recording.days * recording.share
    streams = {}
    for camera in scene.cameras:
        if camera.enabled:
            given = camera.bitrate
            kbps = estimated_bitrate(camera, recording) if given is None else given
            storage = kbps * _BYTES_PER_KBIT * seconds / _BYTES_PER_TB
            streams[camera.id] = Stream(kbps, storage, given is None)
    return streams


def disks_needed(storage_tb: float, recording: Recording) -> int:
    """How many disks hold this much under the RAID level, which has a least number of its own."""
    # Rounding must not buy a disk for storage that fits exactly.
    for_data = math.ceil(round(storage_tb / recording.disk_tb, 9))
    if not for_data or recording.raid == "none":
        return for_data
    for_data = max(for_data, 2)
    return {"5": for_data + 1, "6": for_data + 2, "10": 2 * for_data}[recording.raid]
