"""Pictures of the files that `viewfield export` writes."""

import sys

import pypdfium2

from docs.make_pictures.images import FOLDER, ROOT, framed, picture, side_by_side
from viewfield.cli.main import main as viewfield_command


def command(*arguments):
    if status := viewfield_command([str(argument) for argument in arguments]):
        sys.exit(status)


def export(sample, path, *options):
    command("export", ROOT / "sample_scenes" / f"{sample}.json", "-o", path, *options)


def pdf_page(path, number, width):
    with pypdfium2.PdfDocument(path) as document:
        page = document[number]
        return framed(page.render(scale=width / page.get_width()).to_pil())


@picture
def report(scratch):
    export("shop", scratch / "report.pdf", "--sections", "cover,quote,faces")
    return side_by_side(*(pdf_page(scratch / "report.pdf", number, 420) for number in range(3)))


@picture
def installation_drawing(scratch):
    export("shop", scratch / "drawing.pdf", "--drawing")
    return pdf_page(scratch / "drawing.pdf", 0, 1300)


def car_animation(scratch):
    export("car-at-a-gate", FOLDER / "car.gif", "--size", "760x400")
