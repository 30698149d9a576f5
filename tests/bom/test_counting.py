import pytest

HEAD = "Reference;Qty;Value\n"


def test_lists_of_references(bom):
    sizes = {
        "R1-R5,R9": 6,
        "R11 - R13": 3,
        "R21..R24": 4,
        "R31~33": 3,
        "R41–R42 R45": 3,
        "R51 to R53": 3,
        "R61, 62, 65-67": 5,
        "R[71..74]": 4,
        "R81.R82.R83": 3,
        "r91/r92": 2,
        "J1-J1": 1,
        "CM1.1, CM1.2": 2,
        "R?, R?": 2,
        "R105-R103": 3,
        "R110 (hot)": 1,
    }
    run = bom("Reference;Value\n" + "".join(f"{references};1k\n" for references in sizes))
    assert {line["reference"]: line["quantity"] for line in run.json["lines"]} == sizes


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("C1 C2 C3;2;1n", (3, 0, 0, ("quantity-mismatch", 2))),
        ("C1;4;1n", (4, 0, 0, ("quantity-mismatch", 2))),
        ("C1 C2;;1n\nR1;1;1k", (3, 0, 0)),
        ("C1 C2;0;1n\nR1;1;1k", (1, 2, 0)),
        ("J1-3;1;Header", (1, 0, 0)),
        ("U1A;1;LM358\nU1B;1;LM358\nU2A U2B;;LM358", (2, 0, 0)),
        ("U1;1;LM358\nU1A;1;LM393", (2, 0, 0)),
        ("R1A;1;1k\nR1B;1;1k", (2, 0, 0)),
        ("R1;1;1k\nR2;1;1k\nR1;1;2k", (3, 0, 0, ("duplicate-reference", 4))),
        ("R1;1;1k\nC1;1;1n\nR1;1;1k\nC1;1;1n", (2, 0, 0, ("duplicate-reference", 4))),
        (f"R1;1;1k\nR2;1;1k\n{HEAD}R1;1;5k", (3, 0, 0, ("duplicate-reference", 5))),
        ("R1;1;1k\nName;Description\nModem;UHF module", (1, 0, 0, ("skipped-row", 3))),
        ("R1;1;1k;1%\nR2;1;1k", (2, 0, 0, ("shifted-row", 2))),
        ("R1;R2;R3;3;1k\nC1;1;1n", (4, 0, 0, ("shifted-row", 2))),
        ("R1;1;1k\n;;LM358", (1, 0, 0, ("skipped-row", 3))),
        ("R1 R2;two;1k", (2, 0, 0, ("bad-quantity", 2))),
        ("R1;1;1k\n;0.5 m;Hook-up wire", (1, 0, 0)),
    ],
)
def test_quantities_and_references(counts, rows, expected):
    assert counts(HEAD + rows) == expected


@pytest.mark.parametrize("quantity", ["-2", "1.5", "1,000", "1.000", "99999999999999999999999", "1e400"])
def test_a_faulty_quantity_of_a_part_is_an_error(bom, quantity):
    run = bom(f"{HEAD};{quantity};1k resistor\nC1;1;1n")
    assert (run.exit_code, run.findings) == (2, [("bad-quantity", "board.csv", 2)])


def test_long_ranges_are_refused(bom, counts):
    assert counts(f"{HEAD}R1-R10000;;1k") == (10_000, 0, 0)
    assert bom(f"{HEAD}R1-R999999999;;1k").findings == [("range-too-long", "board.csv", 2)]
    assert bom(HEAD + "R1-R10000;;1k\n" * 1001).findings == [("too-large", "board.csv", None)]


def statuses(bom, heading, cells, prefix="R"):
    run = bom(
        f"Reference;{heading};Footprint\n" + "".join(f"{prefix}{n + 1};{cell};0603\n" for n, cell in enumerate(cells))
    )
    return {cell: line["status"] == "fitted" for cell, line in zip(cells, run.json["lines"], strict=True)}


