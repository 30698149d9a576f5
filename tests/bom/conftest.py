import pytest


@pytest.fixture
def bom(cli, tmp_path):
    """`partscount bom --format json` on a file with this content."""

    def run(content, *options, name="board.csv"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return cli("bom", tmp_path / name, "--format", "json", *options)

    return run


@pytest.fixture
def counts(bom):
    """The fitted, not fitted and non-electrical parts of a BOM, then the code and line of each finding."""

    def run(content, *options, name="board.csv"):
        result = bom(content, *options, name=name)
        summary = result.json.get("summary", {})
        totals = tuple(summary.get(key) for key in ("fitted_parts", "not_fitted", "non_electrical"))
        return (*totals, *((code, line) for code, _, line in result.findings))

    return run
