"""Whatever is written, the readers give a result or a finding."""

import json
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from partscount.findings import BadValueError
from partscount.model.structure import BlockCopy, to_text
from partscount.quantities import parse_rate, parse_time
from partscount.study.structure_text import parse_structure

NUMBERS = st.one_of(st.floats().map(repr), st.integers().map(str), st.text("0123456789.,eE+-", max_size=12))
UNITS = st.sampled_from(["FIT", "FPMH", "/h", "/year", "h", "years", "months", "", "/", "per day", "kg"])
TOKENS = ["series(", "parallel(", "standby(", "cross_strap(", "(", ")", ")", ",", ",", "&", "|", "a", "a", "b",
          "n=2", "n=0", "k=2", "failed=1", "beta=0.1", "switch_success=.5", "via=", "=", "1e999",
          "\n", "#", "é"]  # fmt: skip
RATES = st.sampled_from(["0 FIT", "1e-30 /h", "1e-12 /h", "3 FIT", "1 /h", "1e6 /h"])
TIMES = st.sampled_from(["1e-9 h", "1 h", "10 years", "1e12 h"])
WEAR = st.one_of(
    st.builds('{{ law = "weibull", scale = "{}", shape = {} }}'.format, TIMES, st.sampled_from([0.3, 1, 4, 200])),
    st.builds('{{ law = "normal", mean = "{}", deviation = "{}" }}'.format, TIMES, TIMES),
    st.builds('{{ law = "lognormal", median = "{}", sigma = {} }}'.format, TIMES, st.sampled_from([0.01, 1, 5])),
)
STRUCTURES = st.sampled_from(
    ["a & b", "a | b", "parallel(a, n=50, k=20) & b", "standby(a, n=4, k=2) & b", "standby(a, b)", "standby(a, b) | a",
     "standby(a | b, n=2, switch_success=0)", "parallel(a, b, a & b, k=2)"]
)  # fmt: skip
VALUES = st.recursive(
    st.sampled_from(['"5 FIT"', '"2 years"', '"a"', '""', "0", "-1", "0.5", "nan", "inf", "true", "1986-01-01"]),
    lambda inner: (
        st.lists(inner, max_size=2).map(lambda items: f"[{', '.join(items)}]") | inner.map("{{ a = {} }}".format)
    ),
    max_leaves=3,
)


@settings(max_examples=300)
@given(st.one_of(st.text(), st.builds("{} {}".format, NUMBERS, UNITS)), st.sampled_from([parse_rate, parse_time]))
def test_a_quantity_is_finite_or_refused(text, parse):
    try:
        assert 0 <= parse(text) < math.inf
    except BadValueError as fault:
        assert fault.hint


@settings(max_examples=500)
@given(st.one_of(st.text(), st.lists(st.sampled_from(TOKENS), max_size=12).map(" ".join)))
def test_a_structure_reads_back_as_itself_or_is_refused(text):
    try:
        structure = parse_structure(text, BlockCopy)
    except BadValueError as fault:
        assert fault.code in ("bad-structure", "too-large")
    else:
        assert parse_structure(to_text(structure), BlockCopy) == structure


@pytest.fixture(scope="module")
def key_paths(cli):
    schema = json.loads(cli("schema").out)

    def paths(described, prefix):
        described = schema["$defs"][described["$ref"].rpartition("/")[2]] if "$ref" in described else described
        inner = dict(described.get("properties", {}))
        inner |= (
            {"a": described["additionalProperties"]} if isinstance(described.get("additionalProperties"), dict) else {}
        )
        return [path for key, value in inner.items() for path in (prefix + key, *paths(value, f"{prefix}{key}."))]

    return paths(schema, "")


@settings(max_examples=250)
@given(data=st.data())
def test_any_value_under_any_key(study, evaluate, key_paths, data):
    entries = data.draw(st.dictionaries(st.sampled_from(key_paths), VALUES, min_size=1, max_size=3))
    run = evaluate(
        study("\n".join(f"{key} = {value}" for key, value in {"blocks.a.rate": '"5 FIT"', **entries}.items()))
    )
    assert run.exit_code == (2 if any(finding["severity"] == "error" for finding in run.json["findings"]) else 0)


@settings(max_examples=40)
@given(RATES, RATES, TIMES, STRUCTURES, st.none() | WEAR, st.sampled_from([0, 0.1, 1]))
def test_extreme_rates_and_times_give_probabilities(study, evaluate, first, second, time, structure, wear, off_ratio):
    lines = [f'mission = {{ times = ["0 h", "{time}"], off_ratio = {off_ratio} }}', f'blocks.a.rate = "{first}"']
    lines += [f'blocks.b.rate = "{second}"', f'configurations.c.structure = "{structure}"']
    run = evaluate(study("\n".join(lines + ([f"blocks.b.wear_out = {wear}"] if wear else []))))
    if run.exit_code:
        assert wear and run.findings == [("too-large", "study.toml", 4)]
        return
    result = run.json["configurations"]["c"]
    assert (result["reliability"][0], result["unreliability"][0]) == (1, 0)
    assert result["reliability"][1] + result["unreliability"][1] == pytest.approx(1, abs=1e-8)
    # R never rises, so the area under it is at least t R(t).
    assert (
        result["mttf_hours"] is None
        or result["mttf_hours"] >= 0.999999 * run.json["times_hours"][1] * result["reliability"][1]
    )
