"""The keys of study.toml that say how BOM files are read and rated."""

from partscount.study.fields import Table, Texts


class StudyBomKeys(Table):
    library: Texts = []
    """CSV files that add or replace part classes."""

    def bom_support_files(self) -> list[str]:
        """The files that these keys name, which are not blocks."""
        return self.library


class BlockBomKeys(Table):
    encoding: str | None = None
    """The BOM's text encoding, such as "cp1252", where it cannot be told from the file."""

    def bom_support_files(self) -> list[str]:
        """The files that these keys name, which are not blocks."""
        return []
