"""Writes variants of an ISMRMRD file into a folder."""
import sys

import h5py
import numpy as np

source, folder = sys.argv[1:]
with h5py.File(source) as f:
    XML, RECORDS = f["dataset/xml"][0].decode(), f["dataset/data"][:]
NOISE = 16


def write(name, records=RECORDS, xml=XML, group="dataset", fixed=False, arrays={}, libver=None, **options):
    with h5py.File(f"{folder}/{name}.h5", "a", libver=libver) as f:
        g = f.create_group(group)
        if xml is not None:
            text = xml if isinstance(xml, bytes) else xml.encode()
            g.create_dataset("xml", data=[text], dtype=f"S{len(text) + 5}" if fixed else h5py.string_dtype("ascii"),
                             compression=options.get("compression"), shuffle=options.get("shuffle"))
        g.create_dataset("data", data=records, **(options or dict(maxshape=(None,), chunks=(1,))))
        for key, array in arrays.items():
            g[key] = array


def changed(**heads):
    records = RECORDS[NOISE:NOISE + 8].copy()
    for name, values in heads.items():
        records["head"][name] = values
    return records


def reordered(dtype):
    if dtype.names is None:
        return dtype
    return np.dtype([(name, reordered(dtype[name])) for name in reversed(dtype.names)] + [("padding", "u1", 3)])


def copy_by_name(target, records):
    for name in records.dtype.names:
        if records.dtype[name].names:
            copy_by_name(target[name], records[name])
        else:
            target[name] = records[name]
    return target


write("same-fixed-xml", fixed=True)
write("same-other-group", group="2024-04-08 19:43:09")
write("same-contiguous", chunks=None)
write("same-gzip", chunks=(7,), compression="gzip", shuffle=True)
write("same-latest", libver="latest", arrays={f"extra{n}": [n] for n in range(20)})
write("same-padded", copy_by_name(np.zeros(len(RECORDS), reordered(RECORDS.dtype)), RECORDS))

SIEMENS = XML.replace("<systemVendor>simulated", "<systemVendor>SIEMENS")
write("siemens", xml=SIEMENS.replace("<measurementInformation>", "<subjectInformation><patientName>M\xfcller</patientName>"
      "<patientBirthdate>1970-01-02</patientBirthdate></subjectInformation><measurementInformation>").encode("latin1"))
write("maps", xml=SIEMENS, arrays={
    "SENSEMap": np.array([[(n, -n) for n in range(9000)]], [("real", "f8"), ("imag", "f8")]), "FieldMap": np.arange(9000.0)})
write("flags", changed(flags=[0, 1 << 18, 1 << 19, 1 << 20, 1 << 21, 1 << 22, 1 << 23, 1 << 28]))
write("two", group="dataset")
write("two", changed(), group="earlier")
ENCODING = XML[XML.index("<encoding>"):XML.index("</encoding>")] + "</encoding>"
write("encodings", changed(flags=[0] * 6 + [1 << 19, 0], encoding_space_ref=[0] * 6 + [1, 1]),
      XML.replace(ENCODING, ENCODING + ENCODING.replace("<center>16", "<center>6")))
RAMP = "".join(f"<userParameter{kind}><name>{name}</name><value>{value}</value></userParameter{kind}>" for kind, name, value in [
    ("Long", "rampUpTime", 100), ("Long", "rampDownTime", 90), ("Long", "flatTopTime", 300), ("Long", "acqDelayTime", 30),
    ("Long", "numSamples", 128), ("Double", "dwellTime", 3.5)])
write("epi", changed(), SIEMENS.replace("<trajectory>cartesian</trajectory>", "<trajectory>epi</trajectory>"
      f"<trajectoryDescription><identifier>ConventionalEPI</identifier>{RAMP}</trajectoryDescription>"))
write("tiny", changed()[:1])

empty = changed(number_of_samples=0)
for record in empty:
    record["data"] = np.zeros(0, "f4")
write("bad-no samples", empty)
write("bad-promises", changed(number_of_samples=60000))
write("bad-the limit is 1024", changed(active_channels=5000))
write("bad-the limit is 65536", xml=XML.replace("<x>32</x>", "<x>99999999</x>"))
write("bad-not valid XML", xml=XML[:200])
write("bad-without the XML header", xml=None)
write("bad-no member head", np.arange(9.0))
with h5py.File(f"{folder}/bad-only images.h5", "w") as f:
    f["images/xml"], f["images/image_0/header"], f["images/image_0/data"] = XML, [0], np.zeros((1, 1, 1, 4, 4))
with h5py.File(f"{folder}/bad-without ISMRMRD data.h5", "w") as f:
    f["values"] = [1, 2]

kspace = (np.arange(2 * 3 * 64 * 32).reshape(2, 3, 64, 32) + 1j).astype("c8")
kspace[..., :2] = kspace[..., 5] = kspace[:, 0] = 0  # padding, a skipped line and a dead coil
for name, array in (("fastmri-coils", kspace), ("fastmri-single", kspace[:, 1])):
    with h5py.File(f"{folder}/{name}.h5", "w") as f:
        f["ismrmrd_header"], f["kspace"] = XML, array
with h5py.File(f"{folder}/tiny-fastmri.h5", "w") as f:
    f["ismrmrd_header"], f["kspace"] = XML, kspace[:1, 1:, :4, :4]
