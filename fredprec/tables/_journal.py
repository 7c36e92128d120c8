"""Finished rows, in the order of their arrival, in a file that outlives any crash."""

import os
import time
from array import array
from collections.abc import Iterator
from io import FileIO
from pathlib import Path

from fredprec._errors import InputError
from fredprec.tables._files import remove
from fredprec.tables._header import Header
from fredprec.tables._rows import columns, is_intact, row_index
from fredprec.tables._scan import UNFINISHED

_SECONDS_BETWEEN_SYNCS = 2.0


def journal_path(table: Path) -> Path:
    return table.with_name(table.name + ".partial")


class Journal:
    """Memory holds one offset a row. `file` is locked, and open for appending."""

    def __init__(self, path: Path, file: FileIO, header: Header) -> None:
        self.path, self._file, self._header = path, file, header
        # The first line is no comment, and no column is named, so that no reader takes this for a table.
        keys = ("command", "points", "versions")
        lines = [UNFINISHED, *(f"# {key}: {header.fields[key]}" for key in keys if key in header.fields)]
        self._top = "".join(line + "\n" for line in lines).encode()
        # 0 for a row that is still to do.
        self._offsets = array("q", [0]) * header.size
        self._synced = time.monotonic()
        self.rows = 0

    def is_of_this_table(self) -> bool:
        """True also if the file ends before it says so, since it then holds nothing."""
        self._file.seek(0)
        return self._top.startswith(self._file.read(len(self._top)))

    def holds_nothing(self) -> bool:
        return self.is_of_this_table() and self._file.seek(0, os.SEEK_END) <= len(self._top)

    def resume(self, force: bool) -> None:
        """Take up the rows in the file. A damaged one is passed over, and a torn last one is cut off."""
        if not self.is_of_this_table():
            if not force:
                raise InputError(
                    f"{self.path} holds work for another command or version, named at its top; "
                    "finish that, choose another --out, or discard it with --force"
                )
            self._file.truncate(0)
        if self._file.seek(0, os.SEEK_END) < len(self._top):
            self._file.truncate(0)
            self._write(self._top)
        offset = len(self._top)
        with self.path.open("rb") as reader:
            reader.seek(offset)
            for line in reader:
                if not line.endswith(b"\n"):
                    break
                if (index := self._index_of(line)) is not None:
                    self._note(index, offset)
                offset += len(line)
        self._file.truncate(offset)

    def lacks(self, index: int) -> bool:
        return not self._offsets[index]

    def append(self, index: int, line: str) -> None:
        offset = self._file.seek(0, os.SEEK_END)
        self._write(line.encode())
        self._note(index, offset)
        # The write alone survives the death of the process; this is for the death of the machine.
        if time.monotonic() - self._synced > _SECONDS_BETWEEN_SYNCS:
            os.fsync(self._file.fileno())
            self._synced = time.monotonic()

    def lines(self) -> Iterator[bytes]:
        """The rows in the table's order."""
        with self.path.open("rb") as reader:
            for index, offset in enumerate(self._offsets):
                if offset:
                    reader.seek(offset)
                    line = reader.readline()
                    if self._index_of(line) != index:
                        raise InputError(f"{self.path} was changed during the run; run the command again")
                    yield line

    def remove(self) -> None:
        remove(self.path, self._file)

    def _write(self, data: bytes) -> None:
        # A disk that is nearly full takes a part, and refuses the rest at the next call.
        while data:
            data = data[self._file.write(data) :]

    def _note(self, index: int, offset: int) -> None:
        self.rows += self.lacks(index)
        self._offsets[index] = offset

    def _index_of(self, line: bytes) -> int | None:
        names, values = columns(self._header), line.decode(errors="replace").removesuffix("\n").split(",")
        cells = dict(zip(names, values, strict=False))
        is_sound = len(values) == len(names) and is_intact(self._header, cells)
        return row_index(self._header, cells) if is_sound else None
