"""The legend and the scale bar, along the bottom of the plan."""

from functools import lru_cache, partial

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF

from viewfield.gui.canvas.frame import Frame, pen, saved
from viewfield.gui.canvas.labels import small_font
from viewfield.gui.canvas.layers.crowd import crowd_keys
from viewfield.gui.canvas.layers.floor import Swatch, count_swatches, floor_key, requirement_keys
from viewfield.gui.canvas.layers.hatching import HATCH_WIDTH
from viewfield.gui.canvas.layers.routes import reading_keys, route_key
from viewfield.gui.canvas.layers.walks import walk_keys
from viewfield.gui.canvas.night import NIGHT
from viewfield.gui.canvas.sprites import Sprite, paint_sprites
from viewfield.gui.theme import faded, text_colour_on
from viewfield.model.units import LENGTH

# All in pixels.
_MARGIN, _PADDING, _HEIGHT, _CHIP_HEIGHT = 10, 7, 26, 16
_KEY_GAP, _TITLE_GAP, _HATCH_SAMPLE, _SCALE_BAR_PIXELS = 13, 6, 18, 56
_ROW_PITCH = _HEIGHT + 3
# How far the first row reaches up from the bottom of the plan.
LEGEND_ROOM = _MARGIN + _HEIGHT
# Rows enough for every key.
ALL_ROWS = 8
_MAX_LABELLED_SWATCHES = 8
_CENTRED = Qt.AlignmentFlag.AlignCenter

# A title, which may be empty, and its swatches.
Key = tuple[str, list[Swatch]]
# The same with colours as numbers, so that it can be hashed.
_PlainKey = tuple[str, tuple[tuple[str, int, bool], ...]]


def legend_keys(frame: Frame) -> list[Key]:
    """The keys to the colours that the plan shows, the most important first."""
    scene, theme, look = frame.result.scene, frame.theme, frame.look
    keys = [("", [Swatch("At night", QColor(NIGHT.line))])] if scene.settings.night else []
    if scene.targets and not look.against:
        title = "Cameras (ν)" if look.symbols else "Cameras that see an object"
        keys.append((title, count_swatches(theme.unseen, theme.count_ramp)))
    if look.against or scene.monitored_areas:
        keys.append(floor_key(scene, look))
    if look.crowd:
        keys += crowd_keys(theme)
    keys += walk_keys(frame) + requirement_keys(frame)
    if any(target.fragments for target in scene.targets):
        keys.append(("", [Swatch("fragment", QColor(theme.fragment))]))
    if look.timeline and frame.result.site.routes:
        keys += [route_key(theme), *reading_keys(look.timeline, theme)]
    return keys + _heights_keys(frame)


def _heights_keys(frame: Frame) -> list[Key]:
    """Says why the views' outlines do not follow the colours of the largest area, if they do not."""
    scene = frame.result.scene
    shown = [area for area in scene.areas if not area.hidden]
    if not (frame.look.views and frame.look.outlines and shown and frame.result.sightings):
        return []
    heights = (
        scene.plane_of(max(shown, key=lambda area: area.shape.size)),
        scene.settings.view_height,
    )
    colours, outlines = (frame.units.length(height, 1, trim=True) for height in heights)
    return [] if colours == outlines else [(f"Colours at {colours}, outlines at {outlines}", [])]


def paint_legend(frame: Frame, scale_bar: bool = True) -> list[QRectF]:
    """Paint the legend and the scale bar, and return the rectangles that they cover."""
    with saved(frame.painter) as painter:
        painter.setFont(small_font(frame))
        sprites = legend_sprites(frame, scale_bar)
        paint_sprites(frame, sprites)
    return [sprite.rect for sprite in sprites]


def legend_sprites(frame: Frame, scale_bar: bool = True) -> list[Sprite]:
    """The scale bar and the rows of the legend, in the painter's font.

    Keys beyond `look.legend_rows` rows are left out, and the last row says how many.
    """
    sprites = [_scale_bar(frame)] if scale_bar else []
    room = (sprites[0].rect.left() if sprites else frame.viewport.width) - 2 * (_MARGIN + _PADDING)
    keys = tuple(
        (title, tuple((label, colour.rgba(), hatched) for label, colour, hatched in swatches))
        for title, swatches in legend_keys(frame)
    )
    layout = keys, room, frame.look.legend_rows, QFont(frame.painter.font())
    for number, (row, width) in enumerate(_laid_out(*layout)):
        top = frame.viewport.height - _MARGIN - _HEIGHT - number * _ROW_PITCH
        rect = QRectF(_MARGIN, top, width, _HEIGHT)
        sprites.append(Sprite(rect, (layout, number), partial(_paint_row, rect=rect, row=row)))
    if scale_bar and any(row.rect.intersects(sprites[0].rect) for row in sprites[1:]):
        # One key alone is wider than the room beside the bar.
        sprites[0] = _scale_bar(frame, rows_below=len(sprites) - 1)
    return sprites


@lru_cache(maxsize=16)
def _laid_out(
    plain_keys: tuple[_PlainKey, ...], room: float, most: int, font: QFont
) -> list[tuple[list[Key], int]]:
    """The rows of keys, each with the width of its card."""
    metrics = QFontMetricsF(font)
    keys = [
        (title, [Swatch(label, QColor.fromRgba(rgba), hatched) for label, rgba, hatched in plain])
        for title, plain in plain_keys
    ]
    rows = _rows_of(keys, room, most, metrics)
    return [(row, round(_row_width(row, metrics) + 2 * _PADDING)) for row in rows]


