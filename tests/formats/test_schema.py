"""The published schema. To write it afresh: python -m tests.formats.test_schema"""

import json
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

from tests.formats.documents import edited, full_document, slots
from viewfield.model import load
from viewfield.model.formats.scene_file import VERSION, dumps, schema

ROOT = Path(__file__).parents[2]
PUBLISHED = ROOT / "resources" / "scene.schema.json"


@pytest.fixture(scope="module")
def validator():
    published = json.loads(PUBLISHED.read_bytes())
    Draft202012Validator.check_schema(published)
    return Draft202012Validator(published)


def test_the_published_schema_is_current():
    current = json.loads(json.dumps(schema()))
    assert json.loads(PUBLISHED.read_bytes()) == current, __doc__


def test_good_files_are_valid(validator):
    validator.validate(full_document())
    for sample in (ROOT / "sample_scenes").glob("*.json"):
        validator.validate(json.loads(sample.read_bytes()))
        validator.validate(json.loads(dumps(load(sample))))


@pytest.mark.parametrize(
    "old, new",
    [
        ('"heading"', '"headng"'),
        ('"angle": 60', '"angle": 180'),
        ('"shape": "triangle", ', ""),
        ('"version": 1,', ""),
    ],
)
def test_bad_files_are_not(validator, old, new):
    assert not validator.is_valid(json.loads(edited(old, new)))


def test_the_manual_lists_every_key(validator):
    manual = (ROOT / "docs" / "scene-file.md").read_text(encoding="utf-8")
    kinds = [validator.schema, *validator.schema["$defs"].values()]
    assert not {key for kind in kinds for key in kind["properties"] if f"`{key}`" not in manual}


def test_this_version_has_a_fixture_with_every_key(validator):
    """A new key needs its place in a fixture; once a version is released, in the next one's."""
    data = json.loads((Path(__file__).parent / f"fixtures/version-{VERSION}.json").read_bytes())
    objects = [data, *(h[key] for h, key in slots(data) if isinstance(h[key], dict))]
    for kind in [validator.schema, *validator.schema["$defs"].values()]:
        fits = validator.evolve(schema=kind | {"$defs": validator.schema["$defs"]}).is_valid
        used = {key for found in objects if fits(found) for key in found}
        assert used == set(kind["properties"]), kind["title"]


if __name__ == "__main__":
    PUBLISHED.write_bytes(f"{json.dumps(schema(), indent=2, ensure_ascii=False)}\n".encode())
