"""Writes test/recordings/fixtures with NumPy, SciPy, h5py and Octave: python3 scripts/recording_fixtures.py

Every array holds `value(path, frame, point)`, which the tests compute again. It is exact even in half precision.
"""

import gzip
import io
import os
import pickle
import shutil
import subprocess
import zipfile
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import scipy.io

FOLDER = Path(__file__).resolve().parent.parent / "test/recordings/fixtures"


def value(path: Any, frame: Any, point: Any) -> Any:
    return ((31 * path + 17 * frame**2 + 7 * point**2 + 3 * frame * point) % 101 - 50) / 8


U = np.fromfunction(value, (3, 6, 5))
SQUARE = np.fromfunction(value, (2, 6, 16)).reshape(2, 6, 4, 4)
T = 0.1 * np.arange(6)
X = np.arange(1, 6) / 6

OCTAVE = """
[p, f, j] = ndgrid(0:2, 0:5, 0:4);
u = (mod(31*p + 17*f.^2 + 7*j.^2 + 3*f.*j, 101) - 50) / 8;
t = 0:0.1:0.5; x = (1:5)' / 6; dt = 0.001; label = 'run'; mask = u > 0; parts = {1, [2 3; 4 5]}; g = @(v) v + dt;
m = squeeze(u(1, :, :)); s.parts = parts; s.inner.u = single(u); s.t = t; z = complex(u, 1e-16);
save -v6 octave-v6.mat u t x dt label mask parts
save -v7 octave-v7.mat u t x dt label mask parts
save -v7 octave-struct.mat s
save -hdf5 octave.h5 u x
save_header_format_string('# Created by Octave');
save octave-text.mat parts g u t x dt label mask
save octave-text-struct.mat s
save octave-text-matrix.mat m t
save octave-text-complex.mat z
save -ascii octave-ascii.txt m
save -ascii -double -tabs octave-tabs.txt m
save -binary octave-binary.mat m
"""


def write_numpy() -> None:
    np.save("plain.npy", U)
    np.save("fortran.npy", np.asfortranarray(U))
    for name, kind in {"single": "<f4", "half": "<f2", "big-endian": ">f8", "big-half": ">f2"}.items():
        np.save(f"{name}.npy", U.astype(kind))
    for name, kind in {"short": ">i2", "long": "<i8"}.items():
        np.save(f"{name}.npy", (8 * U).astype(kind))
    for version in (2, 3):
        with open(f"version-{version}.npy", "wb") as file:
            np.lib.format.write_array(file, U, version=(version, 0))
    np.save("rounded-complex.npy", np.asfortranarray(U + 1e-7j).astype("c8"))
    np.save("complex.npy", U + 0.5j)
    np.save("square.npy", np.asfortranarray(SQUARE))
    np.save("objects.npy", np.array([U[0], U[1, :3]], dtype=object))
    np.save("records.npy", np.zeros((3, 3), dtype=[("u", "f8"), ("v", "f8")]))
    Path("array.pkl").write_bytes(pickle.dumps(U[0]))

    np.savez("plain.npz", u=U, t=T, x=X, dt=0.001, options={"seed": 1})
    np.savez_compressed("compressed.npz", u=np.asfortranarray(U, "f4"), t=T.astype("f4"), x=X)
    np.savez_compressed("several.npz", u=U, v=-U, t=T)
    np.savez_compressed("transposed.npz", u=U.transpose(0, 2, 1), t=T, x=X)
    np.savez_compressed("uneven.npz", u=U, t=T**2)
    np.savez_compressed("odd-end.npz", u=U, time=[0, 0.1, 0.2, 0.3, 0.4, 0.43])
    # With so low a threshold, a small archive gets the records of a large one.
    limit, zipfile.ZIP64_LIMIT = zipfile.ZIP64_LIMIT, 10
    np.savez_compressed("zip64.npz", u=U, t=T, x=X)
    zipfile.ZIP64_LIMIT = limit
    for name, member in {"torch.pt": "run/data.pkl", "book.xlsx": "xl/workbook.xml"}.items():
        with zipfile.ZipFile(name, "w") as archive:
            archive.writestr(member, "")


def write_text() -> None:
    np.savetxt("savetxt.txt", U[0], header="a run\nof six frames", footer="the end")
    np.savetxt("times.csv", np.column_stack([T, U[0]]), delimiter=", ", header="t, a, b, c, d, e")
    np.savetxt("bordered.txt", np.block([[np.nan, X], [T[:, None], U[0]]]), fmt="%.6g", delimiter="\t")
    text = io.BytesIO()
    for path in U:
        np.savetxt(text, path, fmt="%g", header="next path")
    Path("blocks.txt.gz").write_bytes(gzip.compress(text.getvalue(), mtime=0))


def write_scipy() -> None:
    scipy.io.savemat("scipy.mat", {"u": U, "t": T, "x": X, "label": "run"})
    scipy.io.savemat("scipy-compressed.mat", {"run": {"u": U + 1e-16j, "t": T, "x": X}}, do_compression=True)
    scipy.io.savemat("scipy-v4.mat", {"u": U[0]}, format="4")


def write_hdf5() -> None:
    with h5py.File("plain.h5", "w") as file:
        file.update({"run/u": U, "run/t": T, "grid/x": X, "dt": 0.001, "label": "run"})
        file.update({"alias": h5py.SoftLink("/run/u"), "run/loop": file["run"]})
    with h5py.File("chunked.h5", "w", libver="latest") as file:
        file.create_dataset(
            "u", data=U, dtype=">f4", chunks=(2, 4, 2), compression="gzip", shuffle=True, fletcher32=True
        )
    with h5py.File("several.h5", "w", libver="latest") as file:
        file.update({"half": U.astype("f2"), "complex": U + 1e-16j, "link": h5py.ExternalLink("plain.h5", "/run/u")})
        file.create_dataset("lzf", data=U, compression="lzf")
        file.create_dataset("outside", U.shape, "f8", external=[("plain.npy", 128, U.nbytes)])
        file.create_dataset("unwritten", (1000, 1000, 100), "f8")
        file.create_dataset("huge", (10_000, 1000, 100), "f8", compression="gzip")
        layout = h5py.VirtualLayout(U.shape, "f8")
        layout[:] = h5py.VirtualSource("plain.h5", "run/u", U.shape)
        file.create_virtual_dataset("virtual", layout)

    # Only MATLAB writes version 7.3, so this follows its layout: a header, classes as attributes, and reversed axes.
    with h5py.File("v73.mat", "w", userblock_size=512) as file:
        arrays = {"s/u": U, "t": T[None, :], "x": X[:, None], "label": np.full((2, 3), 97, "u2"), "#refs#/a": U[0]}
        for name, array in arrays.items():
            dataset = file.create_dataset(name, data=array.T, compression="gzip" if name == "s/u" else None)
            dataset.attrs["MATLAB_class"] = np.bytes_("char" if name == "label" else "double")
        file["s"].attrs["MATLAB_class"] = np.bytes_("struct")
    with open("v73.mat", "r+b") as raw:
        raw.write(b"MATLAB 7.3 MAT-file, Platform: GLNXA64, HDF5 schema 1.00 .".ljust(116) + bytes(8) + b"\x00\x02IM")


if __name__ == "__main__":
    shutil.rmtree(FOLDER, ignore_errors=True)
    FOLDER.mkdir(parents=True)
    os.chdir(FOLDER)
    write_numpy()
    write_text()
    write_scipy()
    write_hdf5()
    subprocess.run(["octave", "--no-gui", "--norc", "--quiet", "--eval", OCTAVE], check=True)
