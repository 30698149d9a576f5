"""The marks that say a part is not fitted. A blank cell, or a word that is not known, means fitted."""

import re
from collections.abc import Iterable, Sequence

import polars as pl

from partscount.bom.reading.references import expand, prefix_of, split_off
from partscount.bom.reading.verdicts import MIXED, OWN_COLUMNS, SET_APART, listing_mark, verdicts
from partscount.bom.reading.words import within, words_of
from partscount.bom.rules import folded
from partscount.bom.table import filled, frame_numbers
from partscount.findings import Choice, Finding, quoted, warning

# A cell that may hold a mark: its row, its line, the prefix of its references, its field, its text, and whether
# the row is a group of parts.
Suspect = tuple[int, int, str, str, str, bool]

_FIELDS = (
    "not_fitted",
    "fitted",
    "written",
    "value",
    "reference",
    "note",
    "other",
    "part_number",
    "description",
    "footprint",
    "maker",
    "device",
)
_LEGEND = re.compile(r"\bMEANS\b|\bEXAMPLE\b|\bE\.G\.")
_COLOUR = re.compile(r"\b(?:RED|GR[AE]Y(?:ED)?|YELLOW|ORANGE|GREEN|BLUE|SHADED|HIGHLIGHTED|ITALICS?|BOLD)\b(?! LED)")
_REPEATING = re.compile(
    r"\b(?:TWICE|(?:PER|EACH) CHANNEL|(?:[2-9]|[1-9][0-9]+|TWO|THREE|FOUR|SIX|EIGHT) "
    r"(?:CHANNELS|TIMES|OF THESE|COPIES|IDENTICAL|SUCH))\b"
)
_NOTHING = Choice("It changes nothing", ("rows",), "as_read")


def is_caption(title: str) -> bool:
    """Whether a row with only this text, or a sheet with this name, heads parts that are not fitted."""
    words = re.sub(r"\b(?:OPTIONAL|PARTS?|COMPONENTS?|ITEMS?|LIST)\b|[\W_]+", " ", title[:200].upper()).strip()
    return re.fullmatch(rf"(?:{words_of('anywhere')} *)+", " ".join(words.split())) is not None


def marks_outside(others: pl.DataFrame, references: pl.Series, file: str) -> list[Finding]:
    """Warns of each row of `others` (`line`, `text`), a title, a caption or a note, that may change the total."""
    listed: set[str] = set()
    findings = []
    for line, text in others.iter_rows():
        capitals = text[:2000].upper()
        has_mark = re.search(within("anywhere", "doubt"), capitals)
        if has_mark and not listed:
            listed = set(re.findall("[A-Z]+[0-9]+", " ".join(references).upper()))
        names_part = (
            has_mark and listed.intersection(re.findall("[A-Z]+[0-9]+", capitals)) and not _LEGEND.search(capitals)
        )
        heads_others = re.fullmatch(
            rf"\W*{words_of('doubt', 'alternate')}S?(?: PARTS| COMPONENTS| ITEMS)?\W*", capitals
        )
        if names_part or (has_mark and _COLOUR.search(capitals)) or heads_others or _REPEATING.search(capitals):
            message = f"the note {quoted(text)} may change what is fitted; the rows are counted as they stand"
            hint = "Only what is on a part's own row is followed."
            findings.append(warning("unclear-mark", file, line, message, hint).offering(_NOTHING))
    return findings


def mark_lines(lines: pl.DataFrame, suspects: Iterable[Suspect], file: str) -> tuple[pl.DataFrame, list[Finding]]:
    """Adds `mark`: why the line is not fitted, or blank. A line that is fitted in part is split in two."""
    findings, partial = [], []
    whole: dict[int, str] = {}
    for row, line, prefix, field, text, is_group in suspects:
        for extent, why, names in verdicts(field, text, prefix, is_group):
            if extent == "all":
                whole.setdefault(row, why)
            else:
                partial.append((row, line, names, why))
    schema = {"row": pl.UInt32, "line": pl.Int64, "reference": pl.String, "tag": pl.String}
    mark = pl.coalesce(
        pl.col("row").replace_strict(whole, default=None, return_dtype=pl.String) if whole else pl.lit(None, pl.String),
        pl.when(pl.col("left_off") != "").then("left_off"),
        pl.when(pl.col("caption") != "").then(pl.format("it is listed under '{}'", "caption")),
        pl.when(pl.col("count") == 0).then(pl.lit("the quantity is 0")),
        pl.lit(""),
    )
    lines = lines.with_columns(mark=mark)
    if not (partial := [entry for entry in partial if entry[0] not in whole]):
        return lines, []
    doubts = pl.DataFrame(partial, schema, orient="row")
    named = expand(doubts, file).join(expand(lines.join(doubts, on="row", how="semi"), file), on=["row", "name"])
    for line, why in doubts.join(named, on="row", how="anti").select("line", "tag").iter_rows():
        findings.append(
            warning("unclear-mark", file, line, f"{why}, which may change what is fitted; the row is counted")
        )
    lines = split_off(lines, named.join(doubts.select("row", "tag"), on="row"), file)
    return lines.with_columns(mark=pl.coalesce("tag", "mark")).drop("tag"), findings


def find_suspects(boms: Sequence[pl.DataFrame]) -> list[list[Suspect]]:
    """For each BOM. It is far quicker to rule out the other cells of all BOMs at once than one by one."""
    suspects: list[list[Suspect]] = [[] for _ in boms]
    wanted = ["row", "line", "quantity", "copies", *_FIELDS]
    lines = pl.concat((bom[wanted] for bom in boms), how="vertical_relaxed").with_columns(bom=frame_numbers(boms))
    alone = words_of("cell", "value", "passive", "repeating")
    pattern = rf"{within('anywhere')}|{listing_mark()}|(?:^|\| )(?:{alone})(?:$| \|)".replace(r"\d", "[0-9]")
    pattern += rf"|(?:^|\| )\W*{words_of('doubt')}|{MIXED}|{SET_APART}|{within('proviso')}"
    if not (fields := filled(lines, _FIELDS)):
        return suspects
    # References seldom repeat.
    texts = {field: lines[field] if field == "reference" else lines[field].unique() for field in fields}
    cells = pl.concat(own.to_frame("text").with_columns(field=pl.lit(field)) for field, own in texts.items())
    is_own = pl.col("field").is_in(OWN_COLUMNS) & (pl.col("text") != "")
    is_own |= (pl.col("field") == "note") & folded(pl.col("text")).str.contains(r"(?:^|\| )NO(?:$| \|)")
    suspect = cells.rechunk().filter(is_own | folded(pl.col("text")).str.contains(pattern))
    for (field,), own in suspect.group_by("field", maintain_order=True):
        found = lines.filter(pl.col(field).is_in(own["text"].implode()))
        places = found.select(
            "bom",
            "row",
            "line",
            prefix_of(pl.col("reference")),
            text=field,
            is_group=pl.col("quantity") > pl.col("copies"),
        )
        for bom, row, line, prefix, text, is_group in places.iter_rows():
            suspects[bom].append((row, line, prefix, field, text, bool(is_group)))
    return suspects
