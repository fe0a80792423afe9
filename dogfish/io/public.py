"""The download register: public files, pinned by commit and SHA-256, and kept in a cache."""

import hashlib
import os
import tomllib
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

from platformdirs import user_cache_path
from tqdm import tqdm

from dogfish.errors import DogfishError, InputError
from dogfish.io import ROOT

GITHUB = "https://raw.githubusercontent.com"


@dataclass(frozen=True)
class PublicFile:
    name: str
    repository: str
    commit: str
    path: str
    sha256: str
    licence: str
    credit: str
    tests_only: bool = False

    @property
    def local(self) -> Path:
        return cache() / self.name

    def is_intact(self) -> bool:
        return (
            self.local.is_file()
            and hashlib.sha256(self.local.read_bytes()).hexdigest() == self.sha256
        )


def cache() -> Path:
    return Path(os.environ.get("DOGFISH_DATA") or user_cache_path("dogfish")).expanduser().resolve()


def register() -> dict[str, PublicFile]:
    entries = tomllib.loads((ROOT / "data" / "public.toml").read_text("utf-8"))
    return {name: PublicFile(name, **entry) for name, entry in entries.items()}


def is_downloaded(*names: str) -> bool:
    entries = register()
    return all(name in entries and entries[name].is_intact() for name in names)


def public_file(name: str) -> Path:
    """The path of a downloaded file, once its SHA-256 is checked. Never touches the network."""
    entry = register().get(name)
    if entry is None:
        raise InputError(f"{name} is not in the download register, data/public.toml.")
    if not entry.is_intact():
        state = "is damaged or changed" if entry.local.exists() else "is not downloaded"
        raise InputError(f"{entry.local} {state}. Run `dogfish download`.")
    return entry.local


def download(mirror: str = GITHUB, force: bool = False) -> list[Path]:
    """Fetch the public files that are not in the cache yet, and return their paths.

    A `mirror` serves `<repository>/<commit>/<path>`. `force` replaces files that were changed.
    """
    if not mirror.startswith(("https://", "http://")):
        raise InputError(f"--mirror must start with https:// or http://, not {mirror!r}.")
    entries = tqdm(register().values(), desc="download", disable=None, delay=1, leave=False)
    return [entry.local for entry in entries if fetch(entry, mirror, force)]


def fetch(entry: PublicFile, server: str, replace: bool) -> bool:
    """Fetch a file unless it is here already, and say whether it was fetched."""
    if entry.is_intact():
        return False
    if entry.local.exists() and not replace:
        raise DogfishError(
            f"{entry.local} is not the pinned file: it is damaged or was edited. "
            "Move it away, or replace it with --force."
        )
    url = f"{server.rstrip('/')}/{entry.repository}/{entry.commit}/{quote(entry.path)}"
    import pooch  # Late, because importing it in a notebook prints a warning.

    pooch.get_logger().setLevel("WARNING")
    try:
        # pooch checks a temporary file and only then moves it in, so a failure leaves nothing.
        pooch.retrieve(url, f"sha256:{entry.sha256}", entry.local.name, entry.local.parent)
    except (OSError, ValueError) as error:
        cause = "its SHA-256 was wrong" if "SHA256" in str(error) else type(error).__name__
        raise DogfishError(
            f"Could not download {url} ({cause}); nothing was saved. Check the connection and run "
            f"`dogfish download` again, or save the file yourself as {entry.local}."
        ) from error
    return True
