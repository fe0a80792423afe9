"""The download register: public files, pinned by commit and SHA-256, and kept in a cache."""

import hashlib
import os
import sys
import time
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

from platformdirs import user_cache_path
from tqdm import tqdm

from dogfish.errors import DogfishError, InputError
from dogfish.io import ROOT

GITHUB = "https://raw.githubusercontent.com"
# Seconds to wait before each further try.
PAUSES = (1, 4)
_NO_CONNECTION = "the connection failed"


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

    def url(self, server: str) -> str:
        return f"{server.rstrip('/')}/{self.repository}/{self.commit}/{quote(self.path)}"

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


def download(mirror: str = GITHUB, force: bool = False, *, pages: bool = False) -> list[Path]:
    """Fetch the public files that are not in the cache yet, and return their paths.

    A `mirror` serves `<repository>/<commit>/<path>`. `force` replaces files that were changed.
    `pages` leaves out the files that no page reads. Every file is tried; then those that failed
    are listed, in an error if a page needs one of them.
    """
    if not mirror.startswith(("https://", "http://")):
        raise InputError(f"--mirror must start with https:// or http://, not {mirror!r}.")
    wanted = [entry for entry in register().values() if not (pages and entry.tests_only)]
    absent = [entry for entry in wanted if not entry.is_intact()]
    failures: dict[PublicFile, str] = {}
    pauses: Sequence[float] = PAUSES
    for entry in tqdm(absent, desc="download", disable=None, delay=1, leave=False):
        if entry.local.exists() and not force:
            failures[entry] = "it is damaged or was edited; move it away, or give --force"
        elif cause := _fetch(entry, mirror, pauses):
            failures[entry] = f"{cause}, from {entry.url(mirror)}"
            # With no network at all, waiting on every file would only delay the message.
            pauses = () if cause == _NO_CONNECTION else pauses
    if failures:
        lines = (f"  {entry.name}: {cause}" for entry, cause in failures.items())
        message = "\n".join(
            (
                f"{len(failures)} of {len(wanted)} files failed, and nothing was saved for them:",
                *lines,
                f"Run `dogfish download` again, or save them by these names in {cache()}.",
            )
        )
        if not all(entry.tests_only for entry in failures):
            raise DogfishError(message)
        print(message, "No page needs them.", file=sys.stderr)
    return [entry.local for entry in absent if entry not in failures]


def _fetch(entry: PublicFile, server: str, pauses: Sequence[float]) -> str | None:
    """Fetch a file, again after each pause if the fault may pass. Returns why it failed."""
    import pooch  # Late, because importing it in a notebook prints a warning.

    pooch.get_logger().setLevel("WARNING")
    try:
        # pooch checks a temporary file and only then moves it in, so a failure leaves nothing.
        digest = f"sha256:{entry.sha256}"
        pooch.retrieve(entry.url(server), digest, entry.local.name, entry.local.parent)
    except (OSError, ValueError) as error:
        response = getattr(error, "response", None)
        if response is not None:
            cause = f"HTTP {response.status_code} {response.reason}"
            may_pass = response.status_code in (408, 429) or response.status_code >= 500
        elif "SHA256" in str(error):
            cause, may_pass = "its SHA-256 was wrong", True
        elif type(error).__module__.startswith("requests"):
            cause, may_pass = _NO_CONNECTION, True
        else:
            cause, may_pass = str(error), False
        if not (may_pass and pauses):
            return cause
        time.sleep(pauses[0])
        return _fetch(entry, server, pauses[1:])
    return None
