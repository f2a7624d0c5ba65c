"""Fails the first time that a job runs it."""

from pathlib import Path

from forge_studio import forge_read_config


def run(config_path):
    config = forge_read_config(config_path)
    tried = Path(config["output_dir"]).parent / "tried"
    if not tried.exists():
        tried.touch()
        print("<img src=x onerror=alert(1)>")
        raise ConnectionError("the <b>archive</b> is down")
    return config["input_paths"]
