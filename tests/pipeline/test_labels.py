"""A label is understood whole, or its row is held back."""

import random
from dataclasses import replace

import pytest

from cltbase.model.registry import PROPERTIES
from cltbase.pipeline.document import BULLET, Line, filled
from cltbase.pipeline.extraction.harvest import Harvest
from cltbase.pipeline.extraction.tables.general import read_general_table
from cltbase.pipeline.notation.labels import subordinate
from cltbase.pipeline.reading.file import read_document
from cltbase.pipeline.reading.joining import join_tables
from tests.support.documents import facts_of, kinds, text, values

TABLE = "Table 2: Dimensions and characteristics\n\nProperty\tValue\nRolling shear modulus\t50 N/mm²\n"


def read(*rows, after=""):
    facts = facts_of(*text(TABLE + "\n".join(rows) + "\n\n" + after))
    found = values(facts)
    assert found.pop("g_r_mean perpendicular") == "50"
    return found, kinds(facts)


# fmt: off
EVERYDAY = [
    ("E-modulus parallel to the fibre", "E-Modul in Faserrichtung", "11 GPa", "e_0_mean", "11000"),
    ("MOE, perpendicular", "Elastizitätsmodul quer zur Faser", "370 MPa", "e_90_mean perpendicular", "370"),
    ("Modulus of rigidity", "Schubmodul, Mittelwert", "690 MPa", "g_mean", "690"),
    ("Characteristic strength in bending", "Biegung", "24 MPa", "f_m_k", "24"),
    ("Tension in fibre direction", "Zug parallel zur Faser", "14 MPa", "f_t_0_k in_plane", "14"),
    ("Tension, perpendicular", "Querzugfestigkeit", "0.4 MPa", "f_t_90_k", "0.4"),
    ("Axial compression", "Druck in Faserrichtung", "21 MPa", "f_c_0_k in_plane", "21"),
    ("Compressive strength normal to the panel", "Querdruck", "2.5 MPa", "f_c_90_k perpendicular", "2.5"),
    ("Planar shear strength", "Rollschub", "1.1 MPa", "f_r_k perpendicular", "1.1"),
    ("Shear resistance", "Schub parallel zur Faser", "4 MPa", "f_v_k", "4"),
    ("Torsional strength", "Torsionsschubfestigkeit", "2.5 MPa", "f_v_tor_k in_plane", "2.5"),
    ("Shear capacity of a glue line", "Schubfluss je Klebefuge", "90 N/mm", "f_v_glue_k in_plane", "90"),
    ("Load-sharing factor", "Systemfaktor", "1.1", "k_sys", "1.1"),
    ("Creep coefficient", "Kriechbeiwert", "0.8", "k_def", "0.8"),
    ("Density, 5 % fractile", "Charakteristische Dichte", "385 kg/m³", "rho_k", "385"),
    ("Average density at 12 % moisture", "Mittlere Rohdichte", "470 ± 20 kg/m³", "rho_mean", "450–490"),
    ("Gross density", "Rohdichte", "470 kg/m³", "rho_mean", "470"),
    ("Young's modulus", "E-Modul", "12000 MPa", "e_0_mean", "12000"),
    ("Number of layers", "Lagenzahl", "3-, 5- or 7-ply", "layer_count", "3, 5, 7"),
    ("Swelling in thickness", "Quellen und Schwinden senkrecht zur Ebene", "0.24 %", "shrinkage_perpendicular", "0.24"),
    ("Moisture movement in plane", "Formänderung in Plattenebene", "0.02 %", "shrinkage_in_plane", "0.02"),
    ("Wood humidity at delivery", "Lieferfeuchte", "12 % +/- 2 %", "moisture", "10–14"),
    ("Use class", "NKL", "1 - 2", "service_classes", "1, 2"),
    ("Fire behaviour", "Brandklasse", "D s2 d0", "reaction_to_fire", "D-s2, d0"),
    ("Fire rating", "Feuerwiderstand", "NPD", "resistance_to_fire", "not assessed"),
    ("Sound reduction", "Schalldämmmaß", "NPD", "airborne_sound", "not assessed"),
    ("Impact noise", "Trittschall", "NPD", "impact_sound", "not assessed"),
    ("Acoustic absorption", "Schallabsorptionsgrad", "NPD", "sound_absorption", "not assessed"),
    ("Diffusion resistance", "Dampfdiffusionswiderstand", "20 to 50", "mu", "20–50"),
    ("Heat conductivity", "Wärmeleitzahl", "0.12 W/mK", "lambda", "0.12"),
    ("Specific thermal capacity", "Wärmespeicherkapazität", "1.6 kJ/kgK", "c_p", "1600"),
    ("Air leakage", "Luftdichtigkeit", "Class 4", "air_permeability", "Class 4"),
    ("Layer count", "Schichtanzahl", "three, five or seven layers", "layer_count", "3, 5, 7"),
    ("Panel depth", "Plattenstärke", "60 to 320 mm", "thickness", "60–320"),
    ("Maximum panel width", "Maximale Breite", "3.5 m", "width", "≤ 3500"),
    ("Overall length", "Elementlänge", "up to 16 m", "length", "≤ 16000"),
    ("Ply thickness", "Lamellenstärke", "20 to 40 mm", "board_thickness", "20–40"),
    ("Thickness of the cross layers", "Dicke der Querlagen", "20 to 30 mm", "cross_board_thickness", "20–30"),
    ("Lamella width", "Brettbreite", "80 to 240 mm", "board_width", "80–240"),
    ("Gap between boards", "Fugenbreite", "max. 4 mm", "gap_width", "≤ 4"),
    ("Aspect ratio of the boards", "Verhältnis Breite zu Dicke", "≥ 4", "width_to_thickness", "≥ 4"),
    ("Adjacent parallel layers", "Faserparallele Lagen", "≤ 2", "parallel_layers", "≤ 2"),
    ("Total thickness of adjacent parallel layers", "Gesamtdicke faserparalleler Lagen", "≤ 90 mm",
     "parallel_thickness", "≤ 90"),
    ("Total thickness of adjacent cross layers", "Gesamtdicke benachbarter Querlagen", "≤ 60 mm",
     "cross_layer_thickness", "≤ 60"),
    ("Panel structure", "Plattenaufbau", "symmetrisch", "symmetry", "symmetric"),
    ("Type of wood", "Holzarten", "Spruce", "species", "spruce"),
    ("Timber grade", "Sortierklasse", "C24", "board_grade", "C24"),
    ("Glue", "Verleimung", "PUR", "adhesive", "PUR"),
]
# fmt: on


