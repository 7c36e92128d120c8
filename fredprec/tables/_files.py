"""Files that appear whole or not at all, and that one process at a time may write."""

import errno
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import FileIO
from pathlib import Path
from typing import BinaryIO

from fredprec._errors import InputError


def output_path(path: str | os.PathLike[str]) -> Path:
    """The file to write, which is a link's target."""
    given = Path(path)
    if (given.exists() and not given.is_file()) or os.fspath(path).endswith(("/", os.sep)):
        raise InputError(f"{path} is a folder or a device; name a file to write")
    target = Path(os.path.realpath(given)) if given.is_symlink() else given
    if not target.parent.is_dir():
        raise InputError(f"the folder {target.parent} does not exist")
    return target


def has_content(path: Path) -> bool:
    return path.exists() and path.stat().st_size > 0


def fingerprint(path: Path) -> tuple[int, int, int] | None:
    """Changes when the file does."""
    try:
        status = path.stat()
    except FileNotFoundError:
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Write beside `path`, and take its place only once all is on the disk."""
    draft = path.with_name(f".{path.name}.draft")
    with locked(draft) as lock:
        try:
            lock.truncate(0)
            with draft.open("ab") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            if path.exists():
                with suppress(OSError):
                    shutil.copymode(path, draft)
            _close_on_windows(lock)
            os.replace(draft, path)
        except BaseException:
            remove(draft, lock)
            raise
    _sync_folder(path.parent)


def locked(path: Path) -> FileIO:
    """Open for appending, unless another process has. The lock ends with the process, however that ends."""
    while True:
        file = FileIO(path, "a+")
        if not _try_lock(file):
            file.close()
            raise InputError(f"another run is writing {path}; wait for it, or stop it")
        # The last holder may have removed the file between the opening and the locking.
        with suppress(FileNotFoundError):
            if os.path.samestat(os.fstat(file.fileno()), path.stat()):
                return file
        file.close()


def remove(path: Path, lock: FileIO) -> None:
    _close_on_windows(lock)
    path.unlink(missing_ok=True)


def _close_on_windows(lock: FileIO) -> None:
    """Windows cannot move or remove an open file; elsewhere the lock is kept until that is done."""
    if os.name == "nt":
        lock.close()


def _try_lock(file: FileIO) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            # A byte far past the end, since Windows keeps even the holder's other handles off locked ones.
            file.seek(2**31 - 2)
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        # Any other error means a file system without locks, as on some clusters.
        return error.errno not in (errno.EAGAIN, errno.EACCES)
    return True


def _sync_folder(folder: Path) -> None:
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
