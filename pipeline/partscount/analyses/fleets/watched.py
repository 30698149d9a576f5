"""What `check` compares of Markov models, constellations and stand-ins."""

from collections.abc import Mapping

import numpy as np

from partscount.analyses.fleets.document import COMPLEMENTS
from partscount.analyses.fleets.figures import ConstellationResult, MarkovResult, StandInResult
from partscount.figures import duration
from partscount.results.watched import Watched
from partscount.study.mission import Mission

_MOST_TIMES = 8
_SHARES_OF_LIFE = np.arange(1, 9) / 8


def fleet_watched(
    markov: Mapping[str, MarkovResult],
    constellations: Mapping[str, ConstellationResult],
    stand_ins: Mapping[str, StandInResult],
    mission: Mission,
) -> list[Watched]:
    watched = []
    for name, model in markov.items():
        long_run = {"MTTF in hours": model.mttf_hours, "steady unavailability": model.steady_unavailability}
        figures = _risks(model, mission) | {key: value for key, value in long_run.items() if value is not None}
        watched.append(Watched("Markov model", name, model.written.path, figures, recent=tuple(long_run)))
    for name, result in constellations.items():
        figures = _inputs(result, mission) if result.is_simulated else _risks(result, mission)
        watched.append(Watched("constellation", name, result.written.path, figures))
    for name, fitted in stand_ins.items():
        # The fit's last digits depend on the machine, and the pair's rate is loosely fixed where it matters little.
        risks = fitted.rates.curve(_SHARES_OF_LIFE[3::4] * fitted.written.at_hours).unreliability.tolist()
        figures = dict(zip(("unreliability halfway", "unreliability at the end"), risks, strict=True))
        watched.append(Watched("stand-in", name, fitted.written.path, figures))
    return watched


def _risks(result: MarkovResult | ConstellationResult, mission: Mission) -> dict[str, float | str]:
    step = -(-len(mission.times_hours) // _MOST_TIMES)
    # An unreliability near 1 hides a change that the reliability shows.
    risks: dict[str, float | str] = {"reliability at the mission time": result.reliability.mission.value}
    for name, measure in result.measures.items():
        pairs = list(zip(mission.times_hours, measure.at_times, strict=True))[::step]
        for hours, figure in [(mission.time_hours, measure.mission), *pairs]:
            risks[f"{COMPLEMENTS[name]} at {duration(hours, mission.hours_per_year, 6)}"] = figure.complement
    return risks


def _inputs(result: ConstellationResult, mission: Mission) -> dict[str, float | str]:
    """All that the true figures depend on. `runs` and `seed` change only the noise. Counts are text, to stay equal."""
    strategy = result.strategy

    def time(hours: float | None) -> str:
        return "none" if hours is None else duration(hours, mission.hours_per_year, 9)

    inputs: dict[str, float | str] = {
        "mission time": time(mission.time_hours),
        **{key: str(getattr(strategy, key)) for key in ("needed", "launched", "keep", "spares")},
        "launch dates": ", ".join(map(time, strategy.launch_dates_hours)) if strategy.is_staggered else "none",
        "chance of a failed launch": 1 - strategy.launch_success,
        "delay": time(strategy.delay_hours),
        "delay stages": str(strategy.delay_stages or "fixed"),
        "life": time(strategy.life_hours),
        "end of renewal": time(strategy.renew_until_hours),
    }
    ages = _SHARES_OF_LIFE * result.model.oldest_hours
    for age, risk in zip(ages.tolist(), result.model.satellite.curve(ages).unreliability.tolist(), strict=True):
        inputs[f"the satellite's unreliability at {duration(age, mission.hours_per_year, 6)}"] = risk
    return inputs
