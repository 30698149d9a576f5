"""`partscount parts`."""

from typing import TYPE_CHECKING, Any

import click

from partscount.console.options import basis_keys, format_option

if TYPE_CHECKING:
    from partscount.library.parts import Library, PartClass

_EXAMPLES = """\b
Examples:
  partscount parts tantalum
  partscount parts mos digital --environment SF
  partscount parts --study boards        with that study's handbook and own classes
"""


@click.command(epilog=_EXAMPLES, short_help="Search the library of part classes.")
@click.argument("words", nargs=-1)
@click.option("--study", metavar="STUDY", help="Use this study's handbook, environment and library.")
@format_option()
@basis_keys("handbook", "environment", "quality")
def parts(words: tuple[str, ...], study: str | None, output_format: str, **basis: str | None) -> None:
    """Search the library for the classes that match every word."""
    from dataclasses import replace

    from partscount import api
    from partscount.console.session import print_json, session
    from partscount.library.load import load_library
    from partscount.prediction.block_rates import study_library
    from partscount.study.mission import chosen_basis

    with session(study or ".", output_format) as run:
        library = study_library(api.load_study(study, **basis)) if study else load_library(chosen_basis(basis))
        # FIDES has no classes of its own. These name its parts, and their rates are not its rates.
        library = replace(library, basis=replace(library.basis, handbook=library.basis.edition))
        found = [_described(part, library) for part in library.search(" ".join(words).split())]
        if run.wants_json:
            print_json({"assumptions": library.basis.document(), "parts": found}, [])
        else:
            _show(found, library)


def _described(part: "PartClass", library: "Library") -> dict[str, Any]:
    from partscount.library.parts import UNREAD_PROVENANCE

    environment = library.basis.environment
    levels = library.levels[part.quality_group] if part.quality_group else []
    return {
        **{key: getattr(part, key) for key in ("id", "family", "description", "style", "source", "caution")},
        "lambda_g": part.rates_fpmh.get(environment),
        "evidence": UNREAD_PROVENANCE.get(part.provenance[environment], ""),
        "quality_group": part.quality_group,
        "pi_q": {level.name: level.pi_q for level in levels},
    }


def _show(found: list[dict[str, Any]], library: "Library") -> None:
    from partscount.console.terminal import print_table, say
    from partscount.figures import significant
    from partscount.model.basis import HANDBOOKS

    say(f"{HANDBOOKS[library.basis.edition]}, environment {library.basis.environment}; λG per 10^6 h.")
    if not found:
        say("No class matches. Try fewer or shorter words.")
        return
    rows = [
        (
            part["id"],
            "no rate" if part["lambda_g"] is None else significant(part["lambda_g"]),
            part["evidence"],
            part["quality_group"] or "(included)",
            part["description"],
        )
        for part in found
    ]
    print_table(("Class", "λG", "", "Quality group", "Description"), rows, "<><<<")
    groups = {part["quality_group"]: part["pi_q"] for part in found if part["quality_group"]}
    levels = [(group, ", ".join(f"{name} {pi_q:g}" for name, pi_q in pi.items())) for group, pi in groups.items()]
    if levels:
        print_table(("Quality group", "Levels and πQ"), levels, "<<")


COMMANDS = [parts]
