"""What the core asks of an analysis: a subject that a study may have beside its blocks and configurations."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeVar

if TYPE_CHECKING:
    from click import Command

    from partscount.findings import Finding
    from partscount.prediction.fair_rates import FairRates
    from partscount.results.core import ConfigurationResult, CoreResults
    from partscount.results.evaluate import Results
    from partscount.results.review import Review
    from partscount.results.watched import Watched
    from partscount.study.context import Context, Supply
    from partscount.study.fields import Keys

_Kind = TypeVar("_Kind")


class ByAnalysis(dict[str, Any]):
    """What each analysis made at one stage, under its name."""

    def of(self, kind: type[_Kind]) -> _Kind:
        """The entry of that type, which is how an analysis finds its own."""
        return next(entry for entry in self.values() if isinstance(entry, kind))


class Worksheet(NamedTuple):
    """A sheet of the workbook. `widths` has each heading and its column's width; `notes` stand above them."""

    name: str
    widths: dict[str, int]
    rows: Iterable[Iterable[object]]
    notes: Sequence[str] = ()


class Violation(NamedTuple):
    """A limit that a line of a block breaks. `remedy` is a sentence that says what to do."""

    code: str
    block: str
    file: str
    line: int | None
    message: str
    remedy: str


class Spread(NamedTuple):
    """How far the results could be off. `fair` is by block; each pair is at the lowest rates and at the highest.

    `weights` says, by block, how much one FIT of doubt matters there. `note` is a sentence on what is not covered.
    """

    fair: Mapping[str, "FairRates"]
    configurations: Mapping[str, tuple["ConfigurationResult", "ConfigurationResult"]]
    verdicts: Mapping[str, str]
    weights: Mapping[str, float]
    note: str


class Reviewed(Protocol):
    @property
    def findings(self) -> Sequence["Finding"]: ...


class Figures(Reviewed, Protocol):
    def document(self) -> Mapping[str, Any]:
        """Merged into the JSON results, table by table."""

    def watched(self) -> Sequence["Watched"]:
        """What `check` compares."""


class Analysis(Protocol):
    """The hooks, in the order of the stages. A subclass writes those that it needs, and imports inside them."""

    name: str
    """Of its folder here, in templates/ and in tests/, and of its view in a template."""
    asked_for_by: Sequence[str] = ()
    """All its top-level keys, if it has nothing to evaluate without one. A short run then leaves it out."""
    empty_document: Mapping[str, Any] = {}
    """Its JSON fields in a study that does not ask for it."""
    keys_without_blocks: Sequence[str] = ()
    """A study that has one of these keys needs no block."""
    extends_prediction: bool = False
    """Its chapter.html holds sections of the chapter "Prediction", and no chapter of its own."""
    extends_configurations: bool = False
    """Its figures belong to each configuration, so whoever rates the whole study again evaluates it again too."""
    predicts: bool = False
    """Its figures rest on the mission's assumptions, even in a study with no block."""
    purpose: str = ""
    """Opens the introduction of a study with no block."""
    sections: Mapping[str, str] = {}
    """The key of each of its chapters, and how the introduction names it."""
    former_templates: Mapping[str, str] = {}
    """Released template paths, each with the file in its folder that stands for it."""
    former_names: Mapping[str, str] = {}
    """Released names that templates read, each with today's name."""

    def commands(self) -> Sequence["Command"]:
        return ()

    def keys(self) -> "type[Keys] | None":
        """Its top-level keys of study.toml."""
        return None

    def configuration_keys(self) -> "type[Keys] | None":
        """Its keys in each configuration's table."""
        return None

    def supply(self, keys: Any, context: "Context") -> "Supply | None":
        """The configurations that it reads in place of a `structure`. The context has only the blocks so far."""
        return None

    def read(self, keys: Any, context: "Context") -> object:
        """Checks its keys against the rest of the study. The result goes to `Study.inputs`."""
        return None

    def revised_rates(self, core: "CoreResults") -> Mapping[str, float]:
        """By block, the rates per hour that it knows better. Others find them in `results.revised`."""
        return {}

    def evaluate(self, core: "CoreResults", with_what_ifs: bool) -> Figures | None:
        """For `Results.figures`. `check` asks for no what-ifs, since it shows none. May raise InputError."""
        return None

    def violations(self, results: "Results") -> Sequence[Violation]:
        """What fails `check` whatever the baseline says. Each is an annotation on its line."""
        return ()

    def show(self, results: "Results") -> None:
        """Prints its part of `partscount evaluate`."""
        return

    def spread(self, results: "Results") -> Spread | None:
        """The range that the workbench shows around each figure."""
        return None

    def worksheets(self, results: "Results") -> Sequence[Worksheet]:
        """Its sheets of the workbook."""
        return ()

    def used_tables(self, results: "Results") -> Sequence[str]:
        """The further tables of parts_db that it rests on, as patterns of their paths. The report hashes them."""
        return ()

    def review(self, results: "Results") -> Reviewed | None:
        """For `Review.reviews`: the figures that only the report pays for."""
        return None

    def view(self, review: "Review") -> object:
        """What its templates need. If that is false, the report leaves them out."""
        return None
