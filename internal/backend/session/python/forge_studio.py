"""The helpers that a Python module imports. They need no packages."""
from __future__ import annotations

import array
import itertools
import json
import math
import os
import sys
from typing import Any

_TOKEN = os.environ.get("FORGE_STUDIO_TOKEN", "")
_FOLDER = os.environ.get("FORGE_STUDIO_SESSION", "")
_CHANNEL = os.dup(1)  # ours alone, whatever a step does to its standard output
_ATOMIC_BYTES = 500  # what every system writes to a pipe in one piece
_PREVIEW_SIDE = 256
_spooled = itertools.count()


def _spool(data: bytes) -> str:
    name = f"spool-{os.getpid()}-{next(_spooled)}"
    with open(os.path.join(_FOLDER, name), "wb") as file:
        file.write(data)
    return name


def _send(kind: str, **fields: Any) -> None:
    line = json.dumps({"token": _TOKEN, "type": kind, **fields}, separators=(",", ":")).encode()
    if len(line) + 13 > _ATOMIC_BYTES:
        _send("spooled", file=_spool(line))
    else:
        os.write(_CHANNEL, b"\nFORGE_RESP:" + line + b"\n")


def _number(value: Any) -> float | None:
    if value is None:
        return None
    number = float(value.real if isinstance(value, complex) else value)
    return number if math.isfinite(number) else None


def forge_read_config(path: str) -> dict[str, Any]:
    """Returns the step's config: input_paths, output_dir, params and the facts of the scan."""
    with open(path, encoding="utf-8") as file:
        return json.load(file)


def forge_param(config: dict[str, Any], name: str, default: Any = None) -> Any:
    """Returns a parameter, or the default where it is absent or empty."""
    value = config.get("params", {}).get(name)
    return default if value is None or value == "" or value == [] else value


def forge_log(level: str, format: Any, *args: Any) -> None:
    """Logs at debug, info, warn or error. The text is a printf format only if there are arguments."""
    _send("log", level=str(level), message=str(format) % args if args else str(format))


def forge_progress(id: Any, current: float, total: float, label: str = "", postfix: str = "") -> None:
    """Moves a bar; current counts from 1."""
    _send("progress_tick", id=str(id), current=_number(current), total=_number(total), label=str(label), postfix=str(postfix or ""))


def forge_progress_done(id: Any) -> None:
    """Completes a bar."""
    _send("progress_done", id=str(id))


def forge_convergence(id: Any, iteration: int, error_norm: float, penalty: float | None = None, **metrics: float) -> None:
    """Adds one iteration to the charts. Keywords name further metrics."""
    values = {"error_norm": error_norm, "penalty": penalty, **metrics}
    _send("metrics", id=str(id), iteration=int(iteration), values={name: _number(value) for name, value in values.items()})


def forge_image_preview(id: Any, iteration: int, array: Any) -> None:
    """Shows the middle planes of a real 2-D or 3-D array, indexed [x, y, z], or of nested lists."""
    planes = _array_planes(array) if hasattr(array, "shape") else _list_planes(array)
    sizes = [{"name": name, "width": len(rows[0]), "height": len(rows)} for name, rows in planes.items()]
    _send("image_preview", id=str(id), iteration=int(iteration), planes=sizes, file=_spool(b"".join(map(_float32, planes.values()))))


def _float32(rows: Any) -> bytes:
    if hasattr(rows, "astype"):
        return rows.astype("<f4").tobytes()
    return array.array("f", itertools.chain.from_iterable(rows)).tobytes()


def _array_planes(values: Any) -> dict[str, Any]:
    numpy = sys.modules["numpy"]
    if hasattr(values, "detach"):  # PyTorch
        values = values.detach().cpu()
    values = numpy.asarray(values.get() if hasattr(values, "__cuda_array_interface__") else values)
    if values.ndim > 3:
        values = values.squeeze()
    if values.ndim not in (2, 3) or not values.size:
        raise ValueError(f"forge_image_preview needs a 2-D or 3-D array, and got the shape {values.shape}")
    values = numpy.atleast_3d(values)
    x, y, z = (n // 2 for n in values.shape)
    planes = {"axial": values[:, :, z], "coronal": values[:, y, :], "sagittal": values[x]} if z else {"axial": values[:, :, 0]}
    step = math.ceil(max(values.shape) / _PREVIEW_SIDE)
    return {name: (abs(plane) if numpy.iscomplexobj(plane) else plane)[::step, ::step].T for name, plane in planes.items()}


def _list_planes(values: Any) -> dict[str, Any]:
    if not isinstance(values[0][0], (list, tuple)):
        return {"axial": list(zip(*values))}
    planes = {
        "axial": [[line[len(line) // 2] for line in sheet] for sheet in values],
        "coronal": [sheet[len(sheet) // 2] for sheet in values],
        "sagittal": values[len(values) // 2],
    }
    return {name: list(zip(*plane)) for name, plane in planes.items()}
