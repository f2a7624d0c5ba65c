"""Logs 100,000 lines with a preview and a metric after every 200, and then waits to be cancelled."""

import time

from forge_studio import forge_convergence, forge_image_preview, forge_progress, forge_read_config

ROUNDS, LINES = 500, 200


def run(config_path):
    pause = forge_read_config(config_path)["params"]["pause"]
    time.sleep(1.5)  # the Monitor opens first, so that its cost and the flood's can be told apart
    for turn in range(1, ROUNDS + 1):
        for line in range(LINES):
            print(f"line {(turn - 1) * LINES + line + 1}")
        forge_progress("flood", turn, ROUNDS + 1, "Flooding")
        forge_convergence("flood", turn, 1 / turn, turn)
        forge_image_preview("flood", turn, [[[x * y + z * turn for x in range(8)] for y in range(8)] for z in range(8)])
        time.sleep(pause)
    time.sleep(600)
