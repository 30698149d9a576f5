"""The JSON of `partscount advise` and `partscount trade`."""

from dataclasses import asdict
from typing import Any

from partscount.analyses.advice.caveats import advice_caveats, trade_caveats
from partscount.analyses.advice.costly_lines import CostlyLine
from partscount.analyses.advice.evaluate import Advice, ConfigurationAdvice
from partscount.analyses.advice.keys import MEASURE_FIELDS, AdviceInputs
from partscount.analyses.advice.maths.cut_sets import CutSet
from partscount.analyses.advice.maths.event_importance import EventImportance
from partscount.analyses.advice.maths.importance import Outcome
from partscount.analyses.advice.trade import Design, TradeResult, amount_of
from partscount.analyses.advice.uncertainty import Bands
from partscount.results.core import CoreResults
from partscount.results.document import mission_document


def advice_document(core: CoreResults, advice: Advice) -> dict[str, Any]:
    seed = core.study.inputs.of(AdviceInputs).uncertainty.seed
    return {
        **mission_document(core),
        "caveats": advice_caveats(core),
        "times_hours": advice.band_times_hours,
        "configurations": {name: _configuration(one, seed) for name, one in advice.configurations.items()},
        "omitted": [asdict(omission) for omission in advice.omissions],
    }


def trade_document(core: CoreResults, trade: TradeResult) -> dict[str, Any]:
    def entry(design: Design) -> dict[str, Any]:
        return {
            "structure": design.structure,
            "reliability": design.reliability,
            "unreliability": design.unreliability,
            **{measure: amount_of(design.budget, measure) for measure in MEASURE_FIELDS},
            "meets_target": design.meets_target,
        }

    def designs(found: TradeResult) -> dict[str, Any]:
        return {
            "best": found.best and entry(found.best),
            "nearest": found.nearest and entry(found.nearest),
            "front": [entry(design) for design in found.front],
        }

    return {
        **mission_document(core),
        "caveats": trade_caveats(core),
        "minimise": trade.search.minimise,
        **designs(trade),
        "updated": trade.updated and designs(trade.updated),
    }


def _configuration(advice: ConfigurationAdvice, seed: int) -> dict[str, Any]:
    pairs, higher = advice.cut_sets.pairs, advice.higher
    likeliest = higher.likeliest if higher else ()
    importance = advice.importance and {
        one.block: {
            "copies": advice.copies[one.block],
            "sensitivity": one.sensitivity,
            "share": one.share,
            "if_perfect": _outcome(one.if_perfect),
        }
        for one in advice.importance
    }
    return {
        "mission_reliability": advice.result.mission_reliability,
        "mission_unreliability": advice.result.mission_unreliability,
        "meets_target": advice.result.meets_target,
        "single_points": [_cut_set(one) for one in advice.cut_sets.singles],
        "cut_sets": None if pairs is None and not higher else [_cut_set(one) for one in (*(pairs or ()), *likeliest)],
        "cut_set_counts": higher and {str(order): count for order, count in higher.counts.items()},
        "structure_only": advice.is_of_structure_only,
        "importance": importance,
        "events": advice.events and {one.name: _event(one) for one in advice.events.events},
        "events_take_spares_as_on": advice.events and advice.events.is_bound,
        "lines": advice.lines and [_line(one) for one in advice.lines],
        "margin_factor": advice.margin_factor,
        "uncertainty": advice.bands and _bands(advice.bands, seed),
    }


def _cut_set(cut_set: CutSet) -> dict[str, Any]:
    return {
        "causes": [{"kind": cause.kind, "name": cause.name or None} for cause in cut_set.causes],
        "count": cut_set.count,
        "chance": cut_set.chance,
        "places": cut_set.places,
        "more_places": cut_set.has_more_places,
    }


def _event(one: EventImportance) -> dict[str, Any]:
    fields = ("probability", "birnbaum", "fussell_vesely", "risk_achievement_worth", "risk_reduction_worth")
    return {"kind": one.event.kind, "block": one.event.block, **{field: getattr(one, field) for field in fields}}


def _outcome(outcome: Outcome) -> dict[str, float]:
    return {"reliability": outcome.reliability, "unreliability": outcome.unreliability, "gain": outcome.gain}


def _line(costly: CostlyLine) -> dict[str, Any]:
    line, level = costly.line, costly.line.next_level
    fields = ("block", "file", "line", "description", "quantity", "quality", "pi_q", "rate_fit")
    upgrade = level and costly.upgraded and {"quality": level.name, "pi_q": level.pi_q, **_outcome(costly.upgraded)}
    return {**{field: getattr(line, field) for field in fields}, "share": costly.share, "next_level": upgrade}


def _bands(bands: Bands, seed: int) -> dict[str, Any]:
    return {
        "draws": bands.draws,
        "seed": seed,
        "p5": asdict(bands.low),
        "p50": asdict(bands.median),
        "p95": asdict(bands.high),
        "target_share": bands.target_share,
        "standard_error": bands.standard_error,
    }
