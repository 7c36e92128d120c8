"""Write a table in another format."""

import os
from contextlib import ExitStack
from pathlib import Path

from fredprec._errors import InputError
from fredprec._numbers.exact import quoted
from fredprec.tables._files import has_content, output_path, replacing
from fredprec.tables._formats import ipp_lines, json_lines, parquet_files, python_lines
from fredprec.tables._read import Table, read_table

_TEXT_FORMATS = {"json": json_lines, "python": python_lines, "ipp": ipp_lines}
_SUFFIXES = {".json": "json", ".py": "python", ".ipp": "ipp", ".parquet": "parquet"}
FORMATS = (*_TEXT_FORMATS, "parquet")


def export_table(
    table: Table | str | os.PathLike[str],
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    force: bool = False,
) -> list[Path]:
    """Write a table, or the table in a file, as "json", "python", "ipp" or "parquet". Returns the files.

    The format follows the ending of `path` unless it is given. For Parquet, `path` is a folder.
    A file with other contents is replaced only with `force`.
    """
    chosen = checked_format(format or _SUFFIXES.get(Path(path).suffix.lower()))
    table = table if isinstance(table, Table) else read_table(table)
    if chosen == "parquet":
        named = parquet_files(table)
        if Path(path).is_file():
            raise InputError(f"{path} is a file, and Parquet needs a folder for its two files")
        Path(path).mkdir(parents=True, exist_ok=True)
        contents = {output_path(Path(path, name)): data for name, data in named.items()}
    else:
        contents = {output_path(path): exported_text(table, chosen).encode()}
    for target, data in contents.items():
        if not force and has_content(target) and not _holds(target, data):
            raise InputError(f"{target} exists; choose another --out, or replace it with --force")
    # Parquet's two files are aligned by row, so neither is put in place until both are written.
    with ExitStack() as drafts:
        for target, data in contents.items():
            file = drafts.enter_context(replacing(target))
            file.write(data)
            file.flush()
    return list(contents)


def checked_format(name: str | None) -> str:
    if name not in FORMATS:
        given = "" if name is None else f", not {quoted(name)}"
        raise InputError(f"give --format as one of {', '.join(FORMATS)}{given}")
    return name


def exported_text(table: Table, format: str) -> str:
    if format not in _TEXT_FORMATS:
        raise InputError("Parquet is two files; name their folder with --out")
    return "".join(line + "\n" for line in _TEXT_FORMATS[format](table))


def _holds(path: Path, data: bytes) -> bool:
    return path.stat().st_size == len(data) and path.read_bytes() == data
