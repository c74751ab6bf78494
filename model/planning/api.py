"""Aiming and placing for programs, which may hand in any scene: it is checked first."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from viewfield.model.editing.cameras.devices import heads_of
from viewfield.model.equipment.camera_models import GENERIC_MODELS
from viewfield.model.equipment.checked_aims import checked_functions
from viewfield.model.errors import SceneError
from viewfield.model.formats.scene_file import validated
from viewfield.model.formats.typed import convert, to_plain_data
from viewfield.model.planning.aim.custom import AimingMethod
from viewfield.model.planning.aim.options import AimOptions, Method, OwnObjective
from viewfield.model.planning.aiming import METHODS, AimResult, aim_cameras
from viewfield.model.planning.comparison import AimComparison, compare_methods
from viewfield.model.planning.mending import mend_problems
from viewfield.model.planning.place.models import cameras_of
from viewfield.model.planning.place.result import PlaceResult
from viewfield.model.planning.placing import PlaceOptions, place_cameras
from viewfield.model.planning.watch import Watch
from viewfield.model.progress import Progress, no_progress
from viewfield.model.scene import Camera, Scene


def aim(
    scene: Scene,
    method: Method | AimingMethod = "best",
    *,
    cameras: Collection[str] | None = None,
    time: float = 0.0,
    progress: Progress = no_progress,
    **options: Any,
) -> AimResult:
    """Turn the cameras where they stand, so that they see more.

    Parameters
    ----------
    scene : Scene
    method : {"best", "greedy", "pseudo-greedy", "genetic"} or callable, default "best"
        A method of your own is called once, as ``method(scene, cameras, score, random)``. It
        returns a dict that gives, by camera id, a heading or ``(heading, tilt)`` in degrees.
        ``score(aims)`` is the objective for such a dict, and ``random`` a seeded NumPy generator.
    cameras : collection of str, optional
        The ids of the cameras to aim; by default all. Those switched off or with ``keep_aim`` stay.
    time : float, default 0
        Seconds along routes.
    progress : callable, optional
        Is called with the share done, and may raise to stop the work.
    **options
        ``objective`` ("aqm", the default; "coverage", "etv", "aqm_rel", or your own function of a
        `Result`, which is raised) and ``seed`` (0). "best" never
        gives up a requirement that was met or makes a problem, and puts right what it can, unless
        ``ignore_requirements`` is true. For the greedy
        methods, ``sectors`` (30). For the genetic one, ``chromosomes`` (50), ``generations`` (100),
        ``crossover`` (0.7) and ``mutation`` (0.01).

    Returns
    -------
    AimResult
        The new ``scene``, the objective ``before`` and ``after``, and the requirements ``broken``.

    Raises
    ------
    SceneError
        If the scene, an option or your method's answer is not valid, or there is nothing to aim.

    Examples
    --------
    >>> from viewfield.model import Area, Camera, Circle, Scene, Sector, aim
    >>> scene = Scene(
    ...     cameras=[Camera(id="gate", position=(0, 0), heading=180, fov=Sector(90, 20))],
    ...     areas=[Area(id="yard", position=(10, 0), outline=Circle(radius=3))],
    ... )
    >>> print(aim(scene, objective="coverage"))
    best: coverage from 0.0% to 100.0%
    """
    scene, watch = validated(scene), Watch(progress)
    own = _pop_own_objective(options)
    checked = convert(
        to_plain_data(options if callable(method) else {**options, "method": method}), AimOptions
    )
    custom = method if callable(method) else None
    return aim_cameras(
        scene, checked, cameras=cameras, time=time, watch=watch, custom=custom, own_objective=own
    )


def compare_aiming(
    scene: Scene,
    methods: Mapping[str, AimingMethod] | None = None,
    *,
    cameras: Collection[str] | None = None,
    time: float = 0.0,
    progress: Progress = no_progress,
    **options: Any,
) -> AimComparison:
    """Run every built-in aiming method, and any of your own, from the same start and seed.

    Parameters
    ----------
    scene : Scene
    methods : dict of str to callable, optional
        Your own methods by name. `aim` gives their signature.
    cameras, time, progress, **options
        As for `aim`.

    Returns
    -------
    AimComparison
        Its ``results`` hold an `AimResult` for each method, by name.

    Raises
    ------
    SceneError
        As `aim` does, or if one of your names is that of a built-in method.

    Examples
    --------
    >>> from viewfield.model import Area, Camera, Circle, Scene, Sector, compare_aiming
    >>> scene = Scene(
    ...     cameras=[Camera(id="gate", position=(0, 0), heading=180, fov=Sector(90, 20))],
    ...     areas=[Area(id="yard", position=(10, 0), outline=Circle(radius=3))],
    ... )
    >>> def north(scene, cameras, score, random):
    ...     return {camera.id: 90 for camera in cameras}
    >>> print(compare_aiming(scene, {"north": north}, objective="coverage", generations=5))
    greedy: coverage from 0.0% to 100.0%
    pseudo-greedy: coverage from 0.0% to 100.0%
    genetic: coverage from 0.0% to 100.0%
    best: coverage from 0.0% to 100.0%
    north: coverage from 0.0% to 0.0%
    """
    own = _pop_own_objective(options)
    found = compare_methods(
        validated(scene),
        convert(to_plain_data(options), AimOptions),
        cameras=cameras,
        time=time,
        watch=Watch(progress),
        custom=checked_functions(methods, METHODS, "methods"),
        own_objective=own,
    )
    return AimComparison(dict(found))


def _pop_own_objective(options: dict[str, Any]) -> OwnObjective | None:
    return options.pop("objective") if callable(options.get("objective")) else None


def place(
    scene: Scene,
    like: Camera | str | Sequence[Camera | str],
    *,
    cheapest: bool = False,
    count: int | None = None,
    budget: float | None = None,
    spacing: float | None = None,
    time_limit: float = PlaceOptions().time_limit,
    time: float = 0.0,
    progress: Progress = no_progress,
) -> PlaceResult:
    """Add the fewest or the cheapest cameras that meet the requirements, or make the most of a limit.

    Parameters
    ----------
    scene : Scene
        Its cameras are kept. If it has no requirement, the goal is to see all the floor.
    like : Camera or str, or a list of them
        The camera to copy, the id of one in the scene, or the name of a generic model. Given several,
        it chooses among them. Cameras with the same ``device`` are the heads of one model.
    cheapest : bool, default False
        Seek the lowest price, not the fewest cameras. Cameras with no price are left out.
    count : int, optional
        Add at most this many cameras.
    budget : float, optional
        Or spend at most this sum, at the cameras' prices.
    spacing : float, optional
        Metres between mounting points. By default it is chosen to fit the time limit.
    time_limit : float, default 30
        Seconds after which the best layout so far is returned.
    time : float, default 0
        Seconds along routes.
    progress : callable, optional
        Is called with the share done, and may raise to stop the work.

    Returns
    -------
    PlaceResult
        The new ``scene``, the ids ``added``, and whether the requirements are ``met``.

    Raises
    ------
    SceneError
        If the scene or an option is not valid, or the scene has nothing to cover.

    Examples
    --------
    >>> from viewfield.model import Area, Camera, Rectangle, Scene, Sector, place
    >>> room = Scene(areas=[Area(id="room", outline=Rectangle((6, 4)))])
    >>> print(place(room, Camera(id="dome", position=(0, 0), fov=Sector(360, 10)), spacing=2).added)
    ('c1',)
    """
    scene = validated(scene)
    models = _cameras_like(like, scene)
    if cheapest and (count, budget) != (None, None):
        raise SceneError("the lowest price is a goal of its own: give no count or budget with it")
    if count is not None and budget is not None:
        raise SceneError("give a count or a budget, not both")
    options: dict[str, Any] = {"spacing": spacing, "time_limit": time_limit}
    if cheapest:
        options["goal"] = "cheapest"
    if count is not None:
        options |= {"goal": "count", "count": count}
    if budget is not None:
        options |= {"goal": "budget", "budget": budget}
    return place_cameras(scene, models, PlaceOptions(**options), time=time, watch=Watch(progress))


def mend(
    scene: Scene,
    like: Camera | str | Sequence[Camera | str] = (),
    *,
    time_limit: float = PlaceOptions().time_limit,
    time: float = 0.0,
    progress: Progress = no_progress,
) -> PlaceResult:
    """Mend a design's problems. It re-aims and moves little, and adds cameras only if it must.

    Parameters
    ----------
    scene : Scene
        Its locked cameras stay as they are.
    like, time_limit, time, progress
        As for `place`. By default, any new camera is a copy of one of the scene's.

    Returns
    -------
    PlaceResult
        The new ``scene``, the ids ``added``, and the ``problems`` that are left.

    Raises
    ------
    SceneError
        If the scene or an option is not valid.

    Examples
    --------
    >>> from viewfield.model import load_sample, mend
    >>> print(mend(load_sample("shop")))
    There are no problems to mend.
    """
    scene, limit = validated(scene), convert({"time_limit": time_limit}, PlaceOptions).time_limit
    return mend_problems(scene, _cameras_like(like, scene), limit, time=time, watch=Watch(progress))


def _cameras_like(like: Camera | str | Sequence[Camera | str], scene: Scene) -> list[Camera]:
    likes = [like] if isinstance(like, Camera | str) else like
    groups = ([one] if isinstance(one, Camera) else _cameras_named(one, scene) for one in likes)
    return [camera for group in groups for camera in group]


def _cameras_named(name: str, scene: Scene) -> list[Camera]:
    """The heads of the scene's device that has a camera with this id, or of this generic model."""
    camera = scene.items.get(name)
    if isinstance(camera, Camera):
        return heads_of(scene, camera)
    if heads := cameras_of((model for model in GENERIC_MODELS if model.name == name), scene):
        return heads
    raise SceneError(f'there is no camera "{name}"', key="like")
