"""What can be asked without SQL: for each subject, its table, and its fields by plain names and units."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from cltbase.model.facts import ACTIONS, CHARRING_KINDS, DISTANCE_WORDS, MATERIALS
from cltbase.model.registry import PROPERTIES
from cltbase.model.tables import ELEMENTS, FACES, FASTENERS


@dataclass(frozen=True)
class Field:
    """A column of an answer. A number has a `unit`, which may be empty. `choices` puts stored keys into words."""

    name: str
    label: str
    unit: str | None = None
    choices: Mapping[str, str] = field(default_factory=dict)
    formula: str | None = None

    @property
    def sql(self) -> str:
        return self.formula or self.name

    @property
    def title(self) -> str:
        return f"{self.label}, {self.unit}" if self.unit else self.label


@dataclass(frozen=True)
class Subject:
    """`usual` names the fields that get a condition at first. `caveat` says what the table cannot tell."""

    title: str
    table: str
    fields: tuple[Field, ...]
    usual: tuple[str, ...]
    caveat: str


def _as_they_are(*keys: str) -> dict[str, str]:
    return {key: key.replace("_", " ") for key in keys}


def _joined(numbers: str) -> str:
    """ "40-20-40", where the list would show as [40.0, 20.0, 40.0]."""
    return f"regexp_replace(array_to_string({numbers}, '-'), '\\.0\\b', '', 'g')"


def _distance(term: str) -> str:
    return f"greatest(minimum, base + {term})"


PRODUCT = Field("product", "Product", formula="coalesce(trade_name, product_id)")
ISSUE = Field("issue", "Issue", formula="number || ' of ' || issued")
PROVENANCE = (Field("note", "Note"), Field("entered", "Entered"), Field("correction", "Corrected"))
_PLACE = "source_table, 'page ' || source_page, 'line ' || source_line"
SOURCE = Field("source", "Source", formula=f"concat_ws(', ', document_id, {_PLACE})")
# An imported row stands in a user's list, and not in the assessment.
SOURCE_OR_LIST = Field(
    "source", "Source", formula=f"concat_ws(', ', if(origin = 'imported', 'imported', document_id), {_PLACE})"
)

SUBJECTS = {
    "layups": Subject(
        "Lay-ups",
        "layups",
        (
            Field("designation", "Designation"),
            Field("layers", "Layers in mm", formula=_joined("layers_mm")),
            Field("thickness_mm", "Thickness", "mm"),
            Field("layer_count", "Number of layers", ""),
            Field("f_v_k", "In-plane shear strength", "N/mm²"),
            Field("board_widths", "Least board widths for it in mm", formula=_joined("board_widths_mm")),
            Field("orientations", "Directions (L along, T across)"),
            Field("directions_inferred", "Directions inferred", formula="if(inferred, 'yes', NULL)"),
            Field("cover_direction", "Covers along the", choices=_as_they_are("length", "width")),
        ),
        ("thickness_mm",),
        "Only listed and imported lay-ups are here; Select also tries those that an assessment permits.",
    ),
    "properties": Subject(
        "Properties",
        "properties",
        (
            Field("property", "Property", choices={name: spec.label for name, spec in PROPERTIES.items()}),
            Field("action", "Load", choices=ACTIONS),
            Field("strength_class", "Strength class"),
            Field("condition", "Case"),
            Field("value_min", "Value or lower end", ""),
            Field("value_max", "Value or upper end", ""),
            Field("unit", "Unit"),
            Field("text", "In words"),
            Field("status", "State", choices=_as_they_are("declared", "not_assessed", "by_reference")),
        ),
        ("property",),
        "A value is in its row's unit. One that is given by reference to a standard has no number here: see Compare.",
    ),
    "charring": Subject(
        "Charring rates",
        "charring_rates",
        (
            Field("rate_mm_min", "Charring rate", "mm/min"),
            Field("element", "Element", choices={"floor": "floor or roof", "wall": "wall", "any": "any"}),
            Field("material", "Material", choices=MATERIALS),
            Field("kind", "Kind of rate", choices=CHARRING_KINDS, formula="charring_rates.kind"),
            Field("scope", "Member", choices={"global": "usual", "local": "narrow"}),
            Field("condition", "Case"),
        ),
        ("rate_mm_min",),
        "The rates are of different kinds; Compare charts the char depths that follow from them.",
    ),
    "sound": Subject(
        "Sound",
        "sound_examples",
        (
            Field(
                "build_up",
                "Build-up",
                formula="coalesce(code, description) || if(origin = 'imported', ' (your own)', '')",
            ),
            Field("element", "Element", choices=_as_they_are(*ELEMENTS)),
            Field("clt_thickness_mm", "CLT thickness", "mm"),
            Field("leaves", "CLT leaves", ""),
            Field("r_w", "Airborne sound Rw", "dB"),
            Field("r_w_c_tr", "With traffic noise Rw + Ctr", "dB", formula="r_w + c_tr"),
            Field("l_n_w", "Impact sound Ln,w", "dB"),
            Field("basis", "Basis", choices=_as_they_are("tested", "estimated"), formula="sound_examples.basis"),
        ),
        ("element", "r_w"),
        "The Sound page shows each build-up's layers.",
    ),
    "spacings": Subject(
        "Spacings",
        "spacings",
        (
            Field("fastener", "Fastener", choices=_as_they_are(*FASTENERS)),
            Field("face", "Face", choices=_as_they_are(*FACES)),
            Field("distance", "Distance", choices=DISTANCE_WORDS),
            Field("along", "Force along the grain", "diameters", formula=_distance("cos_factor")),
            Field("across", "Force across the grain", "diameters", formula=_distance("sin_factor")),
        ),
        ("fastener", "face"),
        "The Fasteners page has other angles, the least sizes, and the distances that are given by reference.",
    ),
}