@pytest.mark.parametrize(("english", "german", "cell", "key", "value"), EVERYDAY)
def test_everyday_labels_are_read(english, german, cell, key, value):
    assert read(f"{english}\t{cell}") == read(f"{german}\t{cell}") == ({key: value}, [])


@pytest.mark.parametrize(
    "rows",
    [
        "Shear strength of the adhesive\t10 N/mm²",
        "Kleberschubfestigkeit\t10 N/mm²",
        "Mean bending strength\t38 N/mm²",
        "Bending strength\t38 N/mm² (mean)",
        "Bending strength, 95 % fractile\t45 N/mm²",
        "Bending strength across the grain\t12 N/mm²",
        "Bending strength, minor axis\t12 N/mm²",
        "Compressive strength at 45° to the grain f_c,0,k\t12 N/mm²",
        "Bending strength f_c,0,k\t21 N/mm²",
        "Tensile strength across the grain f_t,0,k\t14 N/mm²",
        "Bending strength\tf_c,0,k = 21 N/mm²",
        "Tensile strength\t\n– parallel to the grain f_c,0,k\t21 N/mm²",
        "Rolling shear strength\tsee Annex 3\n– notched members\t0.9 N/mm²",
        "Rolling shear strength\tsee Annex 3\n– bond strength\t2.1 N/mm²",
        "Rolling shear strength\tsee Annex 3\nCharacteristic peel strength\t2.1 N/mm²",
        "Bending strength\tsee Annex 3\npeel strength\t\n– parallel to the grain\t21 N/mm²",
        "Thickness of the cover layer\t20 to 30 mm",
        "Moisture content\t12 %, at most 15 %",
        "Service classes\t1 (dry), 2 (humid)",
        "Service classes\tone and two",
        "Deformation factor\t0.8 (service class 1), 1.0 (service class 2)",
        "Rolling shear strength\t1.4 − t/100 N/mm²",
        "Rolling shear strength\tmin(1.2; 1.4 − tQ/100) · k N/mm²",
        "Rolling shear strength\t1.4 − tQ²/1000 N/mm²",
        "Rolling shear strength\t1.4 − tQ/10 N/mm²",
    ],
)
def test_a_row_that_may_mean_something_else_is_held_back(rows):
    found, findings = read(rows)
    assert found == {}
    assert findings


