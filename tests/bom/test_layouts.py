"""One small, invented file for each trait of an exporter."""

# ruff: noqa: E501

import io

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

# Each lists three resistors and a capacitor.
LAYOUTS = {
    "kicad board": '"Id";"Designator";"Package";"Quantity";"Designation";"Supplier and ref";\n1;"R1,R2,R3";"R_0603";3;"10k";;;\n2;"C1";"C_0603";1;"1u";;;',
    "kicad 4": 'Reference, Value, Footprint, Datasheet\n"R1", "1k", "", ""\n"R2", "1k", "", ""\n"R3", "1k", "", ""\n"C1", "1n", "", ""',
    "kicad twice": '"Component Count:","4"\n\n"Individual Components:"\n"Item","Qty","Reference(s)","Value"\n'
    '"","","R1","1k"\n"","","R2","1k"\n"","","R3","1k"\n"","","C1","1n"\n\n"Collated Components:"\n'
    '"Item","Qty","Reference(s)","Value"\n"1","3","R1, R2, R3","1k"\n"2","1","C1","1n"',
    "kibot": "Row,Description,Part,References,Value,Quantity Per PCB,Build Quantity\n1,Resistor,R,R1 R2 R3,1k,3,30\n"
    "2,Capacitor,C,C1,1n,1,10\n\nProject info:\nSchematic:,demo\nComponent Count:,4 (4 SMD/ 0 THT)\nNumber of PCBs:,10",
    "footer under quantity": 'Ref,Qty,Value\n"R1,R2,R3",3,1k\nC1,1,1n\nTotal,4,\n,4,\nR1 is matched to R2,,',
    "eagle by value": "Partlist exported from a.sch\n\nQty Value Device     Package Parts\n3   1k    R-EU_R0603 R0603   R1, R2, R3\n1         C-EUC0603  C0603   C1",
    "eagle board": "Partlist\n\nPart  Value  Package Library Position (mm) Orientation\n\nR1    1k     R0603   rcl     (1 2)         R90\n"
    "R2    1k     R0603   rcl     (1 4)         R0\n+5V   1k     R0603   rcl     (1 6)         MR90\nC1    1n     C0603   rcl     (1 8)         R0",
    "orcad": "Demo  Revised: May 4\nBill Of Materials\tPage1\n\nItem\tQuantity\tReference\tPart\n_______________\n\n1\t3\tR1,\t1k\n\t\tR2,\t\n"
    "\fBill Of Materials\tPage2\nItem\tQuantity\tReference\tPart\n\t\tR3\t\n2\t1\tC1\t1n",
    "orcad repeating": "Item\tQuantity\tReference\tPart\n1\t3\tR1\t1k\n\t\tR2\t1k\n\t\tR3\t1k\n2\t1\tC1\t1n",
    "easyeda pro": "No.,Quantity,Comment,Designator,Footprint,Supplier Part\n1,3,1kΩ,\"R1,R2,R3\",R0603,C21190\n2,1,1nF,C1,C0603,C1588",
    "spare fields": "ref;value;Field1;Field2;Field3;Field4\nR1;1k\nR2;1k\nR3;1k\nC1;1n;Acme",
    "ruled with bars": "Part | Value | Device\n--|---|--\nR1 | 1k | R\nR2 | 1k | R\nR3 | 1k | R\nC1 | 1n | C",
    "jlc": 'Comment,Designator,Footprint,LCSC Part #\n1k,"R1-R3",0603,C21190\n1n,C1,0603,C1588',
    "two sides": "Comment,Top Designator,Bottom Designator,Qty\n1k,R1 R2,R3,3\n1n,,C1,1",
    "cart": "Index,Quantity,Part Number,Description,Customer Reference,Unit Price\n1,3,X-1-ND,RES 1K OHM 0603,,0.1\n2,1,X-2-ND,CAP CER 1NF,,0.1\n,,,,Subtotal,0.4",
    "german": "Anzahl;Bauteile;Wert;Gehäuse\n3 Stk;R1, R2, R3;4,7k;0603\n1;C1;2,2µF;0603",
    "french": "Référence;Quantité;Désignation\nCRCW06031K00FKEA;3;Résistance 1k\nGRM188R71H102KA01D;1;Condensateur 1nF",
    "chinese": "序号,名称,位号,数量\n1,贴片电阻,R1、R2、R3,3\n2,贴片电容,C1,1",
    "russian": "Обозначение;Наименование;Кол.\nR1...R3;Резистор 1 кОм;3\nC1;Конденсатор 1 нФ;1",
    "markdown": "| Ref | Qty | Value |\n|---|---|---|\n| R1-R3 | 3 | 1k |\n| C1 | 1 | 1n |",
    "slip": "Part Name,Quality\n1k resistor,3\n1nF capacitor,1",
    "price": "Reference,Qty,Value,Rate\nR1-R3,3,1k,0.25\nC1,1,1n,1.50",
}  # fmt: skip
NETLIST = """<?xml version="1.0" encoding="UTF-8"?>
<export version="E"><components>
<comp ref="U1"><value>X</value><fields><field name="MPN">PC817C</field></fields></comp>
<comp ref="R1"><value>1k</value><property name="dnp"/></comp>
<comp ref="R2"><value>1k</value><property name="exclude_from_bom"/></comp>
<comp ref="H1"><value>MountingHole</value><property name="exclude_from_bom"/></comp>
<comp ref="D1"><value>Red</value><libsource lib="Device" part="LED"/></comp>
</components><libparts><libpart lib="Device" part="R"><fields><field name="Value">R</field></fields></libpart></libparts>
</export>"""


