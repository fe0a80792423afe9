"""Seeing what a page reads while it runs, so that it can be rerun when any of that changes."""

import hashlib
import importlib.machinery
import importlib.util
import json
import os
import re
import site
import sys
import sysconfig
import threading
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import wraps
from pathlib import Path
from types import FrameType
from typing import Any

# Compiled packages that open files through Python, if at all. Any other could read unseen.
SEEN_THROUGH = frozenset(
    """PIL _cffi_backend _pydevd_bundle _pydevd_frame_eval _pydevd_sys_monitoring _yaml bottleneck
    charset_normalizer contourpy debugpy fontTools greenlet jaxlib kiwisolver markupsafe matplotlib
    ml_dtypes numexpr numpy pandas psutil rpds scipy sqlalchemy statsmodels tornado wrapt yaml zmq
    """.split()  # noqa: SIM905
)
# These read for dogfish or pandas, which look at the file first. A page that calls them may not.
SEEN_UNLESS_CALLED = frozenset(["pyarrow", "python_calamine"])
# Programs with which libraries ask about the machine.
PROBES = ("fc-list", "getconf", "ldconfig", "lscpu", "sysctl", "system_profiler", "uname")
UNSEEN_EVENTS = {
    **dict.fromkeys(["os.fork", "os.forkpty", "os.spawn", "os.system"], "another program"),
    "socket.connect": "the network",
}
WORKER_MODULES = re.compile(r"(multiprocessing|joblib\..*)\.popen_(spawn|forkserver|loky)")
LONGEST_PATH = 4096
PACKAGE = f"{Path(__file__).parent.parent}{os.sep}"


def state(kind: str, name: str) -> str:
    """What a page would find now if it were to `read`, `stat` or `list` a path, or `getenv`."""
    if kind == "getenv":
        return hashlib.sha256(repr(os.environ.get(name)).encode()).hexdigest()
    path, found = Path(name), ""
    try:
        if kind == "list":
            clutter = ("__pycache__", ".ipynb_checkpoints")
            found = repr(sorted(x.name for x in path.iterdir() if x.name not in clutter))
        elif not path.is_file():
            found = "other" if path.exists() else "absent"
        elif kind == "stat":
            found = f"{path.stat().st_size} {path.stat().st_mtime_ns}"
        else:
            with path.open("rb") as file:
                found = hashlib.file_digest(file, "sha256").hexdigest()
    except (OSError, ValueError):
        return "unreadable"
    return f"{os.path.realpath(name)!a} {hashlib.sha256(ascii(found).encode()).hexdigest()}"


