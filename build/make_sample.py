#!/usr/bin/env python3
"""Simulates the sample scan that the app embeds: a 3-D, T1-weighted head, as ISMRMRD.

    python3 build/make_sample.py internal/sample/sample-head.h5.gz

Needs NumPy, SciPy and h5py. Coordinates are LPS millimetres. The head has a bright marker on its
right temple, as a vitamin capsule is taped on for a real scan, so a mirrored image shows at once.
"""
import gzip
import io
import sys
from pathlib import Path

import h5py
import numpy as np
from scipy import fft, ndimage

MATRIX = (128, 152, 58)
FOV_MM = (176.0, 209.0, 152.0)
COILS = 3
NOISE = 0.007  # of the brightest tissue
# Samples are whole multiples of this, as from an ADC, which lets the file compress.
STEP = 2.0**-5
FINE = (2, 2, 2)  # tissue is drawn this much finer than it is scanned

COUNTERS = "kspace_encode_step_1 kspace_encode_step_2 average slice contrast phase repetition set segment".split()
HEAD = np.dtype([
    ("version", "u2"), ("flags", "u8"),
    *((name, "u4") for name in ("measurement_uid", "scan_counter", "acquisition_time_stamp")),
    ("physiology_time_stamp", "u4", 3),
    *((name, "u2") for name in ("number_of_samples", "available_channels", "active_channels")),
    ("channel_mask", "u8", 16),
    *((name, "u2") for name in "discard_pre discard_post center_sample encoding_space_ref trajectory_dimensions".split()),
    ("sample_time_us", "f4"),
    *((name, "f4", 3) for name in "position read_dir phase_dir slice_dir patient_table_position".split()),
    ("idx", [*((name, "u2") for name in COUNTERS), ("user", "u2", 8)]),
    ("user_int", "i4", 8), ("user_float", "f4", 8),
])
RECORD = np.dtype([("head", HEAD), ("traj", h5py.vlen_dtype("f4")), ("data", h5py.vlen_dtype("f4"))])

FAT, SKIN, MARROW, BONE, FLUID, GREY, NUCLEI, WHITE = 1.0, 0.45, 0.5, 0.05, 0.1, 0.46, 0.56, 0.76


