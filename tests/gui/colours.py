"""How far apart colours look, also to an eye without green cones."""

import numpy as np
from PySide6.QtGui import QColor

# On linear RGB: Machado, Oliveira and Fernandes (2009), at full severity.
DEUTERANOPIA = np.array(
    [[0.367322, 0.860646, -0.227968], [0.280085, 0.672501, 0.047413], [-0.01182, 0.04294, 0.968881]]
)
NORMAL = np.eye(3)
_TO_XYZ = np.array([[0.4339, 0.3762, 0.1899], [0.2126, 0.7152, 0.0722], [0.0177, 0.1095, 0.8728]])


def lab(colour, eye=NORMAL):
    channels = np.array(QColor(colour).getRgbF()[:3])
    linear = np.where(channels > 0.04045, ((channels + 0.055) / 1.055) ** 2.4, channels / 12.92)
    xyz = _TO_XYZ @ (eye @ linear).clip(0, 1)
    x, y, z = np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116)
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


def apart(one, other, eye=NORMAL):
    """CIE76 ΔE. About 2 can just be seen side by side, and 10 at a glance."""
    return float(np.linalg.norm(lab(one, eye) - lab(other, eye)))


def hues_apart(one, other):
    """In degrees."""
    first, second = (complex(*lab(colour)[1:]) for colour in (one, other))
    return abs(np.angle(first / second, deg=True))