class Watch:
    """Notes the files, folders and environment variables that this process uses from now on.

    Installed libraries are passed over, since their versions stand for them.
    """

    def __init__(self, ignored: Iterable[str]) -> None:
        places = [sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")]
        places += [site.getusersitepackages()]
        places += [place for place in sys.path if Path(place).name.endswith("-packages")]
        places += [place for place in sys.path if Path(place).name in ("lib-dynload", "DLLs")]
        self.libraries = tuple(f"{Path(place)}{os.sep}" for place in places)
        self.ignored = tuple(f"{Path(place)}{os.sep}" for place in ignored)
        self.found: dict[tuple[str, str], str] = {}
        self.written: set[str] = set()
        self.unseen: set[str] = set()
        self.loaded = set(sys.modules)
        self.folder = Path.cwd()
        self.busy = threading.local()
        sys.addaudithook(self._hear)
        # Python announces neither of these: whether a file exists, and what a variable holds.
        for name in ("stat", "lstat"):
            setattr(os, name, self._announcing("stat", getattr(os, name)))
        variables: Any = type(os.environ)
        variables.__getitem__ = self._announcing("getenv", variables.__getitem__)

    def _announcing(self, event: str, function: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(function)
        def announced(*arguments: Any, **options: Any) -> Any:
            self._hear(event, arguments or (options.get("path"),))
            return function(*arguments, **options)

        for able in (os.supports_dir_fd, os.supports_fd, os.supports_follow_symlinks):
            if function in able:
                able.add(announced)
        return announced

    def _hear(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event in _EVENTS and not getattr(self.busy, "now", False):
            self.busy.now = True
            try:
                self._note(event, arguments, sys._getframe(1))
            except Exception as error:  # The page must run as it would unwatched.
                self.unseen.add(f"something that could not be followed ({error!r})")
            finally:
                self.busy.now = False

    def _note(self, event: str, arguments: tuple[Any, ...], frame: FrameType) -> None:
        if event in UNSEEN_EVENTS:
            self.unseen.add(UNSEEN_EVENTS[event])
        elif event == "subprocess.Popen":
            program = Path(os.fsdecode(arguments[0] or "")).name
            # Jupytext, on import, asks pandoc and quarto for their versions.
            if program not in PROBES and list(arguments[1])[1:] != ["--version"]:
                self.unseen.add("another program")
        elif event == "getenv":
            if self._is_ours(_caller(frame)):
                self._keep("getenv", os.fsdecode(arguments[1]))
        elif event == "import":
            # A module that appears beside the page later would be the one imported.
            self._path("read", self.folder / f"{arguments[0].partition('.')[0]}.py")
        elif event in ("os.listdir", "os.scandir"):
            if "importlib" not in _caller(frame):
                self._path("list", arguments[0] or ".")
        elif event == "sqlite3.connect":
            if os.fsdecode(arguments[0]).startswith("file:"):
                self.unseen.add("a database")
            for suffix in ("", "-wal"):
                self._path("read", os.fsdecode(arguments[0]) + suffix)
        elif event == "open":
            replaces = arguments[2] & (os.O_TRUNC | os.O_EXCL)
            self._path("write" if replaces else "read", arguments[0])
        else:
            self._path("stat", arguments[0])

    def _is_ours(self, name: str) -> bool:
        library = name.startswith((*self.libraries, "/dev/", "/proc/", "/sys/", "<frozen"))
        return name.startswith(PACKAGE) or not library

    def _path(self, kind: str, path: Any) -> None:
        if not isinstance(path, str | bytes | os.PathLike):
            return
        name = str(Path(os.fsdecode(path)).absolute())
        if len(name) > LONGEST_PATH:
            return  # IPython asks whether a piece of HTML is the name of a file.
        if "__pycache__" in name:
            if kind != "read" or not name.endswith(".pyc"):
                return
            with suppress(ValueError):
                name = importlib.util.source_from_cache(name)
        if not self._is_ours(name) or name.startswith(self.ignored) or name in self.written:
            return
        if kind == "write":
            self.written.add(name)
        else:
            self._keep(kind, name)

    def _keep(self, kind: str, name: str) -> None:
        if (kind, name) not in self.found:
            self.found[kind, name] = state(kind, name)

    def _unseen_modules(self, code: str) -> set[str]:
        """The modules, loaded by the page, that can read without Python's knowledge."""
        own = [name for kind, name in self.found if kind == "read" and name.endswith(".py")]
        for path in (Path(name) for name in own if not name.startswith(PACKAGE)):
            code += path.read_text("utf-8", "replace") if path.is_file() else ""
        trusted = SEEN_THROUGH | sys.stdlib_module_names
        trusted |= {name for name in SEEN_UNLESS_CALLED if name not in code}
        unseen = {"ctypes"} if re.search(r"\bctypes\b", code) else set()
        for name in set(sys.modules) - self.loaded:
            spec = getattr(sys.modules.get(name), "__dict__", {}).get("__spec__")
            if WORKER_MODULES.match(name):
                unseen.add("another program")
            elif spec and isinstance(spec.loader, importlib.machinery.ExtensionFileLoader):
                package = spec.name.partition(".")[0]
                if package not in trusted and not package.endswith("__mypyc"):
                    unseen.add(package)
        return unseen

    def save(self, path: str, code: str) -> None:
        """Stop watching, and write what was found, what was written and what could not be seen."""
        self.busy.now = True
        # What the page wrote counts as it was left, so that a lost product is made again.
        for name in self.written:
            self._keep("read", name)
        report = {
            "found": [[*key, value] for key, value in self.found.copy().items()],
            "written": sorted(self.written),
            "unseen": sorted(self.unseen | self._unseen_modules(code)),
        }
        Path(path).write_text(json.dumps(report), "utf-8")


_EVENTS = frozenset(
    [*UNSEEN_EVENTS, "getenv", "import", "open", "os.listdir", "os.scandir", "sqlite3.connect"]
    + ["stat", "subprocess.Popen"]
)


def _caller(frame: FrameType | None) -> str:
    """The file of the code that asked, past the standard library's go-betweens."""
    between = (__name__, "os", "collections.abc", "_collections_abc", "pathlib")
    while frame and frame.f_globals.get("__name__") in between:
        frame = frame.f_back
    return frame.f_code.co_filename if frame else ""
