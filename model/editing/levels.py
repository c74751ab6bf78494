"""Edits to the quality levels that keep the areas' requirements pointing at a level."""

from msgspec.structs import replace

from viewfield.model.errors import SceneError
from viewfield.model.geometry import round_off
from viewfield.model.scene import Area, Level, Quality, Scene
from viewfield.model.scene.items import free_ids, with_value

# Pixels per metre: enough to identify a face. An ordinary camera gives more only at arm's length.
_BEST_EVERYDAY_DENSITY = 250


def with_quality(scene: Scene, quality: Quality) -> Scene:
    """Replace the quality levels. A requirement on a lost level moves to the most similar one."""
    old = scene.settings.quality
    areas = tuple(with_level_matched(area, old, quality) for area in scene.areas)
    return replace(with_value(scene, ("settings", "quality"), quality), areas=areas)


def with_level_matched(area: Area, old: Quality, new: Quality) -> Area:
    """Point an area's requirement at the level in `new` that is most like its level in `old`."""
    name = area.require and area.require.level
    if not name or name in (level.name for level in new.levels):
        return area
    old_level = next(level for level in old.levels if level.name == name)
    if old.by == new.by == "pixel_density":
        enough = [level for level in new.levels if (level.min or 0) >= (old_level.min or 0)]
        nearest = enough[-1] if enough else new.levels[0]
    else:
        before, after = _everyday_levels(old), _everyday_levels(new)
        rank = before.index(old_level) if old_level in before else 0
        nearest = after[round(rank * (len(after) - 1) / max(len(before) - 1, 1))]
    return with_value(area, ("require", "level"), nearest.name)


def _everyday_levels(quality: Quality) -> tuple[Level, ...]:
    """The levels that can stand for bands of distance, best first."""
    levels = tuple(level for level in quality.levels if (level.min or 0) <= _BEST_EVERYDAY_DENSITY)
    return levels or quality.levels


def with_level_renamed(scene: Scene, index: int, name: str) -> Scene:
    old_name = scene.settings.quality.levels[index].name
    areas = tuple(
        with_value(area, ("require", "level"), name)
        if area.require and area.require.level == old_name
        else area
        for area in scene.areas
    )
    path = ("settings", "quality", "levels", index, "name")
    return replace(with_value(scene, path, name), areas=areas)


def with_level_added(scene: Scene) -> Scene:
    """Add a new worst level. By distance, it takes the outer half of the last one's band."""
    quality = scene.settings.quality
    *better, last = quality.levels
    name = next(free_ids({level.name for level in quality.levels}, "level "))
    new = replace(last, name=name, weight=last.weight / 2, min=last.min and last.min / 2)
    if quality.by == "distance":
        inner = better[-1].reach if better else 0
        last = replace(last, reach=round_off(((inner or 0) + (last.reach or 1)) / 2))
    return with_quality(scene, replace(quality, levels=(*better, last, new)))


def without_level(scene: Scene, index: int) -> Scene:
    quality = scene.settings.quality
    levels = quality.levels[:index] + quality.levels[index + 1 :]
    if not levels:
        raise SceneError("at least one level must stay")
    return with_quality(scene, replace(quality, levels=levels))