def coordinates(shape: tuple[int, ...]) -> list[np.ndarray]:
    axes = [((np.arange(n) - n // 2) * fov / n).astype("f4") for n, fov in zip(shape, FOV_MM)]
    return np.meshgrid(*axes, indexing="ij", sparse=True)


def waves(shape: tuple[int, ...], wavelength_mm: float, rng: np.random.Generator) -> np.ndarray:
    """Noise of one wavelength and unit variance. Its zero crossings wind like sulci."""
    frequencies = np.meshgrid(*[fft.fftfreq(n, fov / n) for n, fov in zip(shape, FOV_MM)], indexing="ij", sparse=True)
    band = np.exp(-(((np.sqrt(sum(f**2 for f in frequencies)) * wavelength_mm - 1) / 0.3) ** 2))
    field = fft.ifftn(fft.fftn(rng.standard_normal(shape, "f4")) * band.astype("f4")).real
    return field / field.std()


def head(rng: np.random.Generator) -> np.ndarray:
    shape = tuple(n * fine for n, fine in zip(MATRIX, FINE))
    spacing = [fov / n for fov, n in zip(FOV_MM, shape)]
    x, y, z = coordinates(shape)
    side = abs(x + 0.8 * np.sin(y / 22))  # distance from a midline that is not quite straight

    def inside(across: np.ndarray, centre: tuple[float, ...], radii: tuple[float, ...]) -> np.ndarray:
        return sum(((v - c) / r) ** 2 for v, c, r in zip((across, y, z), centre, radii)) < 1

    def depth_in(region: np.ndarray) -> np.ndarray:
        return ndimage.gaussian_filter(ndimage.distance_transform_edt(region, spacing).astype("f4"), 0.8)

    outline = (abs(x) / (74 + 0.075 * y)) ** 2.2 + (abs(y + 0.02 * x) / 95) ** 2.2 + (abs(z + 1) / 70) ** 2.3 < 1
    depth = depth_in(outline) + 0.25 * waves(shape, 45, rng)
    image = np.zeros(shape, "f4")
    image[outline] = SKIN
    for start, tissue in ((2.2, FAT), (5, BONE), (7, MARROW), (9, BONE), (11, FLUID)):
        image[depth > start] = tissue

    # Sulci run inwards: each voxel takes the pattern from a point nearer to the surface above it.
    radius = np.sqrt((x / 62) ** 2 + (y / 82) ** 2 + (z / 58) ** 2) + 1e-3
    above = [v / radius**0.35 / step + n // 2 for v, step, n in zip((x, y, z), spacing, shape)]
    folds = ndimage.map_coordinates(waves(shape, 24, rng), above, order=1)
    slope = np.sqrt(sum(g**2 for g in np.gradient(folds, *spacing)))
    sulci = (abs(folds) < 0.55 * slope) & (depth < 29 + 4 * waves(shape, 35, rng))
    fissure = (side < 1.0) & ~inside(x, (0, 0, -2), (99, 40, 26))
    medial = (abs(folds) < 0.5 * slope) & (side < 10) & ~inside(x, (0, 0, -2), (99, 48, 32))
    brain = (depth > 12.8) & ~(sulci | fissure | medial)
    image[brain] = GREY
    image[depth_in(brain) > 3.1] = WHITE

    # The ventricles are two arcs, back to back, and the left one is larger.
    arc = side - 3.5 - 0.0135 * (y + 4) ** 2
    for across, centre, radii in ((arc, (8, -17, -1), (6, 11, 10)), (side, (13, 12, -8), (9, 14, 11)),
                                  (side - 0.2 * y, (30, -3, -5), (5.5, 17, 11))):
        image[inside(across, centre, radii) & (image == WHITE)] = NUCLEI
    image[inside(arc / np.where(x > 0, 1.2, 0.9), (1.2, 3, 3 - 0.006 * y**2), (4.6, 36, 11)) & (side > 0.9)] = FLUID
    image[inside(x, (-76, -38, 0), (4, 7, 9))] = FAT
    return image * (1 + 0.012 * waves(shape, 14, rng))


def kspace(image: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Returns (coil, readout, line, partition), lightly filtered against ringing."""
    x, y, z = coordinates(image.shape)
    angles = 2 * np.pi * (np.arange(COILS) + 0.25) / COILS
    maps = np.array([np.exp(1j * (a + (x * np.sin(a) - y * np.cos(a)) / 120 + z / 200))
                     / (1 + ((x - 130 * np.cos(a)) ** 2 + (y - 130 * np.sin(a)) ** 2) / 130**2) for a in angles], "c8")
    maps /= np.linalg.norm(maps, axis=0)
    centre = tuple(slice(m // 2 - n // 2, m // 2 + n // 2) for m, n in zip(image.shape, MATRIX))
    data = np.array([fft.fftshift(fft.fftn(fft.ifftshift(image * coil), norm="ortho"))[centre] for coil in maps])
    taper = np.exp(-sum(w * (2 * v / fov) ** 2 for w, v, fov in zip((0.5, 0.5, 1.0), coordinates(MATRIX), FOV_MM)))
    data = data * taper / np.sqrt(np.prod(FINE)) + NOISE * (rng.standard_normal((*data.shape, 2)) @ [1, 1j])
    return (np.round(data / STEP) + 0.0).astype("c8")  # adding zero turns -0 into 0


def header() -> str:
    def triple(values: tuple[float, ...]) -> str:
        return "".join(f"<{axis}>{value}</{axis}>" for axis, value in zip("xyz", values))

    space = f"<matrixSize>{triple(MATRIX)}</matrixSize><fieldOfView_mm>{triple(FOV_MM)}</fieldOfView_mm>"
    limits = "".join(f"<kspace_encoding_step_{step}><minimum>0</minimum><maximum>{MATRIX[step] - 1}</maximum>"
                     f"<center>{MATRIX[step] // 2}</center></kspace_encoding_step_{step}>" for step in (1, 2))
    return f"""<?xml version="1.0"?>
<ismrmrdHeader xmlns="http://www.ismrm.org/ISMRMRD">
<subjectInformation><patientName>Phantom^Sample</patientName></subjectInformation>
<measurementInformation><patientPosition>HFS</patientPosition><protocolName>t1_head_3d</protocolName></measurementInformation>
<acquisitionSystemInformation><systemVendor>Simulated</systemVendor><systemFieldStrength_T>3</systemFieldStrength_T>
<receiverChannels>{COILS}</receiverChannels></acquisitionSystemInformation>
<experimentalConditions><H1resonanceFrequency_Hz>127732000</H1resonanceFrequency_Hz></experimentalConditions>
<encoding><encodedSpace>{space}</encodedSpace><reconSpace>{space}</reconSpace>
<encodingLimits>{limits}</encodingLimits><trajectory>cartesian</trajectory></encoding>
<sequenceParameters><TR>18</TR><TE>4.9</TE><flipAngle_deg>25</flipAngle_deg></sequenceParameters>
</ismrmrdHeader>"""


def records(data: np.ndarray) -> np.ndarray:
    table = np.zeros(MATRIX[1] * MATRIX[2], RECORD)
    heads = table["head"]
    heads["version"], heads["sample_time_us"] = 1, 20
    heads["number_of_samples"], heads["center_sample"] = MATRIX[0], MATRIX[0] // 2
    heads["available_channels"] = heads["active_channels"] = COILS
    heads["read_dir"], heads["phase_dir"], heads["slice_dir"] = np.eye(3)
    for n, (partition, line) in enumerate(np.ndindex(MATRIX[2], MATRIX[1])):
        heads["idx"]["kspace_encode_step_1"][n], heads["idx"]["kspace_encode_step_2"][n] = line, partition
        table["traj"][n], table["data"][n] = np.zeros(0, "f4"), data[:, :, line, partition].ravel().view("f4")
    return table


def main(destination: Path) -> None:
    rng = np.random.default_rng(7)
    table = records(kspace(head(rng), rng))
    file = io.BytesIO()
    with h5py.File(file, "w") as scan:
        scan.create_dataset("dataset/xml", data=[header()], dtype=h5py.string_dtype("ascii"), track_times=False)
        scan.create_dataset("dataset/data", data=table, maxshape=(None,), chunks=(MATRIX[1],), track_times=False)
    destination.write_bytes(gzip.compress(file.getvalue(), mtime=0))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
