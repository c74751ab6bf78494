"""A building whose two storeys lie exactly over each other, so that any mix-up shows."""

from viewfield.model import Area, Camera, Line, Obstacle, Rectangle, Require, Scene, Sector, Storey

STOREYS = (Storey(id="g", name="Ground"), Storey(id="u", name="Upper", elevation=3.2))


def room(id_, storey):
    shape = {"outline": Rectangle((10, 6)), "position": (5, 3), "block": (0.5, 0.5)}
    return Area(id=id_, storey=storey, require=Require(), **shape)


# What is on the ground leaves its storey unsaid. Only the ground has a wall, across its middle.
BUILDING = Scene(
    storeys=STOREYS,
    cameras=(
        Camera(id="below", position=(0.1, 3), heading=180, fov=Sector(180, 15)),
        Camera(id="above", storey="u", position=(0.1, 3), heading=180, fov=Sector(180, 15)),
    ),
    obstacles=(Obstacle(id="wall", outline=Line(((5, -1), (5, 7)))),),
    areas=(room("hall", ""), room("loft", "u")),
)
