"""Facts that follow from what is printed, without being printed themselves."""

import pytest

from cltbase.pipeline.notation.materials import weight_kg_m2
from tests.support.documents import facts_of, kinds, text, values

BOARDS = "Table 1: Dimensions\n\nProperty\tValue\nThickness of the boards\t{} mm\n\n"
LAYUPS = "Table 2: Lay-ups\n\nName\tLay-up\nN3-60\t20-20-20\nN3-90\t30-30-30\n{}\t70-30-70"
DOWELS = "Minimum distances of dowels are 6·d from the loaded edge and 4·d from the unloaded edge. "


@pytest.mark.parametrize(
    ("name", "boards", "layers"),
    [
        ("N5-170", "20 to 70", (35, 35, 30, 35, 35)),
        ("N3-170", "20 to 70", (70, 30, 70)),
        ("N5-170", "20, 30 or 70", (70, 30, 70)),
    ],
)
def test_covers_are_halved_where_the_name_counts_two_more_layers_and_such_boards_are_made(name, boards, layers):
    layup = facts_of(*text(BOARDS.format(boards) + LAYUPS.format(name))).layups[-1]
    assert (layup.layers_mm, layup.inferred) == (layers, len(layers) == 5)


def test_a_running_number_in_a_name_is_no_count_of_layers():
    table = LAYUPS.format("N5").replace("N3-60", "N3").replace("N3-90", "N4")
    assert facts_of(*text(table)).layups[-1].layers_mm == (70, 30, 70)


@pytest.mark.parametrize(("remark", "ends"), [("This holds at any angle to the grain.", True), ("", False)])
def test_an_edge_distance_that_holds_at_any_angle_is_the_end_distance_too(remark, ends):
    expected = {"wide dowel a4t": "6d", "wide dowel a4c": "4d"}
    expected |= {"wide dowel a3t": "6d", "wide dowel a3c": "4d"} if ends else {}
    assert values(facts_of(*text(DOWELS + remark)), "spacings") == expected


@pytest.mark.parametrize(
    ("label", "weight"),
    [
        ("Screed, 2000 kg/m³", 120),
        ("Steel sheet, 5 kg/m²", 5),
        ("Battens, 450 kg/m³", 0),
        ("Battens, 450 kg/m³ including 50 mm wool, 40 kg/m³", 2),
        ("Lattung, dazwischen Mineralwolle, 40 kg/m³", 2.4),
        ("Roof tiles, 2000 kg/m³", 120),
        ("Roof tiles, 45 kg/m³", 45),
        ("Plaster", None),
    ],
)
def test_the_weight_of_a_60_mm_layer(label, weight):
    assert weight_kg_m2(label, 60) == weight


def test_a_roof_covering_whose_weight_is_printed_as_a_density_gets_a_warning():
    table = (
        "Table 2: Roofs\n\nNo\tThickness\tLayer\tResult\nR1\t30 mm\tRoof tiles, 45 kg/m³\tR_w = 50 dB\n\t120 mm\tCLT\t"
    )
    facts = facts_of(*text(table))
    assert [layer.weight_kg_m2 for layer in facts.sound_layers] == [45, None]
    assert kinds(facts) == ["wrong_unit"]
