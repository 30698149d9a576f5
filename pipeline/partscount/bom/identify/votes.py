"""Decides what kind of part each line is, by a weighted vote, and notes the strongest voice against it.

Each cell votes once, for the family of its strongest clue, and the reference designator's prefix votes too. The family
with the greatest total wins; within it, the most specific clue chooses the kind.

For D1 with the value "1N4148" and the description "Diode, relay flyback", the prefix and the part number vote for the
diodes. The description votes for the relays, since "relay" is a stronger clue than "diode". The diodes win, and among
them the part number is more specific than the word, so it gives the kind. The relay is noted as the rival.

This is the sum rule for combining classifiers. The clues and their weights are our own, in parts_db/rules.
"""

from functools import partial

import numpy as np
import polars as pl

from partscount.bom.identify.clues import find_clues, find_in_context
from partscount.bom.identify.prefixes import NON_ELECTRICAL, prefix_rules
from partscount.bom.rules import rule_table
from partscount.bom.table import TEXT_FIELDS, filled
from partscount.parallel import in_parallel

_FIELD = pl.Enum([*TEXT_FIELDS, "reference"])
# The scores of a telling prefix, and of a part number or a description's first word.
_SURE_SCORE, _STRONG_SCORE = 4, 7
_PLAIN_WORD_SCORE = 8.1
_NEVER_CHIPS = ["switch", "connector", "capacitor", "inductor", "other", NON_ELECTRICAL]
_NUMBERS_LEAD, _CLOSE_SHARE = 2, 0.7
# Several keys are folded into one number, since a least value is found faster than a sort. Each step outweighs all
# that the next key can add: totals have three decimals, scores are below 100, and ranks below 1,000.
_SCORE_STEP, _RANK_STEP = 1e-5, 1e-10
_VAGUE_STEP, _SOURCE_STEP, _SCORE_WITHIN_KIND_STEP = 1e10, 1e6, 0.01


def vote(distinct: pl.DataFrame) -> pl.DataFrame:
    """For each `id` that has any clue: `family`, `kind`, `kind_from`, `why` and `is_weak`.

    Where a cell disagrees, `rival` is the kind that it suggests, and `rival_why` names it.
    """
    candidates = _possible(_candidates(distinct), distinct)
    votes = _totalled(candidates.filter(pl.col("votes") & (pl.col("score") > 0)))
    # On a tie, the stronger single vote wins, and then the earlier kind, so a part before a mechanical item.
    winners = votes[_first_by(votes, "id", _standing())]
    winners = winners.select("id", "family", won="total", won_in="field", chief=_described())
    inside = candidates.join(winners.select("id", "family"), on=["id", "family"], how="semi", maintain_order="left")
    best, own = inside[_first_by(inside, "id", _vagueness())].join(winners.drop("family"), on="id"), _described()
    rivals = pl.concat([_other_family(votes, winners), _other_number(inside, best)]).unique("id", keep="first")
    return best.select(
        "id",
        pl.col("family").cast(pl.String),
        kind=_kind(),
        kind_from=pl.col("field").cast(pl.String),
        why=pl.when(own == pl.col("chief")).then(own).otherwise(pl.col("chief") + " and " + own),
        is_weak=pl.col("won") < _SURE_SCORE,
    ).join(rivals, on="id", how="left")


def _candidates(distinct: pl.DataFrame) -> pl.DataFrame:
    """A row for each rule that holds for each line. `votes` marks the strongest of a cell, and those of the prefix."""
    fields = filled(distinct, TEXT_FIELDS) or TEXT_FIELDS[:1]
    cells = pl.concat(
        distinct.select("id", field=pl.lit(field, _FIELD), text=field, first=pl.col("id").first().over(field))
        for field in fields
    ).filter(pl.col("text") != "")
    cells = cells.with_columns(
        text_id=pl.col("first").cast(pl.Int64) * len(TEXT_FIELDS) + pl.col("field").to_physical()
    )
    texts = cells.filter(pl.col("id") == pl.col("first")).select("text_id", pl.col("field").cast(pl.String), "text")
    clues, of_both = map(_with_kind, in_parallel([partial(find_clues, texts), partial(find_in_context, distinct)]))
    strongest = _first_by(clues, "text_id", -pl.col("score"))
    clues = clues.with_columns(votes=pl.repeat(False, clues.height, eager=True).scatter(strongest, True))
    of_cells = cells.select("id", "field", "text_id").join(clues, on="text_id", maintain_order="left_right")
    prefixes = _with_kind(prefix_rules()).with_columns(pl.col("field").cast(_FIELD), votes=True)
    of_prefixes = distinct.select("id", "prefix").join(prefixes, on="prefix", maintain_order="left_right")
    of_both = of_both.with_columns(pl.col("field").cast(_FIELD), votes=True)
    columns = of_cells.drop("text_id").columns
    return pl.concat([rows.select(columns) for rows in (of_cells, of_prefixes, of_both)], rechunk=True)


def _with_kind(rules: pl.DataFrame) -> pl.DataFrame:
    """Numbers stand for the names, which are slow to carry through a million rows. `rank` is the row in kinds.csv."""
    kinds = rule_table("kinds").select(
        "kind", pl.col("family").cast(pl.Categorical), rank="order", is_vague=pl.col("kind") == pl.col("family")
    )
    return rules.join(kinds, on="kind", maintain_order="left").drop("kind")


