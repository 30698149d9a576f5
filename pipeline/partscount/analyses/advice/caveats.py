"""What advice and the trade search leave out of a study, as sentences by their names in JSON."""

from partscount.model.inventory import has_needs
from partscount.results.caveats import scope_of, without_repair
from partscount.results.core import CoreResults


def advice_caveats(core: CoreResults) -> dict[str, str]:
    caveats, laws = scope_of(core), core.laws.values()
    if any(law.wear_out for law in laws):
        caveats["wear_out"] = (
            "Shares, margin factors and draws act on constant rates only. A perfect block does not wear out either."
        )
    if any(law.one_shot for law in laws):
        caveats["one_shot"] = (
            "Shares, margin factors and draws leave one-shots as stated. A perfect block's trial never fails."
        )
    if any(result.is_rated_by_phase for result in core.blocks.values()):
        caveats["lines"] = (
            "Lines do not follow the phases: each has the share of its block that it has on the mission's basis."
        )
    return caveats


def trade_caveats(core: CoreResults) -> dict[str, str]:
    caveats = {}
    if any(map(has_needs, core.study.configurations.values())):
        caveats["needs"] = "Every phase needs the whole chain here, whatever a configuration's 'needs' say."
    if sentence := without_repair(core.study):
        caveats["repair"] = sentence
    return caveats
