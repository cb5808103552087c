"""Sound values of bare panels in sentences."""

from ...notation.sound import RATING, results_in
from ...vocabulary import says
from ..harvest import Harvest
from .sentence import Sentence


def read_sound_values(sentences: list[Sentence], harvest: Harvest) -> None:
    # A table's long cell is a sentence too, and has been read already.
    tabulated = {
        (example.source.page, example.source.line, value)
        for example in harvest.facts.sound_examples
        for value in (example.r_w, example.l_n_w)
    }
    for sentence in sentences:
        text, place = sentence.text, sentence.place
        rating = RATING.search(text)
        results = results_in(text) if rating else {}
        if rating and results and not any((place.page, place.line, value) in tabulated for value in results.values()):
            source = sentence.cite(text[rating.start() :].rpartition("dB")[0] + "dB")
            harvest.add_bare_panel(text, results, says(text, "sound.estimated"), source)
