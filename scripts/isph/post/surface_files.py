"""`isph-post surface`: PLY for Blender, and VTK's XML with the flow on it for ParaView."""
import base64
import json
import re
from pathlib import Path

import numpy as np
from scipy.spatial import cKDTree

from ..errors import ResultsError
from .files import write_whole
from .mesh import Mesh
from .revolve import turned_to
from .run import Run, Warn, readable
from .scene import visible_walls, view_box
from .snapshot import Snapshot
from .surface import liquid_surface
from .walls import read_walls, walls_at

LIST_NAME = "surfaces.vtp.series"


def ply_bytes(mesh: Mesh) -> bytes:
    header = [
        "ply", "format binary_little_endian 1.0", f"element vertex {len(mesh.vertices)}", "property float x",
        "property float y", "property float z", f"element face {len(mesh.triangles)}",
        "property list uchar int vertex_indices", "end_header", ""]
    faces = np.empty(len(mesh.triangles), [("count", "u1"), ("corners", "<i4", 3)])
    faces["count"], faces["corners"] = 3, mesh.triangles
    return "\n".join(header).encode() + mesh.vertices.astype("<f4").tobytes() + faces.tobytes()


def vtp_bytes(mesh: Mesh, fields: dict[str, np.ndarray]) -> bytes:
    def array(name: str, values: np.ndarray, kind: str) -> str:
        data = values.astype({"Float64": "<f8", "Float32": "<f4", "Int32": "<i4"}[kind]).tobytes()
        text = base64.b64encode(len(data).to_bytes(8, "little") + data).decode()
        return (f'<DataArray type="{kind}" Name="{name}" NumberOfComponents="{3 if values.ndim == 2 else 1}" '
                f'format="binary">{text}</DataArray>')

    return "\n".join([
        '<?xml version="1.0"?>',
        '<VTKFile type="PolyData" version="1.0" byte_order="LittleEndian" header_type="UInt64"><PolyData>',
        f'<Piece NumberOfPoints="{len(mesh.vertices)}" NumberOfPolys="{len(mesh.triangles)}">',
        "<PointData>", *(array(name, values, "Float32") for name, values in fields.items()), "</PointData>",
        "<Points>", array("Points", mesh.vertices, "Float64"), "</Points>",
        "<Polys>", array("connectivity", mesh.triangles.ravel(), "Int32"),
        array("offsets", 3 * np.arange(1, len(mesh.triangles) + 1), "Int32"), "</Polys>",
        "</Piece></PolyData></VTKFile>", ""]).encode()


def flow_at(vertices: np.ndarray, snapshot: Snapshot, run: Run) -> dict[str, np.ndarray]:
    """The pressure and velocity of the nearest particle, or of its mirror image."""
    if not len(vertices):
        return {"pressure": np.empty(0), "velocity": np.empty((0, 3))}
    domain, signs, places = run.conditions.domain, np.ones(vertices.shape), vertices.copy()
    for axis in domain.mirror:
        beyond = vertices[:, axis] - domain.min[axis]
        signs[beyond < -0.01 * snapshot.spacing, axis] = -1
        places[:, axis] = domain.min[axis] + np.abs(beyond)
    is_round = snapshot.geometry == "axisymmetric"
    if is_round:
        places[:, 0], places[:, 1] = np.hypot(vertices[:, 0], vertices[:, 1]), 0
    nearest = cKDTree(snapshot.points).query(places)[1]
    velocity = signs * snapshot["velocity"][nearest]
    return {"pressure": snapshot["pressure"][nearest],
            "velocity": turned_to(vertices, velocity) if is_round else velocity}


def write_surfaces(run: Run, paths: list[Path], folder: Path, whole: bool, scale: float, warn: Warn) -> str:
    """One surface for each of these snapshots, in place of any earlier ones. Returns lines for the user."""
    walls, domain = read_walls(run), run.conditions.domain
    box = view_box(readable(paths, lambda _: None), domain, whole) if walls else None
    entries: list[dict] = []
    written: set[str] = set()
    worst = 0.0
    for snapshot in readable(paths, warn):
        placed = walls_at(walls, snapshot)
        mesh = liquid_surface(snapshot, run.conditions, placed, whole)
        expected = snapshot.volumes.sum() * (2**len(domain.mirror) if whole else 1)
        error = mesh.volume() / expected - 1 if expected else 0
        if abs(error) > 0.01:
            warn(f"the surface of {snapshot.path.name} misses the particles' volume by {error:+.1%}")
        worst = max(worst, abs(error))
        number = snapshot.path.stem.removeprefix("snapshot_")
        scaled = Mesh(scale * mesh.vertices, mesh.triangles)
        files = {f"surface_{number}.ply": ply_bytes(scaled),
                 f"surface_{number}.vtp": vtp_bytes(scaled, flow_at(mesh.vertices, snapshot, run))}
        moved = any(not np.array_equal(pose, np.eye(3, 4)) for pose in snapshot.wall_poses)
        if box is not None and (moved or not entries):
            solids = visible_walls(placed, domain, box, whole)
            files[f"walls_{number}.ply"] = ply_bytes(Mesh(scale * solids.vertices, solids.triangles))
        for name, content in files.items():
            write_whole(folder / name, content)
        written.update(files)
        entries.append({"name": f"surface_{number}.vtp", "time": snapshot.time})
    if not entries:
        raise ResultsError(f"none of the snapshots in {run.directory} can be read")
    write_whole(folder / LIST_NAME,
                json.dumps({
                    "file-series-version": "1.0",
                    "files": entries}, indent=1).encode())
    for path in folder.iterdir():
        if re.fullmatch(r"(surface|walls)_\d{6}\.(ply|vtp)", path.name) and path.name not in written:
            path.unlink()
    return (
        f"Wrote {len(entries)} surface{'s' * (len(entries) > 1)}, "
        f"within {worst:.2%} of the particles' volume.\n"
        f"Open {folder / LIST_NAME} in ParaView, or import the PLY files beside it into Blender.")
