import json

from benchmarks.trade import chain_study


def test_the_example_report(root, report_text):
    text = report_text(root / "examples/lightest-design")
    assert text.index("3.10 Search for the best redundancy") < text.index("4 Final comments")
    assert "5% common cause: 2 single points, 25 pairs" in text
    assert "Front of the search Target Best design No redundancy" in text
    # Two whole chains and a switch are 4.62 kg.
    assert "a mass of 4.14 kg, at R = 0.98733. That is 0.48 kg less than for “Two chains, 5% common cause”" in text
    assert "Failures are assumed to be independent" not in text
    assert "the search assumes perfect switching and no common cause, which favours its designs" in text


def test_long_lists_are_cut_short_and_counted(study, report_text):
    tables = "".join(f'\n[configurations.c{n}]\nstructure = "parallel(single, n={n})"' for n in range(2, 16))
    chain = " & ".join(f"b{index}" for index in range(40))
    toml = chain_study(40, max_copies=1) + f'\n[configurations.single]\nstructure = "{chain}"' + tables
    text = report_text(study(toml))
    assert "leave out 3 further configurations" in text
    assert "single: 40 single points, no pair" in text
    assert "Others, of lower rank 35" in text
    assert "c2: no single point, 1,600 pairs" in text
    assert "No design meets the target." in text


def test_a_search_that_is_too_long_for_the_report_is_a_warning_in_it(study, report_text):
    toml = f"""[blocks]
a = {{ rate = "1 FIT", mass = 1, wear_out = {{ law = "weibull", scale = "90 years", shape = 3 }} }}
[trade]
blocks = {json.dumps(["a"] * 32)}"""
    text = report_text(study(toml))
    assert "leaves out the search: the trade search would solve 528 standby segments with wear-out" in text
    assert "too-large" in text


def test_users_text_stays_text(study, report_text):
    toml = """[blocks]
a = { rate = "1 FIT", cost = 1, title = "<b>$x$", error_factor = 2 }
[trade]
blocks = ["a"]
minimise = "cost"
[configurations.x]
title = "<i>y"
structure = "a"
"""
    text = report_text(study(toml))
    assert "the chain of <b>$x$ into" in text
    assert "one for <b>$x$ (2)" in text
    assert "<i>y: 1 single point" in text


def test_the_target_of_a_constellation_is_not_drawn_on_one_satellite(study, report_text):
    text = report_text(
        study("""mission.target = { reliability = 0.9, at = "1 year" }
blocks.a = { rate = "1 FIT", mass = 1, error_factor = 2 }
trade.blocks = ["a"]
constellations.c = { satellite = "a", needed = 1, launched = 1 }""")
    )
    assert "of the draws Median" in text and "Median Target" not in text
    assert "applies the target to its own chain, and not to a constellation" in text