@pytest.mark.parametrize(
    ("heading", "fitted", "not_fitted"),
    [
        (
            "Value",
            ["", "10k", "100 nF", "10/nF", "10uF NP", "TBD", "TMP100NA/3K", "NC7SZ08", "NP0", "1k or DNP"],
            [
                "DNP",
                "dnf",
                "ＤＮＰ",
                "DNI-1k",
                "10k (DNP)",
                "0R/NC",
                "NC",
                "N.M.",
                "NA(10k)",
                "NM1608",
                "No_Pop",
                "1k NF",
                "nicht bestückt",
                "不贴",
            ],
        ),
        ("DNP", ["", "no", "0", "FALSE", "~"], ["DNP", "yes", "X", "1", "Excluded from BOM"]),
        ("Populate", ["", "Y", "x", "1", "Fitted"], ["N", "no", "0", "NP", "Not Fitted", "DNP"]),
        (
            "Notes",
            ["N/A", "nF", "no", "DNP if U3 is used", "Do not solder exposed pad", "Use when R99 is DNP"],
            ["Do not populate", "do not fit this part", "DNP, spare footprint", "NF"],
        ),
        ("Description", ["ADC, 1 LSB DNL", "LDO, stable with no load"], ["RES 1K 0603 DNP"]),
    ],
)
def test_marks(bom, heading, fitted, not_fitted):
    expected = dict.fromkeys(fitted, True) | dict.fromkeys(not_fitted, False)
    assert statuses(bom, heading, list(expected)) == expected


def test_nc_on_a_switch_is_a_contact(bom):
    assert statuses(bom, "Value", ["NC", "SPST/NC", "DNP"], "SW") == {"NC": True, "SPST/NC": True, "DNP": False}


@pytest.mark.parametrize(
    ("row", "unfitted"),
    [
        ("R1-R4;1k;NF(R2 R4)", "R2, R4"),
        ("R1-R4;1k;Fit R1, DNP R2-R3", "R2, R3"),
        ("R1, R2(DNP), R3, R4 DNP;1k;", "R2, R4"),
    ],
)
def test_a_line_fitted_in_part(bom, row, unfitted):
    lines = bom(f"Reference;Value;Notes\n{row}").json["lines"]
    assert [(line["line"], line["status"], line["quantity"]) for line in lines] == [
        (2, "not_fitted", 2),
        (2, "fitted", 2),
    ]
    assert (lines[0]["reference"], lines[0]["rate_fit"]) == (unfitted, 0)


def test_an_unknown_mark_is_fitted_with_a_warning(counts):
    assert counts("Ref;Value;DNP\nR1;1k;maybe") == (1, 0, 0, ("unclear-mark", 2))


def test_parts_under_a_caption(counts):
    assert counts(f"{HEAD}R1 R2;2;1k\nDo not fit:\nC1;1;1n") == (2, 1, 0)
    assert counts(f"{HEAD}R1 R2;2;1k\n\nDNP parts\n{HEAD}R2;1;1k") == (1, 1, 0)
    assert counts(f"DNP\n{HEAD}R1 R2;2;1k") == (2, 0, 0)


def test_references_joined_by_plus_signs(counts):
    assert counts(f"{HEAD}C1+C6+C8 + C9;;1uF") == (4, 0, 0)


def test_the_last_word_of_a_name_may_say_what_the_part_is(bom):
    lines = bom(f"{HEAD}R_LED1;1;x\nLED_USB1;1;x\nSTATUS_LED1;1;x\nC1;1;1n").json["lines"]
    assert [line["family"] for line in lines[:3]] == ["resistor", "opto", "opto"]


@pytest.mark.parametrize(
    "cell", ["R1\u2212R8", "R1\u2011R8", "R1--R8", "R1 -> R8", "С1÷С8", "R1 bis R8", "R[1:8]", "R<1..8>"]
)
def test_other_spellings_of_a_range(counts, cell):
    assert counts(f"Reference;Value\n{cell};10k\nC1;1uF") == (9, 0, 0)


@pytest.mark.parametrize(
    "cell",
    [
        "R1A-R1D",
        "R1a-d",
        "R101-06",
        "R1/2/3",
        "R1 x8",
        "R1, R3, ..., R9",
        "R1, R2...",
        "R1, R2 etc.",
        "R1-R8 except R4",
    ],
)
def test_references_that_are_not_understood_warn_where_they_give_the_count(counts, cell):
    assert counts(f"Reference;Value\n{cell};10k\nC1;1uF")[3:] == (("unclear-quantity", 2),)


def test_a_quantity_in_packs_is_a_doubt(counts):
    assert counts("Description;Qty\nResistor;2 (packs)\nCapacitor;1") == (3, 0, 0, ("unclear-mark", 2))
