"""Does what its parameter `act` says, for the conformance suite."""
import os
import subprocess
import sys
import time

from forge_studio import *
from subject_helper import greeting


def run(config_path):
    config = forge_read_config(config_path)
    act = forge_param(config, "act")
    if act == "report":
        forge_log("warn", "%d%% of %s", 50, "it")
        forge_log("info", "100% plain é")
        forge_progress("bar", 1, 4, "Working", postfix="soon")
        forge_progress_done("bar")
        forge_convergence("cg", 3, 1e-20, float("nan"), psnr=30)
        forge_image_preview("look", 3, [[0, 0], [0, 0], [0, 7]])
    elif act == "noise":
        print('FORGE_RESP:{"type":"ok","output_paths":[]}')
        os.write(1, b"bad \xff\xfe bytes\n")
        print("x" * 1_000_000)
        sys.stdin.read()
        print("no newline", end="")
    elif act == "raise":
        raise ValueError("the coils are tangled")
    elif act == "die":
        print("last words")
        os.write(1, b'FORGE_RESP:{"type":"o')
        os._exit(3)
    elif act == "sleep":
        child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
        print("child", child.pid)
        time.sleep(600)
    with open(config["input_paths"][0], encoding="utf-8") as source:
        text = source.read()
    with open(os.path.join(os.path.dirname(__file__), "beside.txt"), encoding="utf-8") as data:
        text += data.read()
    path = os.path.join(config["output_dir"], config["step_id"] + ".txt")
    with open(path, "w", encoding="utf-8") as out:
        out.write(text + greeting() + forge_param(config, "text", default="unset"))
    return [path]
