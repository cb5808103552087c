"""Sound examples with their layers: build-ups."""

import math
from dataclasses import dataclass

from cltbase.model.facts import is_imported, key_of, show
from cltbase.model.records import Facts, SoundExample, SoundLayer


@dataclass(frozen=True)
class BuildUp:
    """A sound example with its layers."""

    example: SoundExample
    layers: tuple[SoundLayer, ...]

    @property
    def name(self) -> str:
        return key_of(self.example)

    @property
    def is_users(self) -> bool:
        return is_imported(self.example)

    @property
    def layers_text(self) -> str | None:
        texts = [f"{show(x.thickness_mm)} mm {x.material}" if x.thickness_mm else x.material for x in self.layers]
        return "; ".join(texts) or (self.example.description if self.is_users else None)

    @property
    def levels(self) -> dict[str, float]:
        """The sound values that it has, by the name of their target."""
        r_w, c_tr = self.example.r_w, self.example.c_tr
        found = {"rw": r_w, "rw_ctr": None if r_w is None or c_tr is None else r_w + c_tr, "lnw": self.example.l_n_w}
        return {name: level for name, level in found.items() if level is not None}

    @property
    def added_kg_m2(self) -> float:
        """The known weight of the layers other than the panel."""
        return self.example.weight_kg_m2 or round(
            sum(_weight_kg_m2(layer) for layer in self.layers if not layer.is_clt), 1
        )

    @property
    def total_thickness_mm(self) -> float:
        return sum(layer.thickness_mm or 0 for layer in self.layers) or self.example.clt_thickness_mm

    def shortfall(self, wanted: dict[str, float]) -> float:
        """By how many dB it misses the worst of the targets. A value that it lacks meets no target."""
        if not wanted.keys() <= (levels := self.levels).keys():
            return math.inf
        return max([0, *((levels[name] - dB) * (1 if name == "lnw" else -1) for name, dB in wanted.items())])


def _weight_kg_m2(layer: SoundLayer) -> float:
    """A layer may have been stored without its weight, or its thickness or density corrected since."""
    stored = layer.weight_kg_m2 or 0
    if not (layer.thickness_mm and layer.density) or (layer.weight_kg_m2 is not None and not layer.correction):
        return stored
    # The quick commands cannot afford to load the vocabulary for every layer.
    from cltbase.pipeline.vocabulary import says

    # Battens and studs fill a small and unstated share of their layer.
    return stored if says(layer.material, "sound.framing") else max(stored, layer.thickness_mm * layer.density / 1000)


def build_ups(facts: Facts) -> list[BuildUp]:
    layers: dict[str, list[SoundLayer]] = {}
    for layer in sorted(facts.sound_layers, key=lambda row: row.position):
        layers.setdefault(layer.example, []).append(layer)
    return [BuildUp(example, tuple(layers.get(key_of(example), ()))) for example in facts.sound_examples]
