from viewfield.model import Camera, Fragment, Rectangle, Scene, Sector, Target, evaluate


def test_a_cameras_priority_is_the_sum_over_every_fragment_that_lists_it():
    def box(id_, y, *priorities):
        # From 0.75 to 1 is the left side, and from 0.25 to 0.5 the right.
        starts = (0.8, 0.9, 0.3)
        fragments = tuple(
            Fragment(id=f"f{start}", start=start, end=start + 0.05, priority=priority)
            for start, priority in zip(starts, priorities, strict=True)
        )
        return Target(id=id_, position=(10, y), outline=Rectangle((2, 2)), fragments=fragments)

    left = Camera(id="left", position=(0, 0), fov=Sector(90, 20))
    right = Camera(id="right", position=(20, 0), heading=180, fov=Sector(90, 20))
    targets = box("one", 3, 1, 2, 4), box("other", -3, 8, 16, 32)
    cameras = evaluate(Scene(cameras=(left, right), targets=targets)).cameras
    assert (cameras["left"].priority, cameras["right"].priority) == (27, 36)
