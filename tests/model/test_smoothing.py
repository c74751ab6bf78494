import numpy as np

from viewfield.model.images.smoothing import smoothed

BLACK, WHITE = 0xFF000000, 0xFFFFFFFF


def share_white(pixels):
    return (pixels & 255) / 255


def test_a_staircase_becomes_a_straight_edge():
    rows, columns = np.indices((12, 12))
    white = share_white(smoothed(np.where(rows > columns, WHITE, BLACK).astype(np.uint32), 4))
    assert np.abs(np.diff(white.sum(axis=1)[8:-8]) - 1).max() < 0.25


def test_a_lone_block_and_a_thin_line_survive():
    pixels = np.full((7, 7), BLACK, np.uint32)
    pixels[1, 1] = pixels[5] = WHITE
    white = share_white(smoothed(pixels, 4))
    assert white[4:8, 4:8].max() > 0.6 and white[21:23].min() == 1
    assert white[12:16].max() == 0