def _possible(candidates: pl.DataFrame, distinct: pl.DataFrame) -> pl.DataFrame:
    """U5 in an SOIC is no switch, motor or battery, though its description may say that it is for one.

    Nor is HS1 on an SOT-23 footprint a heat sink. On a TO-220's it may be, since they are named after what they cool.
    """
    outlines = rule_table("outlines").filter(pl.col("holds") == "chip")["outline"]
    prefixes = prefix_rules().filter(pl.col("kind") == "ic")["prefix"].implode()
    packaged = distinct["id", "prefix", "outline", "outline_from"].filter(pl.col("outline").is_in(outlines.implode()))
    chips = packaged.filter(pl.col("prefix").is_in(prefixes))["id"].implode()
    small = packaged.filter(~pl.col("outline").str.starts_with("TO-"), outline_from="footprint")["id"].implode()
    is_hardware_prefix = (pl.col("field") == "reference") & (pl.col("family") == NON_ELECTRICAL)
    is_passing_word = ~pl.col("exact") & (pl.col("score") <= _PLAIN_WORD_SCORE) & pl.col("family").is_in(_NEVER_CHIPS)
    return candidates.filter(
        ~(is_passing_word & pl.col("id").is_in(chips)), ~(is_hardware_prefix & pl.col("id").is_in(small))
    )


def _totalled(votes: pl.DataFrame) -> pl.DataFrame:
    """Adds each family's `total`. A part number counts once, however many cells repeat it."""
    score = pl.col("score")
    # J3 on a pin socket's footprint is a connector, however well its text describes what plugs into it.
    sure = votes.filter((pl.col("family") == "connector") & (score >= _SURE_SCORE))
    sockets = sure.filter(pl.col("field") == "footprint")["id"].implode()
    is_socket = (pl.col("field") == "reference") & pl.col("id").is_in(sockets)
    of_number = score * pl.col("exact")
    total = (score - of_number).sum() + of_number.max()
    line_and_family = pl.col("id").cast(pl.Int64) * 2**32 + pl.col("family").to_physical()
    return pl.concat([votes, sure.filter(is_socket)]).with_columns(total=total.over(line_and_family))


def _standing() -> pl.Expr:
    return -(pl.col("total").round(3) + pl.col("score") * _SCORE_STEP) + pl.col("rank") * _RANK_STEP


def _vagueness() -> pl.Expr:
    """Within a family, a part number outranks a word, and a word the prefix; then the earlier kind is the narrower.

    A microcircuit's description also lists the circuits inside it, so there the strongest clue is the one to trust.
    """
    score, is_exact = pl.col("score"), pl.col("exact")
    trust = (
        pl.when(pl.col("family") == "ic")
        .then(score + _NUMBERS_LEAD * is_exact)
        .when(is_exact)
        .then(score)
        .otherwise(-(pl.col("field") == "reference").cast(pl.Float64))
    )
    return _VAGUE_STEP * pl.col("is_vague") - _SOURCE_STEP * trust + pl.col("rank") - score * _SCORE_WITHIN_KIND_STEP


def _other_family(votes: pl.DataFrame, winners: pl.DataFrame) -> pl.DataFrame:
    """The best of the losing families that has a strong clue, a telling prefix, or nearly the winner's votes."""
    score, is_prefix = pl.col("score"), pl.col("field") == "reference"
    votes = votes.join(winners.select("id", "won", "won_in", winner="family"), on="id", maintain_order="left")
    # Holes, pads and test points are drawn as connectors, and borrow any prefix. An accessory names its part.
    is_usual_for_hardware = is_prefix | (pl.col("family") == "connector") | (pl.col("field") == pl.col("won_in"))
    votes = votes.filter((pl.col("winner") != NON_ELECTRICAL) | ~is_usual_for_hardware)
    is_winner = pl.col("family") == pl.col("winner")
    # D is the prefix of LEDs as well as of diodes.
    fits_prefix = pl.col("id").is_in(votes.filter(is_winner & is_prefix)["id"].implode())
    lost = votes.filter(~is_winner, pl.col("family") != NON_ELECTRICAL).filter(~(is_prefix & fits_prefix))
    total = score.sum().over("id", "family")
    is_close = (total >= _SURE_SCORE) & (total >= pl.col("won") * _CLOSE_SHARE)
    lost = lost.filter(is_close | (score >= pl.when(is_prefix).then(_SURE_SCORE).otherwise(_STRONG_SCORE)))
    return lost[_first_by(lost, "id", _standing())].select("id", rival=_kind(), rival_why=_described())


def _other_number(inside: pl.DataFrame, best: pl.DataFrame) -> pl.DataFrame:
    """A value and a part number that are both makers' numbers, but of different kinds."""
    numbers = inside.filter("exact", ~pl.col("is_vague"), pl.col("field").is_in(["value", "part_number"]))
    numbers = numbers.join(best.select("id", chosen="rank", chosen_from="field"), on="id", maintain_order="left")
    others = numbers.filter(pl.col("rank") != pl.col("chosen"), pl.col("field") != pl.col("chosen_from"))
    return others.select("id", rival=_kind(), rival_why=_described())


def _kind() -> pl.Expr:
    return pl.lit(rule_table("kinds")["kind"]).gather(pl.col("rank"))


def _first_by(rows: pl.DataFrame, group: str, order: pl.Expr) -> pl.Series:
    """The index of the row with the least `order` in each group; of equals, the first."""
    groups, orders = (column.to_numpy() for column in rows.select(group, order=order))
    # Groups are small whole numbers, so they index an array, which is several times faster than hashing them.
    least = np.full(groups.max(initial=0) + 1, np.inf)
    np.minimum.at(least, groups, orders)
    places = np.flatnonzero(orders == least[groups])
    first = np.full(least.size, rows.height)
    np.minimum.at(first, groups[places], places)
    return pl.Series(first[first < rows.height], dtype=pl.UInt32)


def _described() -> pl.Expr:
    field = (
        pl.col("field")
        .cast(pl.String)
        .replace({"part_number": "part number", "other": "cell", "reference": "reference prefix"})
    )
    return pl.format("{} '{}'", field, "found")
