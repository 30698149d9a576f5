"""The columns of a rated line."""

import polars as pl

LINE_SCHEMA = pl.Schema(
    {
        "file": pl.String,
        "line": pl.Int64,
        "reference": pl.String,
        "description": pl.String,
        "status": pl.String,  # fitted, not_fitted or non_electrical
        "quantity": pl.Int64,
        "part": pl.String,  # the library id; blank if there is none
        "family": pl.String,
        "class_description": pl.String,
        "quality": pl.String,
        "lambda_g": pl.Float64,  # per 10^6 h: the generic rate, or the model's before pi_q and pi_l
        "pi_q": pl.Float64,  # null where lambda_g includes quality
        "pi_l": pl.Float64,
        "part_rate_fit": pl.Float64,
        "rate_fit": pl.Float64,  # what the line adds to its block
        "origin": pl.String,  # of lambda_g: handbook, vendor, library or line
        "own": pl.String,  # the figures that the line itself gave
        "source": pl.String,
        "evidence": pl.String,  # the provenance of lambda_g: computed, borrowed or blank
        "caution": pl.String,
        "assumed": pl.Boolean,
        "unrated": pl.Boolean,
        "reason": pl.String,
        "value": pl.String,
        "part_number": pl.String,
        "footprint": pl.String,
        "added": pl.Boolean,  # the board or its joints, which the study adds
        "assembly": pl.String,  # the path of the board or sub-assembly; blank at the top
        "method": pl.String,  # count, stress or fides; blank for the line's own figures
        "working": pl.UInt32,  # a key of `RatedBom.workings`; null where no model gave the rate
    }
)
