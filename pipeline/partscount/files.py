"""Reading users' files, writing ours, and finding the data that ships with the package."""

import os
import stat
from pathlib import Path

from partscount.findings import InputError, error


def data_folder(name: str) -> Path:
    """`parts_db` or `templates`: inside the package when installed, else at the checkout's root."""
    package = Path(__file__).resolve().parent
    return package / name if (package / name).is_dir() else package.parents[1] / name


def read_bytes(folder: Path, file: str, limit_bytes: int) -> bytes:
    """The content of `folder / file`, or an InputError that names `file`."""
    try:
        status = (folder / file).stat()
        if not stat.S_ISREG(status.st_mode):
            raise InputError(error("unreadable-file", file, None, "this is not a regular file"))
        if status.st_size > limit_bytes:
            message = f"the file has {status.st_size:,} bytes; the limit is {limit_bytes:,}"
            raise InputError(error("too-large", file, None, message, "Split it, or remove what is not needed."))
        return (folder / file).read_bytes()
    except FileNotFoundError:
        raise InputError(error("missing-file", file, None, "there is no such file", "Check the path.")) from None
    except (OSError, ValueError) as fault:
        raise InputError(error("unreadable-file", file, None, f"the file cannot be read: {fault}")) from None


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
