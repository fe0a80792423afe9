"""Writing files: never over a user's file unasked, and never a formula into a spreadsheet."""

from __future__ import annotations

import io
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from dogfish.errors import InputError
from dogfish.stats.display import listing

if TYPE_CHECKING:
    from matplotlib.figure import Figure

IMAGE_FORMATS = ("png", "svg", "pdf")


def write_files(contents: Mapping[Path, bytes], force: bool = False) -> list[Path]:
    """Write all of the files, or none if one exists already."""
    if not force and (taken := [path for path in contents if path.exists() or path.is_symlink()]):
        exists = "exists" if len(taken) == 1 else "exist"
        raise InputError(f"{listing(taken, 3)} already {exists}. Choose another name, or --force.")
    for path, content in contents.items():
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        except OSError as error:
            raise InputError(
                f"Cannot write {path}: {error.strerror}. Choose another place."
            ) from error
    return list(contents)


def csv_bytes(table: pd.DataFrame) -> bytes:
    """CSV in which text that a spreadsheet would run is marked as text."""

    def as_text(cell: object) -> object:
        runs = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
        return f"'{cell}" if runs else cell

    safe = table.rename(columns=as_text)
    for position, kind in enumerate(safe.dtypes):
        if not pd.api.types.is_numeric_dtype(kind):
            safe.isetitem(position, safe.iloc[:, position].map(as_text))
    text = safe.to_csv(index=False, lineterminator="\n")
    # Excel takes a file for UTF-8 only if it has the mark.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def image_bytes(figure: Figure, image_format: str = "png") -> bytes:
    """The figure as an image. The figure is closed."""
    import matplotlib.pyplot as plt

    image = io.BytesIO()
    figure.savefig(image, format=image_format, dpi=200)
    plt.close(figure)
    return image.getvalue()