def test_a_strength_under_the_heading_of_mean_values_is_held_back():
    facts = facts_of(*text("Property\tMean value\nShear modulus\t690 MPa\nBending strength\t38 MPa\n"))
    assert (values(facts), kinds(facts)) == ({"g_mean": "690"}, ["unclear_label"])


@pytest.mark.parametrize(
    "cell", ["12 ± 3 %", "12 % +/- 3 %", "12% +-3%", "(12 ± 3) %", "12 % (+/−3 %)", "12 plus/minus 3 %", "11 % +4/-2 %"]
)
def test_a_tolerance_is_a_range_however_it_is_typed(cell):
    assert read(f"Moisture content\t{cell}")[0] == {"moisture": "9–15"}


@pytest.mark.parametrize(
    "cell",
    ["Service class 1 and service class 2", "SC1, SC2", "class 1 or class 2", "1/2", "I and II", "1 and 2, not 3"],
)
def test_a_list_is_read_to_its_end(cell):
    assert read(f"Service classes\t{cell}")[0] == {"service_classes": "1, 2"}


@pytest.mark.parametrize(
    "rows",
    [
        "Rolling shear strength, Scots pine\t1.7 MPa\nRolling shear strength, other softwood\t1.1 MPa",
        "Rolling shear strength\t\n– for pine\t1.7 MPa\n– softwood other than pine\t1.1 MPa",
        "Rollschubfestigkeit\t\nKiefer\t1,7 MPa\nandere Nadelhölzer\t1,1 MPa",
        "Rolling shear strength\t1.7 MPa (pine)\nRolling shear strength\t1.1 MPa for all other species",
        "Rolling shear strength\t1.7 MPa (pine); 1.1 MPa (other species)",
        "Rolling shear strength\tpine: 1.7 MPa, other species: 1.1 MPa",
        "Property\tPine\tOther softwood\nRolling shear strength\t1.7 MPa\t1.1 MPa",
        "Pine\t\nRolling shear strength\t1.7 MPa\nOther softwood\t\nRolling shear strength\t1.1 MPa",
    ],
)
def test_a_species_is_a_case(rows):
    assert read(rows) == ({"f_r_k perpendicular pine": "1.7", "f_r_k perpendicular other species": "1.1"}, [])


