import re

import pytest


@pytest.mark.parametrize(
    ("example", "passages"),
    [
        (
            "tp56-in-orbit",
            [
                "“Satellite after the failures” has R = 0.63940 over a further 10 years",
                "Receiver † 2 × 15 years 1.00 262,800 0",
                "Thruster ‡ 3 × 15 years 0.02 7,884 0",
                # As launched: the prediction, the update with and without the failures.
                "Satellite as launched nothing 0.70415 0.84136 0.87756",
                "0.63940 0.87756",
                "Updated, without the failures",
                "Last time for disposal",
                "Weight of the prediction",
            ],
        ),
    ],
)
def test_the_chapters_of_the_examples(root, report_text, example, passages):
    text = report_text(root / "examples" / example)
    assert [passage for passage in passages if passage not in text] == []
    assert not re.findall(r"[a-z]\.[A-Z][a-z]", text)


def test_a_study_without_flight_keys_has_no_such_chapter(study, report_text):
    text = report_text(study('blocks.a.rate = "5 FIT"'))
    assert not re.search("Update in flight|Lifetime laws|second way to fail", text)


def test_a_target_that_only_the_prediction_meets_is_said_to_be_missed(study, report_text, cli):
    # Predicted, R is exp(-0.01). Three failures in 1,000 h raise the rate about 4.6 times.
    folder = study("""mission.target = { reliability = 0.98, at = "10000 h" }
blocks.a.rate = "1000 FIT"
configurations.c.structure = "a"
evidence.blocks.a = { hours = 1000, failures = 3 }""")
    text = report_text(folder)
    assert "which misses the target." in text and "Counted from now, that misses the target of 0.98." in text
    assert re.search(r"Target 0\.98 at .* MISSED", cli("evaluate", folder).out)
