"""What every command that prints figures says about them: their basis, and the parts that they leave out."""

from collections.abc import Mapping

from partscount import figures
from partscount.console.terminal import say
from partscount.results.core import CoreResults
from partscount.study.mission import Mission


def show_basis(mission: Mission) -> None:
    say(f"{mission.basis}.")
    if mission.defaulted:
        flags = ", ".join(f"--{key}" for key in mission.defaulted)
        say(f"Assumed by default: {', '.join(mission.defaulted)}. Set them in [mission], or with {flags}.")


def show_bases(results: CoreResults) -> None:
    """The mission's, and those of the blocks that differ from it. Nothing if no block has a BOM."""
    if results.library:
        show_basis(results.study.mission)
    for name, basis in results.bases_apart.items():
        say(f"Block {name}: {basis}.")


def show_caveats(caveats: Mapping[str, str]) -> None:
    for sentence in caveats.values():
        say(sentence)


def show_unrated(results: CoreResults) -> None:
    if results.unrated_parts:
        say()
        say(f"These figures leave out {figures.counted(results.unrated_parts, 'unrated part')}.", bold=True)
