"""Scales an image so that a percentile of its voxels becomes 1, which makes scans comparable."""
from __future__ import annotations

import os

import nibabel
import numpy
from forge_studio import forge_image_preview, forge_log, forge_param, forge_read_config


def run(config_path: str) -> list[str]:
    config = forge_read_config(config_path)
    image = nibabel.load(config["input_paths"][0])
    voxels = image.get_fdata(dtype=numpy.float32)
    level = numpy.percentile(voxels, forge_param(config, "percentile", 99))
    if level <= 0:
        raise ValueError("the image is zero at that percentile; choose a higher one")
    forge_log("info", "dividing by %.4g", level)
    scaled = (voxels / level).astype(numpy.float32)
    forge_image_preview("normalised", 1, scaled[..., 0] if scaled.ndim == 4 else scaled)
    path = os.path.join(config["output_dir"], "normalised.nii")
    nibabel.save(nibabel.Nifti1Image(scaled, image.affine, image.header, dtype=numpy.float32), path)
    return [path]
