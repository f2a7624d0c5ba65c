"""Runs the steps of one job, one request a line. docs/architecture.md describes the protocol."""
from __future__ import annotations

import atexit
import binascii
import importlib.machinery as machinery
import importlib.util
import json
import os
import signal
import sys
from typing import Any

import forge_tracking
from forge_studio import _send

HERE = os.path.dirname(os.path.abspath(__file__))


def call_module(path: str, config_path: str) -> list[str]:
    name = os.path.splitext(os.path.basename(path))[0]
    if name in sys.modules or name in getattr(sys, "stdlib_module_names", ()):
        name = "forge_module_" + name
    spec = importlib.util.spec_from_file_location(name, path, loader=machinery.SourceFileLoader(name, path))
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    if not callable(getattr(module, "run", None)):
        raise TypeError(f"{path} must define run(config_path)")
    result = module.run(config_path)
    try:
        return [os.path.abspath(os.fsdecode(item)) for item in ([result] if isinstance(result, (str, os.PathLike)) else result)]
    except TypeError:
        raise TypeError(f"run() in {path} must return a list of the paths that it wrote, and returned {result!r:.200}") from None


def describe(error: BaseException) -> str:
    """The error, then a traceback of the user's frames."""
    import traceback

    trace = error.__traceback__
    while trace and trace.tb_frame.f_code.co_filename.startswith((HERE, "<frozen")):
        trace = trace.tb_next
    lines = traceback.format_exception(type(error), error, trace)
    return f"{type(error).__name__}: {error}\n{''.join(lines) if len(lines) > 1 else ''}".strip()


def run_step(request: dict[str, Any]) -> None:
    sources = {path: binascii.a2b_base64(code or "") for path, code in request["sources"].items()}
    shared_path, environment, streams = sys.path[:], dict(os.environ), (sys.stdin, sys.stdout, sys.stderr)
    imported = set(sys.modules)
    sys.path[:0] = request["roots"]
    forge_tracking.begin(sources)
    try:
        os.chdir(request["output_dir"])
        outputs = call_module(request["module_path"], request["config_path"])
    except KeyboardInterrupt:
        os._exit(130)
    except BaseException as error:  # sys.exit() too
        reply = {"kind": "error", "message": describe(error)}
    else:
        reply = {"kind": "ok", "output_paths": outputs}
    used = forge_tracking.end(shared_path, imported)
    sys.path[:], (sys.stdin, sys.stdout, sys.stderr) = shared_path, streams
    if os.environ != environment:
        os.environ.clear()
        os.environ.update(environment)
    os.chdir(HERE)
    _send(**reply, **used)


def main() -> None:
    requests = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    output = os.dup(1)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    forge_tracking.install()
    _send("ready", version=sys.version.split()[0])
    for line in requests:
        request = json.loads(line)
        if request["type"] != "run":
            break
        run_step(request)
        for descriptor in (1, 2):
            os.dup2(output, descriptor)
    atexit._run_exitfuncs()
    os._exit(0)  # waits neither for a step's threads nor for the teardown of large packages


if __name__ == "__mp_main__":  # a worker that multiprocessing spawned for a step
    forge_tracking.install(in_worker=True)
elif __name__ == "__main__":
    if sys.version_info < (3, 8):
        sys.exit(f"FORGE Studio needs Python 3.8 or later, and this is {sys.version.split()[0]}")
    main()
