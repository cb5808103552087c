"""The constants of the formula for the in-plane shear strength."""

import re

from cltbase.model.limits import ShearFormula

from ...notation.quantities import DECIMAL, decimal
from ...notation.values import Declared
from ..harvest import Harvest
from .sentence import Sentence

# "D_{net}"
_NET_DEPTH = re.compile(r"D ?(_\{)?net")
_IDLE_SIGN = re.compile(r"[\s(){}\[\]·*×_^]")
# f_v,k = min{3.5; 8·D_net/D; 2.5·(n-1)(a²+b²)/(6·D·b)}, without those signs
_FORMULA = re.compile(rf"min({DECIMAL});({DECIMAL})Dnet/D;(?:({DECIMAL})|fv,tor,k)n[-−–]1a2\+b2/6Db")


def read_shear_formula(sentences: list[Sentence], harvest: Harvest) -> None:
    mentions = [sentence for sentence in sentences if _NET_DEPTH.search(sentence.text)]
    for sentence in mentions:
        if match := _FORMULA.search(_IDLE_SIGN.sub("", sentence.text)):
            for name, constant in zip(ShearFormula.PROPERTIES, match.groups(), strict=True):
                if constant:
                    harvest.add_property(name, Declared(decimal(constant), decimal(constant)), sentence.cite(constant))
            return
    if mentions:
        message = "There seems to be a formula for the in-plane shear strength, but it could not be read."
        harvest.hold("unreadable_formula", message, mentions[0].cite(None), " ".join(ShearFormula.PROPERTIES))
