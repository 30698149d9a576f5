"""One BOM in the terminal."""

from partscount.cli.show_results import show_basis
from partscount.cli.terminal import print_table, say
from partscount.figures import counted, significant
from partscount.prediction.rated_bom import RatedBom
from partscount.study.mission import Mission


def show_bom(bom: RatedBom, mission: Mission) -> None:
    say(bom.file, bold=True)
    show_basis(mission)
    rows = [
        (
            str(line["line"]),
            line["part"] or line["description"],
            str(line["quantity"]),
            line["quality"],
            "included" if line["pi_q"] is None else significant(line["pi_q"]),
            significant(line["lambda_g"]),
            significant(line["rate_fit"]),
            line["source"] + (f" ({line['evidence']})" if line["evidence"] else ""),
        )
        for line in bom.lines.iter_rows(named=True)
    ]
    print_table(("Line", "Class", "N", "Quality", "πQ", "λG (FPMH)", "FIT", "Source"), rows, "><><>>><")
    say()
    say(f"{counted(bom.summary.fitted_parts, 'fitted part')}: {significant(bom.rate_fit, 7)} FIT", bold=True)