def workbook(**sheets):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        for name, text in sheets.items():
            sheet = book.add_worksheet(name)
            for index, row in enumerate(text.split("\n")):
                sheet.write_row(index + 1, 1, [int(cell) if cell.isdigit() else cell for cell in row.split(";")])
    return stream.getvalue()


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(bom, layout):
    run = bom(LAYOUTS[layout])
    assert (run.findings, run.json["summary"]["families"]) == ([], {"resistor": 3, "capacitor": 1})


@pytest.mark.parametrize("heading", ["", "Aaa;Bbb;Ccc\n"])
def test_columns_are_recognised_from_their_cells(counts, heading):
    *totals, (code, _) = counts(f"{heading}1k;R1,R2;2\n1n;C1;1\nLM358;U1;1\n")
    assert (totals, code) == ([4, 0, 0], "guessed-columns")


def test_the_study_names_the_columns(study, evaluate):
    files = {"a.csv": "Wat;Hoeveel;Weg\nResistor;5;\nCapacitor;2;yes\n"}
    assert evaluate(study(None, files)).findings == [("missing-column", "a.csv", None)]
    folder = study('[blocks.a]\ncolumns = { description = "Wat", quantity = "hoeveel", not_fitted = "Weg" }')
    assert evaluate(folder).json["blocks"]["a"]["parts"] == 5
    assert evaluate(study('[blocks.a]\ncolumns = { quantity = "Hoeveel", value = "Wit" }')).exit_code == 2


@pytest.mark.parametrize("text", [NETLIST, NETLIST.replace("\n", "")])
def test_kicad_xml(bom, text):
    summary = bom(text, name="board.xml").json["summary"]
    assert (summary["families"], summary["not_fitted"], summary["non_electrical"]) == ({"opto": 2}, 2, 1)


def test_xml_faults(bom):
    assert bom(NETLIST[:130], name="a.xml").findings == [("bad-xml", "a.xml", 3)]
    entity = '<!DOCTYPE export [<!ENTITY a "R1">]><export><components><comp ref="&a;"/></components></export>'
    assert bom(entity, name="a.xml").findings == [("bad-xml", "a.xml", None)]
    assert bom("<html><table></table></html>", name="a.xls").findings == [("unreadable-file", "a.xls", None)]


def test_sheets(bom, counts):
    main, other = "Ref;Qty;Value\nR1 R2;2;1k", "Ref;Qty;Value\nC1;1;1n"
    assert counts(workbook(Cover="Board;rev 2", Parts=main), name="a.xlsx") == (2, 0, 0)
    assert bom(workbook(Parts=main), name="a.xlsx").json["lines"][0]["line"] == 3
    assert counts(workbook(BoM=main, DNF=other), name="a.xlsx") == (2, 1, 0)
    assert counts(workbook(BoM=main, Costs=main), name="a.xlsx") == (2, 0, 0, ("ignored-sheet", None))
    assert bom(workbook(A=main, B=other), name="a.xlsx").findings == [("ambiguous-sheet", "a.xlsx", None)]
    assert counts(workbook(A=main, B=other), "--sheet", "b", name="a.xlsx") == (1, 0, 0)
    assert bom(workbook(A=main), "--sheet", "C", name="a.xlsx").findings == [("unknown-sheet", "a.xlsx", None)]


@pytest.mark.parametrize(
    ("text", "code"), [("", "empty-file"), ("Ref,Qty,Value\n", "empty-bom"), ("time\n5\n6\n", "missing-column")]
)
def test_a_file_with_no_parts_is_an_error(bom, text, code):
    run = bom(text)
    assert (run.exit_code, run.findings[0][0]) == (2, code)


CELLS = ["", "R1", "R1-R3", "U1A", "U1B", "R2,", "R?", "2", "0", "-1", "DNP", "NF(R1)", "10k", "Total:", "Qty", "Ref", "part", "resistor.rm", "("]  # fmt: skip


@settings(max_examples=60)
@given(
    st.lists(st.sampled_from(["Ref", "Qty", "Value", "DNP", "Part", "Notes", "Quality", ""]), max_size=4),
    st.lists(st.lists(st.sampled_from(CELLS) | st.text(max_size=4), max_size=4), max_size=5),
)
def test_any_table_gives_totals_that_add_up_or_a_finding(bom, heading, rows):
    run = bom("\n".join(";".join(row) for row in [heading, *rows]))
    if run.exit_code:
        assert run.exit_code == 2 and run.findings
    else:
        listed = sum(run.json["summary"][key] for key in ("fitted_parts", "not_fitted", "non_electrical"))
        assert listed == sum(line["quantity"] for line in run.json["lines"])


def test_a_column_of_circuit_names_is_no_description(bom):
    lines = bom("Ref,Block,Value,Qty\nR1,2 Buck converter,10k,1\nR2,3 Level shifter,1k,1").json["lines"]
    assert [line["family"] for line in lines] == ["resistor", "resistor"]


def test_item_numbers_need_not_start_at_one(counts):
    assert counts("Item,Quantity,Reference,Part\n7,1,R1,1k\n2,1,R2,NC\n3,1,C1,1n") == (2, 1, 0)
