"""Prints "missing: ..." for each line of a requirements file that is not satisfied."""
from __future__ import annotations

import codecs
import os
import re
import sys
from importlib import metadata
from typing import Iterator

try:
    from packaging.requirements import Requirement
except ImportError:
    try:
        from pip._vendor.packaging.requirements import Requirement
    except ImportError:
        Requirement = None  # then names are checked, and versions are not


def requirements(path: str) -> Iterator[str]:
    with open(path, "rb") as file:
        data = file.read()
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))  # from `pip freeze >` in PowerShell
    for line in re.sub(r"\\\r?\n", " ", data.decode("utf-16" if wide else "utf-8-sig", "replace")).splitlines():
        line = re.sub(r"(^|\s)(#|--hash).*", "", line).strip()
        nested = re.match(r"(?:-r|--requirement)[\s=]*(.+)", line)
        egg = re.search(r"#egg=([\w.-]+)", line)
        if nested:
            yield from requirements(os.path.join(os.path.dirname(path), nested[1]))
        elif egg:
            yield egg[1]
        elif re.match(r"\w[\w.-]*\s*($|[\[<>=!~;@(])", line) and not line.endswith((".whl", ".tar.gz")) or " @ " in line:
            yield line


def fault(line: str) -> str | None:
    wanted = Requirement(line) if Requirement else None
    if wanted and wanted.marker and not wanted.marker.evaluate():
        return None
    try:
        version = metadata.version(re.match(r"[\w.-]+", line)[0])
    except metadata.PackageNotFoundError:
        return line
    if wanted and not wanted.specifier.contains(version, prereleases=True):
        return f"{line} (found {version})"
    return None


for problem in filter(None, map(fault, requirements(sys.argv[1]))):
    print("missing:", problem)
