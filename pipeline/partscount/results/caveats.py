"""What figures leave out of a study, in sentences that every output shares. Each is blank where it does not apply."""

from partscount.findings import InputError
from partscount.results.core import CoreResults
from partscount.results.revised import has_revised_rates
from partscount.study.load import Study


def scope_of(core: CoreResults) -> dict[str, str]:
    """For a command that looks at the predicted configurations alone: those that apply, by their names in JSON."""
    study = core.study
    sentences = {"models": not_the_answer(study), "repair": without_repair(study), "evidence": _as_predicted(core)}
    return {name: sentence for name, sentence in sentences.items() if sentence}


def without_repair(study: Study) -> str:
    if not any(block.keys.mttr_hours for block in study.blocks.values()):
        return ""
    return "These figures are without repair: they leave out every 'mttr'."


def not_the_answer(study: Study) -> str:
    if study.asks_for_configurations or not study.configurations:
        return ""
    return "These default configurations are not the study's answer: it states none, and has models of its own."


def nominal_rates(study: Study) -> str:
    if not study.phases:
        return ""
    return "A block's rate and MTBF are nominal: on the mission's basis, and without any phase's factor."


def _as_predicted(core: CoreResults) -> str:
    try:
        is_revised = has_revised_rates(core)
    except InputError:
        # Faulty evidence is for the commands that use it to report.
        is_revised = True
    return "These figures use the predicted rates, and not those updated by evidence." if is_revised else ""
