"""Everything that touches a file: users' tables, the printed tables, and public data. Internal."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the book's sources and data inside the package; a checkout has them beside it.
ROOT = _PACKAGE / "_bundle" if (_PACKAGE / "_bundle").is_dir() else _PACKAGE.parent
