"""Reading users' files, writing ours, and finding the data that ships with the package."""

import csv
import os
import re
import stat
import unicodedata
from functools import cache
from pathlib import Path

from partscount.findings import InputError, error

_POINTER = re.compile(
    rb"(?:\xef\xbb\xbf)?\s*(?:version https?://(?:git-lfs|hawser)\.github\.com/spec/|version http://git-media\.io/"
    rb"|/annex/objects/)"
)


def data_folder(name: str) -> Path:
    """`parts_db` or `templates`: inside the package when installed, else at the checkout's root."""
    package = Path(__file__).resolve().parent
    return package / name if (package / name).is_dir() else package.parents[1] / name


@cache
def built_in_rows(file: str) -> list[dict[str, str]]:
    """A small table of parts_db, for code that goes through it row by row."""
    with (data_folder("parts_db") / file).open(encoding="utf-8", newline="") as text:
        return list(csv.DictReader(text, restval=""))


def read_bytes(folder: Path, file: str, limit_bytes: int) -> bytes:
    """The content of `folder / file`, or an InputError that names `file`."""
    try:
        status = (folder / file).stat()
        if not stat.S_ISREG(status.st_mode):
            raise InputError(error("unreadable-file", file, None, "this is not a regular file"))
        if status.st_size > limit_bytes:
            message = f"the file has {status.st_size:,} bytes; the limit is {limit_bytes:,}"
            raise InputError(error("too-large", file, None, message, "Split it, or remove what is not needed."))
        content = (folder / file).read_bytes()
    except FileNotFoundError:
        raise InputError(error("missing-file", file, None, "there is no such file", "Check the path.")) from None
    except (OSError, ValueError) as fault:
        raise InputError(error("unreadable-file", file, None, f"the file cannot be read: {fault}")) from None
    if is_pointer(content):
        message = "this is only a pointer: Git LFS or git-annex has not fetched the file"
        hint = "Run `git lfs pull` or `git annex get`. On GitHub, give the checkout `lfs: true`."
        raise InputError(error("lfs-pointer", file, None, message, hint))
    return content


def is_pointer(content: bytes) -> bool:
    """Whether this is what git holds in the place of a large file."""
    return bool(_POINTER.match(content[:200]))


def file_identity(path: Path) -> object:
    """Equal for all the names of one file: its links and, where the file system ignores case, its spellings."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return os.path.normpath(path.absolute())
    # Some network drives number no files.
    return (status.st_dev, status.st_ino) if status.st_ino else folded_name(os.path.realpath(path))


def file_stamp(path: Path) -> tuple[int, ...]:
    """Changes whenever the file does. Empty if there is no such file."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return ()
    return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns


def folded_name(name: str) -> str:
    """A name as the file systems of macOS and Windows compare it."""
    return unicodedata.normalize("NFC", name).casefold()


def write_atomically(path: Path, content: bytes) -> None:
    """Replace `path` in one step: whatever goes wrong, it holds either its old content or all of the new."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".partscount-{os.urandom(6).hex()}.tmp")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("xb") as stream:
                stream.write(content)
                stream.flush()
                os.fsync(stream.fileno())
            if target.is_file():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as fault:
        message = f"the file cannot be written: {fault.strerror}"
        hint = "Choose a folder that you can write to, and close any program that holds the file open."
        raise InputError(error("cannot-write", str(path.absolute()), None, message, hint)) from None
