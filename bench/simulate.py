"""Simulated scans for the benchmark, as ISMRMRD for us and as .cfl arrays for BART.

Arrays are indexed (coil, x, y, z), and the voxel with index N // 2 is the origin.
"""
from dataclasses import dataclass
from pathlib import Path

import h5py
import numpy as np
from scipy import fft

NOISE_FLAG = 1 << 18
VOXEL_MM = 1.5


@dataclass(frozen=True)
class Protocol:
    matrix: tuple[int, int, int]
    coils: int
    slices: int = 1
    sampling: str = "full"  # full, regular, random or radial
    factor: int = 1  # the acceleration, or the number of spokes
    calibration: int = 0  # fully sampled lines in the centre
    noise: float = 0.002  # in each part of a sample, as a share of the brightest voxel


def coordinates(matrix: tuple[int, int, int]) -> list[np.ndarray]:
    """Positions in fields of view, shaped to broadcast."""
    return [((np.arange(n, dtype="f4") - n // 2) / n).reshape([-1 if axis == i else 1 for i in range(3)])
            for axis, n in enumerate(matrix)]


def head(matrix: tuple[int, int, int], rng: np.random.Generator) -> np.ndarray:
    """A shell round a body with lesions, folds and a smooth phase."""
    x, y, z = coordinates(matrix)

    def ball(centre: np.ndarray, radii: np.ndarray) -> np.ndarray:
        distance = np.sqrt(sum(((axis - c) / r) ** 2 for axis, c, r in zip((x, y, z), centre, radii)))
        return np.clip((1 - distance) * radii[0] * matrix[0] / 1.5 + 0.5, 0, 1)

    skull = np.array([0.39, 0.44, 0.44])
    inside = ball(np.zeros(3), 0.9 * skull)
    tissue = 0.5 + sum(0.015 * np.cos(k[0] * x + k[1] * y + k[2] * z + k[3]) for k in rng.normal(0, 60, (12, 4)).astype("f4"))
    for _ in range(24):
        centre = rng.uniform(-0.24, 0.24, 3) * [1, 1, matrix[2] > 1]
        tissue = tissue + rng.uniform(-0.15, 0.2) * ball(centre, rng.uniform(0.02, 0.13, 3))
    size = inside * tissue.clip(0.05, 1) + ball(np.zeros(3), skull) - inside
    return (size * np.exp(1j * (1.2 * x - 0.8 * z + 2 * x * y))).astype("c8")


def sensitivities(p: Protocol, rng: np.random.Generator) -> np.ndarray:
    """Small loops on a helix round the head, scaled to a root-sum-of-squares of 1."""
    x, y, z = coordinates(p.matrix)
    maps = np.empty((p.coils, *p.matrix), "c8")
    for c in range(p.coils):
        across = x + 1j * y - 0.66 * np.exp(2j * np.pi * (c + rng.uniform(0, 0.3)) / p.coils)
        along = z - (0.3 if p.matrix[2] > 1 else 0.1) * np.cos(2.4 * c)
        maps[c] = across / abs(across) * np.exp(6j * rng.random()) / (0.04 + abs(across) ** 2 + along**2) ** 1.5
    return maps / np.sqrt((abs(maps) ** 2).sum(0))


def chosen_lines(p: Protocol, rng: np.random.Generator) -> np.ndarray:
    _, ny, nz = p.matrix
    ky, kz = np.ogrid[-(ny // 2):ny - ny // 2, -(nz // 2):nz - nz // 2]
    half = p.calibration // 2
    centre = (-half <= ky) & (ky < half) & (-half <= kz) & (kz < half)
    if p.sampling != "random":
        return centre | (ky % p.factor == 0)
    chance = (0.15 + np.hypot(ky / ny, kz / nz)) ** -2.0
    return centre | (rng.random((ny, nz)) * p.factor < chance / chance.mean())


def with_noise(signal: np.ndarray, level: float, rng: np.random.Generator) -> np.ndarray:
    noise = rng.standard_normal(2 * signal.size, "f4").view("c8").reshape(signal.shape)
    return signal.astype("c8") + np.float32(level) * noise


def cartesian_kspace(images: np.ndarray) -> np.ndarray:
    """The readout is oversampled twice."""
    margin = images.shape[1] // 2
    wide = fft.ifftshift(np.pad(images, [(0, 0), (margin, margin), (0, 0), (0, 0)]), (1, 2, 3))
    return fft.fftshift(fft.fftn(wide, axes=(1, 2, 3), norm="ortho", overwrite_x=True, workers=-1), (1, 2, 3))


def radial_kspace(images: np.ndarray, spokes: int) -> tuple[np.ndarray, np.ndarray]:
    """Sums the signal directly. Returns (coil, sample, spoke), and (axis, sample, spoke) in cycles."""
    n = images.shape[1]
    angles, radii = np.deg2rad(111.246) * np.arange(spokes), np.arange(-n, n) / 2
    k = np.stack([np.outer(radii, np.cos(angles)), np.outer(radii, np.sin(angles)), np.zeros((2 * n, spokes))])
    signal = np.empty((len(images), 2 * n, spokes), "c8")
    for spoke in range(spokes):
        along_x, along_y = np.exp(-2j * np.pi * k[:2, :, spoke, None] * (np.arange(n) - n // 2) / n).astype("c8")
        signal[..., spoke] = np.einsum("csy,sy->cs", along_x @ images[..., 0], along_y) / n
    return signal, k


def record_type() -> np.dtype:
    """The members of an ISMRMRD acquisition, in their order."""
    counters = ["kspace_encode_step_1", "kspace_encode_step_2", "average", "slice", "contrast", "phase", "repetition", "set", "segment"]
    members = {
        "version": "u2", "flags": "u8", "measurement_uid": "u4", "scan_counter": "u4", "acquisition_time_stamp": "u4",
        "physiology_time_stamp": "3u4", "number_of_samples": "u2", "available_channels": "u2", "active_channels": "u2",
        "channel_mask": "16u8", "discard_pre": "u2", "discard_post": "u2", "center_sample": "u2", "encoding_space_ref": "u2",
        "trajectory_dimensions": "u2", "sample_time_us": "f4", "position": "3f4", "read_dir": "3f4", "phase_dir": "3f4",
        "slice_dir": "3f4", "patient_table_position": "3f4", "idx": [*((name, "u2") for name in counters), ("user", "8u2")],
        "user_int": "8i4", "user_float": "8f4",
    }
    floats = h5py.vlen_dtype("f4")
    return np.dtype([("head", list(members.items())), ("traj", floats), ("data", floats)])


def xml_header(p: Protocol) -> str:
    def space(matrix: tuple[int, ...]) -> str:
        def triple(scale: float) -> str:
            return "".join(f"<{axis}>{n * scale:g}</{axis}>" for axis, n in zip("xyz", matrix))
        return f"<matrixSize>{triple(1)}</matrixSize><fieldOfView_mm>{triple(VOXEL_MM)}</fieldOfView_mm>"

    radial = p.sampling == "radial"
    encoded = p.matrix if radial else (2 * p.matrix[0], *p.matrix[1:])
    centres = "".join(f"<kspace_encoding_step_{i}><center>{p.matrix[i] // 2}</center></kspace_encoding_step_{i}>" for i in (1, 2))
    return (f'<ismrmrdHeader xmlns="http://www.ismrm.org/ISMRMRD"><encoding><encodedSpace>{space(encoded)}</encodedSpace>'
            f"<reconSpace>{space(p.matrix)}</reconSpace><encodingLimits>{centres}</encodingLimits>"
            f"<trajectory>{'radial' if radial else 'cartesian'}</trajectory></encoding></ismrmrdHeader>")


Line = tuple[np.ndarray, np.ndarray | None, tuple[int, int, int] | None]
"""Samples, trajectory, and slice, line and partition. Noise has no counters."""


def save_ismrmrd(path: Path, p: Protocol, lines: list[Line]) -> None:
    records = np.zeros(len(lines), record_type())
    heads, counters = records["head"], np.array([place or (0, 0, 0) for *_, place in lines])
    heads["version"], heads["active_channels"], heads["available_channels"] = 1, p.coils, p.coils
    heads["number_of_samples"], heads["center_sample"] = 2 * p.matrix[0], p.matrix[0]
    heads["read_dir"], heads["phase_dir"], heads["slice_dir"] = np.eye(3)
    heads["position"][:, 2] = VOXEL_MM * counters[:, 0]
    heads["idx"]["slice"], heads["idx"]["kspace_encode_step_1"], heads["idx"]["kspace_encode_step_2"] = counters.T
    for i, (samples, trajectory, place) in enumerate(lines):
        heads["flags"][i], heads["trajectory_dimensions"][i] = 0 if place else NOISE_FLAG, 0 if trajectory is None else 2
        records["data"][i] = samples.flatten().view("f4")
        records["traj"][i] = np.empty(0, "f4") if trajectory is None else trajectory.astype("f4").flatten()
    with h5py.File(path, "w") as file:
        file.create_dataset("dataset/xml", data=[xml_header(p)], dtype=h5py.string_dtype("ascii"))
        file.create_dataset("dataset/data", data=records, chunks=(1,), maxshape=(None,))


def save_cfl(path: Path, array: np.ndarray) -> None:
    path.with_suffix(".hdr").write_text(f"# Dimensions\n{' '.join(str(n) for n in array.shape)}\n")
    path.with_suffix(".cfl").write_bytes(array.astype("c8").tobytes("F"))


def simulate(p: Protocol, folder: Path, seed: int) -> np.ndarray:
    """Writes scan.h5, and k<slice> and trajectory for BART. Returns the true magnitude."""
    rng = np.random.default_rng(seed)
    maps, truth = sensitivities(p, rng), []
    lines: list[Line] = [(with_noise(np.zeros((p.coils, 2 * p.matrix[0])), p.noise, rng), None, None) for _ in range(16)]
    for s in range(p.slices):
        truth.append(head(p.matrix, rng))
        if p.sampling == "radial":
            signal, k = radial_kspace(maps * truth[-1], p.factor)
            signal = with_noise(signal, p.noise, rng)
            lines += [(signal[..., spoke], k[:2, :, spoke].T, (s, spoke, 0)) for spoke in range(p.factor)]
            save_cfl(folder / "trajectory", k)
            save_cfl(folder / f"k{s}", np.moveaxis(signal, 0, -1)[None])
        else:
            chosen = chosen_lines(p, rng)
            signal = with_noise(cartesian_kspace(maps * truth[-1]), p.noise, rng) * chosen
            lines += [(signal[:, :, y, z], None, (s, y, z)) for z, y in np.argwhere(chosen.T)]
            save_cfl(folder / f"k{s}", np.moveaxis(signal, 0, -1))
    save_ismrmrd(folder / "scan.h5", p, lines)
    return abs(np.concatenate(truth, axis=2))
