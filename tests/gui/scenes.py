from viewfield.model import Area, Camera, Line, Obstacle, Polygon, Rectangle, Sector, Target

CAMERA = Camera(id="c", position=(0, 0), fov=Sector(60, 20))
WALL = Obstacle(id="w", outline=Line(((10, -5), (10, 15))))
FLOOR = Area(id="a", position=(15, 5), outline=Rectangle((30, 20)), block=(0.5, 0.5))
BOX = Target(id="t", position=(10, 0), outline=Rectangle((4, 4)), segments=16)
SQUARE = Polygon(((0, 0), (8, 0), (8, 8), (0, 8)))
