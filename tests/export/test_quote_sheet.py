"""The workbook's formulas give the quote's total, to the cent."""

import math
import random
import re
import shutil
import subprocess
from fractions import Fraction

import openpyxl
import pytest

from viewfield.model import (
    Camera,
    Extra,
    Pricing,
    Scene,
    Switch,
    Triangle,
    evaluate,
    quote,
    replace,
)
from viewfield.model.exporting.workbook import write_workbook
from viewfield.model.units import Units

CAMERA = Camera(id="a", position=(31.3, 9), fov=Triangle(60, 9), model="=1+1", price=1.005)


def awkward_scene(lengths, seed):
    """Many amounts end in half a cent, which binary fractions put on either side."""
    dice = random.Random(seed)
    extras = (
        Extra(
            name=f"@line {n}",
            price=(dice.randrange(10 ** dice.randrange(1, 7)) * 10 + 5) / 1000,
            per=dice.choice(["camera", "metre", "once"]),
            quantity=dice.choice([1, 1, 3, 0.5, 7.25]),
        )
        for n in range(60)
    )
    return Scene(
        cameras=tuple(replace(CAMERA, id=id_, switch="s") for id_ in "abc"),
        switches=(Switch(id="s", position=(0, 0), price=2.675),),
        pricing=Pricing(cable_price=0.145 / 0.3048, extras=tuple(extras), margin=0.175, tax=0.0825),
        units=Units(lengths=lengths, currency="GBP"),
    )


def written(scene, path):
    write_workbook(evaluate(scene), path)
    return path


def calculate(sheet, address):
    """A cell's value in exact fractions, for the few functions that the sheet uses."""
    value = sheet[address].value
    if not isinstance(value, str):
        return None if value is None else Fraction(str(value))

    def cells(first, last):
        return [calculate(sheet, row[0].coordinate) for row in sheet[f"{first}:{last}"]]

    if match := re.fullmatch(r'=IF\(ISNUMBER\((\w+)\),(.*),"(\w+)"\)', value):
        if calculate(sheet, match[1]) is None:
            return match[3]
        value = f"={match[2]}"
    code = re.sub(r"([A-F]\d+):([A-F]\d+)", lambda m: f"cells('{m[1]}', '{m[2]}')".lower(), value)
    functions = {
        "cells": lambda *ends: cells(*map(str.upper, ends)),
        "cell": lambda name: calculate(sheet, name),
        "SUM": lambda values: sum(v for v in values if not isinstance(v, str)),
        "ROUND": lambda x, n: Fraction(math.floor(x * 10**n + Fraction(1, 2)), 10**n),
    }
    return eval(re.sub(r"[A-F]\d+", r"cell('\g<0>')", code[1:]), functions)


def total_row(sheet):
    return next(row for row in sheet if row[0].value == "Total")


def amounts_of(offer):
    lines = ["unpriced" if line.amount is None else float(line.amount) for line in offer.lines]
    return lines + [float(sum_) for sum_ in (offer.subtotal, offer.margin, offer.tax, offer.total)]


def stored_amounts(path):
    sheet = openpyxl.load_workbook(path, data_only=True)["Quote"]
    assert total_row(sheet)[5].value == "+ 1 unpriced"
    return [cell.value for cell in sheet["E"][1:] if cell.value is not None]


@pytest.mark.parametrize("lengths", ["m", "ft"])
def test_the_formulas_and_their_stored_results_give_the_total(lengths, tmp_path):
    scene = awkward_scene(lengths, 0)
    sheet = openpyxl.load_workbook(path := written(scene, tmp_path / "book.xlsx"))["Quote"]
    total = total_row(sheet)[4].coordinate
    assert calculate(sheet, total) == Fraction(quote(scene).total)
    assert stored_amounts(path) == amounts_of(quote(scene))
    assert (sheet["A2"].value, sheet["A2"].data_type) == ("=1+1", "s")
    sheet["D2"] = 99
    dearer = replace(scene, cameras=tuple(replace(c, price=99) for c in scene.cameras))
    assert calculate(sheet, total) == Fraction(quote(dearer).total)


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_libreoffice_gives_every_amount(tmp_path):
    scenes = {f"{u}{seed}.xlsx": awkward_scene(u, seed) for u in ("m", "ft") for seed in range(2)}
    for name, scene in scenes.items():
        # Saving through openpyxl drops the stored results, so LibreOffice must calculate.
        openpyxl.load_workbook(written(scene, tmp_path / name)).save(tmp_path / name)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "out", *scenes]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=300)
    for name, scene in scenes.items():
        assert stored_amounts(tmp_path / "out" / name) == amounts_of(quote(scene))


def test_no_sheet_is_empty_and_no_name_is_blank(tmp_path):
    scene = Scene(cameras=(replace(CAMERA, price=None),))
    book = openpyxl.load_workbook(written(scene, tmp_path / "book.xlsx"))
    assert book.sheetnames == ["Summary", "Schedule", "Cameras"]
    assert book["Summary"]["B2"].value == "Untitled"
    assert "Name" not in [cell.value for cell in book["Schedule"][1]]
    scene = Scene(cameras=(CAMERA, replace(CAMERA, id="b", name="Till")))
    book = openpyxl.load_workbook(written(scene, tmp_path / "book.xlsx"))
    assert [cell.value for cell in book["Schedule"]["B"]] == ["Name", "a", "Till"]


def test_priced_cameras_alone_bring_no_disk(tmp_path):
    book = openpyxl.load_workbook(written(Scene(cameras=(CAMERA,)), tmp_path / "book.xlsx"))
    assert [cell.value for cell in book["Quote"]["A"][1:3]] == ["=1+1", "Subtotal"]
