"""The layers of a bound external reference go by their own names."""

from viewfield.model.importing.cad.dxf_roles import layer_labels


def test_the_file_name_is_dropped_unless_it_tells_two_layers_apart():
    names = ["house$0$A-WALL", "site|FENCE", "old$0$DOORS", "new$0$DOORS", "odd|"]
    assert list(layer_labels(names).values()) == ["A-WALL", "FENCE", *names[2:]]
