"""Phases, needs, one-shots, repair and alternatives in any mix, with extreme and faulty values."""

import re
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

CASES = 25
FAULTY = [
    "nan",
    "-1",
    "1e-300",
    "2",
    '""',
    '"nothing"',
    '"-1 h"',
    '"0 h"',
    '"1e99 h"',
    "[]",
    "[1]",
    "{}",
    "true",
    '"u &"',
]
TIMES = ['"1e-9 h"', '"30 min"', '"10 h"', '"1000 h"', '"20 years"', '"1e12 h"']
RATES = ['"0 FIT"', '"1e-30 /h"', '"5 FIT"', '"1e-4 /h"', '"1e-3 /h"', '"1 /h"', '"1e6 /h"']
STRUCTURES = ["u & v", "u | v", "standby(u, v) & a", "standby(u, v, b, switch_success=0.9)", "parallel(u, v, b, k=2)",
              "u & v | standby(b, n=3, k=2)", "u & b | v & a | u & v", "v & parallel(a, n=3, beta=0.1)"]  # fmt: skip
PHASES = ['"p0"', '"p1"']
CHANCES = re.compile(r"(mission_|steady_|tree_)?((un)?(reliability|availability)|probability|loss(_at_start)?|chance)")


@st.composite
def studies(draw):
    values = {}

    def put(key, choices, always=False):
        if always or draw(st.booleans()):
            values[key] = draw(st.sampled_from(choices))

    phases = draw(st.sampled_from([0, 1, 2, 2, 3]))
    put("mission.times", ['["0 h", "10 h", "1000 h"]', '["1e-9 h", "30 min", "1e12 h"]'], always=True)
    put("mission.target", ['{ reliability = 0.9, at = "10 h" }'])
    for block in "ab":
        put(f"blocks.{block}.rate", RATES, always=True)
        put(f"blocks.{block}.mass", ["1"], always=True)
        put(f"blocks.{block}.off_ratio", ["0", "1"])
        if phases < 2 and draw(st.booleans()):
            put(f"blocks.{block}.mttr", TIMES, always=True)
        elif block == "b" and draw(st.booleans()):
            put("blocks.b.one_shot.success", ["0", "0.9", "1", "1e-320", "0.9999999999999999"], always=True)
            put("blocks.b.one_shot.phase", PHASES[:phases]) if phases else None
    put("configurations.c.structure", [f'"{one}"' for one in STRUCTURES], always=True)
    put("configurations.c.units", ['{ u = "a", v = "b" }', '{ u = "standby(a, b)", v = "b | b" }'], always=True)
    put("configurations.c.off_when.v", ['"u"'])
    for index in range(phases if phases > 1 else 0):
        put(f"configurations.c.needs.p{index}", ['"u"', '"v"', '"u & v"', '"u | v"'])
    put("configurations.outer.structure", ['"standby(c, a)"', '"c | a"'])
    put("alternatives.other.environment", ['"GF"'])
    put("evidence.age", ['"0 h"', *TIMES])
    put("trade.blocks", ['["a", "b"]'], always=True)
    for index in range(phases):
        put(f"{index}.name", [f'"p{index}"'], always=True)
        put(f"{index}.duration", TIMES, always=index < phases - 1)
        put(f"{index}.rate_factor", ["0", "1e-9", "0.5", "400", "1e9"])
        put(f"{index}.off", ['"a"', '["a", "b"]'])
    if draw(st.integers(0, 3)) == 3:
        put(draw(st.sampled_from(list(values))), FAULTY, always=True)
    lines = [f"{key} = {value}" for key, value in values.items() if not key[0].isdigit()]
    for index in range(phases):
        lines += ["[[phases]]", *(f"{key[2:]} = {value}" for key, value in values.items() if key[0] == str(index))]
    return "\n".join(lines)


def chances_in(value, name=""):
    if isinstance(value, dict):
        return [chance for key, inner in value.items() for chance in chances_in(inner, key)]
    if isinstance(value, list):
        return [chance for inner in value for chance in chances_in(inner, name)]
    return [value] if CHANCES.fullmatch(name) and value is not None else []


def at_most(smaller, larger):
    return all(one <= other * (1 + 1e-6) + 1e-30 for one, other in zip(smaller, larger, strict=True))


def assert_sound(cli, folder):
    """Returns whether the study was accepted."""
    documents = {}
    for command in ("evaluate", "fault-tree", "advise", "trade"):
        run = cli(command, folder, "--format", "json")
        assert all(file and line and code != "internal-error" for code, file, line in run.findings)
        assert run.exit_code == (2 if any(one["severity"] == "error" for one in run.json["findings"]) else 0)
        if run.exit_code:
            return False
        assert all(0 <= chance <= 1 for chance in chances_in(run.json))
        documents[command] = run.json["configurations"] if command != "trade" else None
    for name, found in documents["evaluate"].items():
        works, fails = found["reliability"], found["unreliability"]
        assert [one + other for one, other in zip(works, fails, strict=True)] == pytest.approx([1] * len(works))
        assert at_most(*zip(*pairwise(fails), strict=True))
        if phases := list(found.get("phases", {}).values()):
            assert sum(one["loss"] for one in phases) == pytest.approx(phases[-1]["unreliability"], rel=1e-6)
        if (repaired := found.get("repaired")) and repaired["unreliability"]:
            assert at_most(repaired["unavailability"], repaired["unreliability"])
        if (tree := documents["fault-tree"][name])["relation"] != "none":
            assert at_most([tree["probability"]], [tree["tree_probability"]])
    return True


@settings(max_examples=CASES)
@given(studies())
def test_any_mix_gives_probabilities_or_a_finding_with_its_line(study, cli, toml):
    assert_sound(cli, study(toml))


def test_a_phase_that_rounding_would_swallow_is_refused(study, evaluate):
    phases = 'phases = [\n{ name = "long", duration = "1e12 h" },\n{ name = "short", duration = "1e-9 h" },\n]'
    run = evaluate(study(f'blocks.a.rate = "0 FIT"\n{phases}\n'))
    assert (run.exit_code, run.findings) == (2, [("bad-value", "study.toml", 4)])