def _paint_row(frame: Frame, rect: QRectF, row: list[Key]) -> None:
    _paint_card(frame, rect)
    metrics, x = QFontMetricsF(frame.painter.font()), rect.x() + _PADDING
    for key in row:
        _paint_key(frame, QPointF(x, rect.y() + (_HEIGHT - _CHIP_HEIGHT) / 2), key, metrics)
        x += _row_width([key], metrics) + _KEY_GAP


def _rows_of(keys: list[Key], room: float, most: int, metrics: QFontMetricsF) -> list[list[Key]]:
    """Fill at most `most` rows that are `room` pixels wide."""
    rows: list[list[Key]] = []
    for key in keys:
        if rows and _row_width([*rows[-1], key], metrics) <= room:
            rows[-1].append(key)
        else:
            rows.append([key])
    if left_out := sum(map(len, rows[most:])):
        last = rows[most - 1]
        while len(last) > 1 and _row_width([*last, (f"+{left_out} more", [])], metrics) > room:
            last.pop()
            left_out += 1
        last.append((f"+{left_out} more", []))
    return rows[:most]


def _swatch_labels(swatches: list[Swatch]) -> list[str]:
    """The text on each swatch. A long ramp has text only at its ends."""
    label_all = len(swatches) <= _MAX_LABELLED_SWATCHES
    return [
        swatch.label[:18] if label_all or index in (0, 1, len(swatches) - 1) else ""
        for index, swatch in enumerate(swatches)
    ]


def _swatch_widths(swatches: list[Swatch], metrics: QFontMetricsF) -> list[float]:
    return [
        metrics.horizontalAdvance(label) + (_HATCH_SAMPLE + 2 if swatch.hatched else 10)
        if label
        else 100 / len(swatches)
        for swatch, label in zip(swatches, _swatch_labels(swatches), strict=True)
    ]


def _title_width(key: Key, metrics: QFontMetricsF) -> float:
    title, swatches = key
    return metrics.horizontalAdvance(title) + _TITLE_GAP * bool(title and swatches)


def _row_width(keys: list[Key], metrics: QFontMetricsF) -> float:
    widths = [_title_width(key, metrics) + sum(_swatch_widths(key[1], metrics)) for key in keys]
    return sum(widths) + _KEY_GAP * (len(keys) - 1)


def _paint_card(frame: Frame, rect: QRectF) -> None:
    frame.painter.setPen(pen(frame.theme.line))
    frame.painter.setBrush(faded(frame.theme.panel, 0.94))
    frame.painter.drawRoundedRect(rect.adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)


def _paint_key(frame: Frame, corner: QPointF, key: Key, metrics: QFontMetricsF) -> None:
    painter, (title, swatches) = frame.painter, key
    painter.setPen(QColor(frame.theme.muted))
    title_rect = QRectF(corner.x(), corner.y(), metrics.horizontalAdvance(title) + 1, _CHIP_HEIGHT)
    painter.drawText(title_rect, _CENTRED, title)
    x = corner.x() + _title_width(key, metrics)
    for (_, colour, hatched), text, width in zip(
        swatches, _swatch_labels(swatches), _swatch_widths(swatches, metrics), strict=True
    ):
        cell = QRectF(round(x), corner.y(), round(x + width) - round(x), _CHIP_HEIGHT)
        x += width
        if hatched:
            _paint_hatched_swatch(frame, cell, colour, text)
            continue
        painter.fillRect(cell, colour)
        painter.setPen(QColor(text_colour_on(colour)))
        painter.drawText(cell, _CENTRED, text)


def _paint_hatched_swatch(frame: Frame, cell: QRectF, colour: QColor, text: str) -> None:
    painter, bottom, rise = frame.painter, cell.bottom() - 3, cell.height() - 6
    painter.setPen(pen(colour, HATCH_WIDTH))
    for x in (cell.x(), cell.x() + 6):
        painter.drawLine(QLineF(x, bottom, x + rise, bottom - rise))
    painter.setPen(QColor(frame.theme.text))
    painter.drawText(cell.adjusted(_HATCH_SAMPLE, 0, 1, 0), _CENTRED, text)


def _scale_bar(frame: Frame, rows_below: int = 0) -> Sprite:
    viewport = frame.viewport
    metres = viewport.round_length(_SCALE_BAR_PIXELS, frame.units)
    length = metres * viewport.scale
    rect = QRectF(0, 0, round(length) + 2 * _PADDING, _HEIGHT)
    rect.moveBottomRight(viewport.rect.bottomRight() - QPointF(_MARGIN, _MARGIN))
    rect.translate(0, -rows_below * _ROW_PITCH)
    in_kilometres = metres >= 1000 and frame.units.lengths == "m"
    text = (
        f"{metres / 1000:g} km"
        if in_kilometres
        else frame.units.format(metres, LENGTH, 4, trim=True)
    )

    def draw(frame: Frame) -> None:
        _paint_card(frame, rect)
        left, right, y = rect.x() + _PADDING, rect.x() + _PADDING + length, rect.bottom() - 6.5
        ticks = [QLineF(x, y, x, y - 4) for x in (left, right)]
        frame.painter.setPen(pen(frame.theme.text))
        frame.painter.drawLines([QLineF(left, y, right, y), *ticks])
        frame.painter.drawText(rect.adjusted(0, 0, 0, -6), _CENTRED, text)

    return Sprite(rect, (text, length), draw)