@pytest.mark.parametrize(
    ("cell", "legend", "constants"),
    [
        ("min(1.2; 1.4 − tQ/100) N/mm²", "", (1.4, -0.01, None, 1.2)),
        ("f_R,k = min {1,45 - 0,01·t_q; 1,25} MPa", "", (1.45, -0.01, None, 1.25)),
        ("max(0.7, min(1.2, 1.4 - t/100)) MPa", "t is the thickness of a cross layer in mm.", (1.4, -0.01, 0.7, 1.2)),
        ("1.4 – d/100 ≥ 0.8 MPa, with d the thickness of the cross layer", "", (1.4, -0.01, 0.8, None)),
        (r"$\min \begin{cases} 1.2 \\ 1.4 - \frac{t_q}{100} \end{cases}$ MPa", "", (1.4, -0.01, None, 1.2)),
        (r"$\min\{1.2; 1.4 - t_q/100\}$ MPa", "", (1.4, -0.01, None, 1.2)),
        ("(1.4 − 0.01 tQ) N/mm²", "", (1.4, -0.01, None, None)),
    ],
)
def test_a_formula_is_stored_as_its_constants(cell, legend, constants):
    facts = facts_of(*text(f"{TABLE}Rolling shear strength\t{cell}\n\n{legend}"))
    (row,) = (row for row in facts.properties if row.property == "f_r_k")
    assert (*row.formula, row.value_min, row.value_max) == constants
    assert (row.formula_layer, row.condition, kinds(facts)) == ("cross", None, [])


def test_a_formula_in_a_sentence_is_read():
    found, _ = read(after="The rolling shear strength is min(1.2; 1.4 − tQ/100) N/mm².")
    assert found == {"f_r_k perpendicular": "min(1.2; 1.4 − tQ/100)"}


@pytest.mark.parametrize(
    "legend", ["t is the thickness of the panel.", "t is the total thickness of the cross layers."]
)
def test_a_formula_in_another_thickness_is_held_back(legend):
    assert read("Rolling shear strength\tmin(1.2; 1.4 − t/100) MPa", after=legend) == ({}, ["unclear_formula"])


def test_a_list_of_thicknesses_does_not_make_a_table_one_of_layups():
    assert read("Layer thickness\t20/30/40 mm") == ({"board_thickness": "20, 30, 40"}, [])


UNKNOWN = ["Peel strength", "Characteristic splitting strength", "Parallel hardness", "Mean cleavage", "Abrasion"]
UNKNOWN += ["notch sensitivity", "Charakteristische Spaltfestigkeit", "Rolling friction", "Grain deviation"]


def properties_by_place(table):
    harvest = Harvest()
    read_general_table(table, harvest)
    numeric = [row for row in harvest.facts.properties if PROPERTIES[row.property].bounds]
    return {(row.source.page, row.source.line, row.source.box, row.source.text, row.property) for row in numeric}


def disordered(table, rng):
    """With the rows shuffled between the headings, each with those that read on from it, and some labels unknown."""
    groups = [[[]]]
    for row in table.rows:
        label, *others = filled(row)
        if subordinate(label.text):
            groups[-1][-1].append(row)
        elif others or properties_by_place(replace(table, rows=[row])):
            groups[-1].append([row])
        else:
            groups.append([[row]])
    rows = []
    for heading, *units in groups:
        rng.shuffle(units)
        for first, *followers in filter(None, [heading, *units]):
            rng.shuffle(followers)
            rows += [first, *followers]
    return replace(table, rows=[renamed(row, rng) if rng.random() < 0.3 else row for row in rows], breaks=[])


def renamed(row, rng):
    label = filled(row)[0]
    unknown = replace(label, lines=(Line("– " * bool(BULLET.match(label.text)) + rng.choice(UNKNOWN)),))
    return [unknown if cell is label else cell for cell in row]


@pytest.mark.parametrize("kind", ["text", "retypeset"])
def test_no_value_of_a_real_table_loads_under_another_property(shared, kind):
    tried = 0
    for path in sorted((shared / "assessments" / kind).iterdir()):
        blocks = join_tables(read_document(path.name, path.read_bytes()).blocks)
        for table in (block for block in blocks if hasattr(block, "rows")):
            right = properties_by_place(table)
            for seed in range(25 if len(right) > 3 else 0):
                loaded = properties_by_place(disordered(table, random.Random(seed)))
                known = {place[:-1] for place in right}
                wrong = {fact for fact in loaded - right if fact[:-1] in known}
                assert not wrong, f"{path.name}, seed {seed}"
                tried += len(loaded)
    assert tried > 1000
