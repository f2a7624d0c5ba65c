"""Writes HDF5 files into a folder. Every dataset counts 0, 1, 2, ... unless its name says otherwise."""
import ctypes
import sys

import h5py
import numpy as np

folder, kind = sys.argv[1:]
PACKED = dict(compression="gzip", shuffle=True, fletcher32=True)


def create(name, low=h5py.h5f.LIBVER_EARLIEST, tune=lambda plist: None):
    creation, access = h5py.h5p.create(h5py.h5p.FILE_CREATE), h5py.h5p.create(h5py.h5p.FILE_ACCESS)
    access.set_libver_bounds(low, h5py.h5f.LIBVER_LATEST)
    tune(creation)
    return h5py.File(h5py.h5f.create(f"{folder}/{name}.h5".encode(), fcpl=creation, fapl=access))


def add(group, name, shape, dtype="<f4", **options):
    return group.create_dataset(name, data=np.arange(np.prod(shape)).reshape(shape).astype(dtype), **options)


def properties(**settings):
    plist = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    for setter, value in settings.items():
        getattr(plist, setter)(value)
    return plist


def layouts(f):
    add(f, "contiguous", (5, 7), ">i2")
    add(f, "compact", (9,), ">f8", dcpl=properties(set_layout=h5py.h5d.COMPACT))
    add(f, "implicit", (5, 7), chunks=(2, 3), maxshape=(5, 11), dcpl=properties(set_alloc_time=h5py.h5d.ALLOC_TIME_EARLY))
    for suffix, filters in (("", {}), ("-packed", PACKED)):
        add(f, "single" + suffix, (5, 7), "u1", chunks=(5, 7), **filters)
        add(f, "fixed" + suffix, (5, 7, 4), chunks=(2, 3, 4), maxshape=(6, 13, 4), **filters)
        add(f, "fixed-paged" + suffix, (2500,), chunks=(1,), **filters)
        add(f, "extensible" + suffix, (3, 400, 2), "<u8", chunks=(2, 1, 1), maxshape=(5, None, 2), **filters)
        add(f, "tree" + suffix, (90, 81), chunks=(1, 1), maxshape=(None, None), **filters)
    add(f, "shrunk", (9, 7), chunks=(2, 7), maxshape=(None, 7)).resize((4, 7))
    f["type"] = np.dtype("<i4")
    f.create_dataset("named-type", data=np.arange(6), dtype=f["type"])
    # Far enough for the data blocks of an extensible array to be cut into pages.
    sparse = f.create_dataset("sparse", (300000,), "<i4", chunks=(1,), maxshape=(None,), fillvalue=-1)
    for index in (0, 77, 140000, 141500, 299999):
        sparse[index] = index
    f["text"], f["fixed-text"] = "variable length", np.bytes_("fixed length")
    for name, count, ordered in (("few", 3, True), ("many", 40, True), ("crowd", 3000, False)):
        group = f.create_group(name, track_order=ordered)
        for n in range(count):
            group[f"{n:0200}"] = f["contiguous"]


if kind == "layouts":
    def small_chunk_nodes(plist):
        ctypes.CDLL(h5py.h5p.__file__).H5Pset_istore_k(ctypes.c_int64(plist.id), 4)

    for name, options in {
        "superblock0": {}, "superblock1": dict(tune=small_chunk_nodes), "superblock2": dict(low=h5py.h5f.LIBVER_V18),
        "superblock3": dict(low=h5py.h5f.LIBVER_LATEST), "userblock": dict(tune=lambda p: p.set_userblock(1024)),
        "narrow": dict(tune=lambda p: p.set_sizes(4, 4)),
    }.items():
        with create(name, **options) as f:
            layouts(f)
elif kind == "refused":
    with create("refused", h5py.h5f.LIBVER_LATEST) as f:
        add(f, "LZF", (99,), compression="lzf")
        add(f, "scale-offset", (99,), "i4", scaleoffset=0)
        add(f, "other files", (9,), external=[(f"{folder}/outside.bin", 0, 36)])
        f["soft or external link"] = h5py.ExternalLink("outside.h5", "/data")
        virtual = h5py.VirtualLayout((99,), "f4")
        virtual[:] = h5py.VirtualSource(f["LZF"])
        f.create_virtual_dataset("virtual", virtual)
        f.create_dataset("more values than the file can hold", (1 << 20, 1 << 20), "f4", chunks=(8, 8))
elif kind == "small":
    for n, low in enumerate((h5py.h5f.LIBVER_EARLIEST, h5py.h5f.LIBVER_LATEST)):
        with create(f"small{n}", low) as f:
            f["text"] = "words"
            add(f, "guarded", (8,), chunks=(8,), fletcher32=True)
            add(f, "extensible", (300 if n else 3,), "u1", chunks=(1,), maxshape=(None,))
            add(f, "fixed", (3, 4), chunks=(2, 3), **PACKED)
            add(f, "tree", (3, 4), chunks=(2, 3), maxshape=(None, None))
            f["compound"] = np.zeros(2, [("a", "u2", 3), ("b", "?"), ("c", "c8")])
            for link in range(6):
                f[f"link{link}"] = f["text"]
