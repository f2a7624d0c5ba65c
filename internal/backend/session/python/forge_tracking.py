"""Loads a step's code as it was when the job began, and notes what else the step reads."""
from __future__ import annotations

import importlib.machinery as machinery
import importlib.util
import json
import linecache
import os
import site
import sys
from types import CodeType, ModuleType
from typing import Any

_USER_SITE = site.getusersitepackages()
_STANDARD = os.path.dirname(os.__file__)
_SITES = [_USER_SITE] + [path for path in sys.path if os.path.basename(path) in ("site-packages", "dist-packages") and path != _USER_SITE]
_NOT_USERS = tuple(os.path.join(path, "") for path in (
    *_SITES, _STANDARD, os.path.join(sys.base_prefix, "DLLs"), os.path.dirname(os.path.abspath(__file__)),
    "/proc", "/sys", "/etc", "/usr/share/fonts", "/usr/share/zoneinfo", os.path.expanduser("~/.cache/matplotlib")))
# Worker processes of a step add what they read to this file, a JSON line each.
_CHILDREN = os.path.join(os.path.dirname(os.path.abspath(__file__)), "opened.jsonl")
_get_code = machinery.SourceFileLoader.get_code

_sources: dict[str, bytes] = {}
_opened: dict[str, str] = {}  # path to modification time, for this step
_written: set[str] = set()
_listed: set[str] = set()  # the folders among _opened
_dispatcher = 0  # its process id, or 0 in a worker that was spawned
_loaded: dict[str, str] = {}  # the same, for the user's code that stays imported


def _is_users(path: str) -> bool:
    return not path.startswith(_NOT_USERS)


def _modified(path: str) -> str:
    try:
        return str(os.stat(path).st_mtime_ns)
    except (OSError, ValueError):
        return ""


def _audit(name: str, args: tuple[Any, ...]) -> None:
    if name not in ("open", "os.listdir", "os.scandir") or isinstance(args[0], int):
        return
    try:
        path = os.path.abspath(os.fsdecode(args[0]))
    except (OSError, TypeError):
        return
    if name != "open":
        if os.path.isdir(path) and not _is_looking_for_packages():
            _note(path, True)
    elif args[2] & (os.O_WRONLY | os.O_TRUNC | os.O_EXCL):
        _written.add(path)
    elif path not in _written and (os.path.isfile(path) or not os.path.lexists(path)):
        _note(path, False)


def _is_looking_for_packages() -> bool:
    """Whether Python or a package, and not the step's own code, is what lists a folder."""
    frame = sys._getframe(2)
    while frame:  # past glob, pathlib and their like, to their caller
        file, module = frame.f_code.co_filename, str(frame.f_globals.get("__name__"))
        if "importlib" in module or file.startswith(tuple(_SITES)):
            return True
        if not file.startswith(("<frozen", _STANDARD)):
            return not _is_users(file)
        frame = frame.f_back
    return True


def _note(path: str, listed: bool) -> None:
    if path in _opened or not _is_users(os.path.join(path, "")):
        return
    _opened[path] = _modified(path)
    if listed:
        _listed.add(path)
    if os.getpid() != _dispatcher:
        with open(_CHILDREN, "a", encoding="ascii") as file:
            file.write(json.dumps([path, _opened[path], listed]) + "\n")


def _hear_children() -> None:
    if not os.path.exists(_CHILDREN):
        return
    with open(_CHILDREN, encoding="ascii") as file:
        for path, time, listed in (json.loads(line) for line in file if line.endswith("]\n")):
            _opened.setdefault(path, time)
            if listed:
                _listed.add(path)
    os.remove(_CHILDREN)


def _fresh_code(loader: machinery.SourceFileLoader, name: str) -> CodeType:
    """Never trusts a .pyc for the user's code: it misses an edit of the same size in the same second."""
    path = os.path.abspath(loader.path)
    if path in _sources:
        code = _sources[path]
        lines = code.decode("utf-8-sig", "replace").splitlines(True)
        linecache.cache[loader.path] = (len(code), None, lines, loader.path)
    elif _is_users(path):
        code = loader.get_data(path)
    else:
        return _get_code(loader, name)
    return compile(code, loader.path, "exec", dont_inherit=True)


class _SnapshotFinder:
    """Finds a helper that was deleted or renamed after the job began."""

    @staticmethod
    def find_spec(name: str, path: list[str] | None = None, target: ModuleType | None = None) -> machinery.ModuleSpec | None:
        for folder in sys.path if path is None else path:
            base = os.path.join(folder, name.rpartition(".")[2])
            for file in (os.path.join(base, "__init__.py"), base + ".py"):
                if file in _sources:
                    return importlib.util.spec_from_file_location(name, file)
        return None


def install(in_worker: bool = False) -> None:
    global _dispatcher
    _dispatcher = 0 if in_worker else os.getpid()
    machinery.SourceFileLoader.get_code = _fresh_code
    sys.meta_path.append(_SnapshotFinder)
    sys.addaudithook(_audit)


def begin(sources: dict[str, bytes]) -> None:
    for table in (_sources, _opened, _written, _listed):
        table.clear()
    _sources.update(sources)
    importlib.invalidate_caches()


def _place(module: Any) -> str:
    """The file or folder of a module, without waking one that loads lazily."""
    try:
        attributes = object.__getattribute__(module, "__dict__")
        place = attributes.get("__file__") or next(iter(attributes.get("__path__", ())), "")
    except (AttributeError, KeyError, TypeError):
        return ""
    return place if isinstance(place, str) and os.path.isabs(place) else ""


def end(shared_path: list[str], imported_before: set[str]) -> dict[str, list[Any]]:
    """Forgets the step's own modules, and lists what it may have used. Packages on shared_path stay
    imported, so every later step counts as using them."""
    _hear_children()
    own = tuple(os.path.join(os.path.abspath(folder), "") for folder in sys.path if folder not in shared_path)
    packages = []
    for name, module in list(sys.modules.items()):
        place = _place(module)
        if place and _is_users(place):
            place = os.path.abspath(place)
            compiled = place.endswith(tuple(machinery.EXTENSION_SUFFIXES))
            if name not in imported_before and not compiled and (place.startswith(own) or place in _sources):
                del sys.modules[name]
            elif place not in _loaded and os.path.isfile(place):
                _loaded[place] = _opened.get(place) or _modified(place)
        elif "." not in name:
            packages += _package(name, module, place)
    opened = [{"path": path, "modified": time, "listed": path in _listed} for path, time in {**_loaded, **_opened}.items()]
    return {"opened": opened, "written": sorted(_written), "packages": packages}


_packages: dict[str, list[dict[str, str]]] = {}


def _package(name: str, module: ModuleType, place: str) -> list[dict[str, str]]:
    """The files that change when an installed package is upgraded, or hidden by another copy."""
    if name not in _packages:
        _packages[name] = []
        for index, folder in enumerate(_SITES):
            if place.startswith(os.path.join(folder, "")):
                records = [entry for entry in os.listdir(folder) if entry.lower().startswith(name.lower() + "-") and entry.endswith("-info")]
                version = records[0].rsplit(".", 1)[0].split("-")[1] if records else vars(module).get("__version__", "")
                paths = [place, *(os.path.join(folder, record) for record in records), *(os.path.join(earlier, name) for earlier in _SITES[:index])]
                _packages[name] = [{"label": f"package {name} {version}".strip(), "path": path} for path in paths]
                break
    return _packages[name]
