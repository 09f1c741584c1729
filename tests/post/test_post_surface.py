import dataclasses
import json

import numpy as np
import pytest
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOPLY import vtkPLYReader
from vtkmodules.vtkIOXML import vtkXMLPolyDataReader

import isph
from isph.post.bodies import clusters, components
from isph.post.conditions import Conditions, Domain, Plane
from isph.post.mesh import Mesh
from isph.post.surface import liquid_surface
from isph.post.walls import Wall, read_walls, walls_at


def read(path):
    """Through VTK, as ParaView does."""
    reader = vtkPLYReader() if path.suffix == ".ply" else vtkXMLPolyDataReader()
    reader.SetFileName(str(path))
    reader.Update()
    data = reader.GetOutput()
    return (vtk_to_numpy(data.GetPoints().GetData()).astype(float),
            vtk_to_numpy(data.GetPolys().GetData()).reshape(-1, 4)[:, 1:], data)


def closed_volume(vertices, triangles):
    edges = [(a, b) for corners in triangles.tolist() for a, b in zip(corners, corners[1:] + corners[:1])]
    assert sorted(edges) == sorted((b, a) for a, b in edges), "the surface is open, or not wound one way"
    return np.linalg.det(vertices[triangles]).sum() / 6


def surface_of(folder, **options):
    run = isph.load(folder)
    return liquid_surface(run.snapshots[-1], run.conditions, read_walls(run), **options), run


@pytest.mark.parametrize("name",
                         ["drop", "csf", "quarter", "planar", "wrapped", "tilted", "spray", "plate", "bead",
                          "round"])
def test_surfaces_are_closed_and_hold_the_liquid(sample, post, tmp_path, name):
    assert not post("surface", sample(name), "--output", tmp_path).err
    run = isph.load(sample(name))
    listed = json.loads((tmp_path / "surfaces.vtp.series").read_text())["files"]
    assert [entry["time"] for entry in listed] == [snapshot.time for snapshot in run.snapshots]
    for path in (tmp_path / listed[0]["name"], (tmp_path / listed[-1]["name"]).with_suffix(".ply")):
        assert closed_volume(*read(path)[:2]) == pytest.approx(run.series["volume"][0], rel=0.01)


def test_the_surface_is_the_one_that_the_solver_measures(sample):
    mesh, run = surface_of(sample("drop"))
    spacing = run.snapshots[0].spacing
    assert mesh.vertices[:, 2].min() == pytest.approx(0, abs=0.01 * spacing)
    assert mesh.vertices[:, 2].max() == pytest.approx(run.series["floor.height"][-1], abs=0.05 * spacing)
    assert np.ptp(mesh.vertices[:, 0]) == pytest.approx(run.series["floor.base_length"][-1],
                                                        abs=0.2 * spacing)


def test_the_whole_of_a_quarter_drop_has_no_seams(sample, post, tmp_path):
    post("surface", sample("quarter"), "--output", tmp_path, "--whole", "--scale", 1000, "--snapshot", 0)
    vertices, triangles, data = read(tmp_path / "surface_000000.vtp")
    run = isph.load(sample("quarter"))
    assert closed_volume(vertices, triangles) == pytest.approx(4e9 * run.series["volume"][0], rel=0.01)
    assert len(vertices) - len(triangles) / 2 == 2  # Euler's number for one sphere
    pressures = vtk_to_numpy(data.GetPointData().GetArray("pressure"))
    assert np.isin(pressures, run.snapshots[0]["pressure"]).all()


@pytest.mark.parametrize("name", ["round", "section"])
def test_a_section_is_drawn_as_the_whole_and_beside_its_exact_shape(sample, post, tmp_path, name):
    mesh, run = surface_of(sample(name))
    last = run.snapshots[-1]
    assert last.geometry == {"round": "axisymmetric", "section": "planar"}[name]
    assert not last.points[:, 1].any()
    assert last.volume == pytest.approx(run.series["volume"][-1], rel=1e-6)
    assert mesh.volume() == pytest.approx(last.volumes.sum(), rel=0.005)
    assert np.ptp(mesh.vertices[:, 0]) == pytest.approx(run.series["floor.base_length"][-1], rel=0.02)
    assert not post("report", sample(name), "--output", tmp_path).err
    assert "this volume is an exact" in (tmp_path / "report.html").read_text()


def test_liquid_stays_out_of_walls(sample):
    mesh, run = surface_of(sample("plate"))
    spacing = run.snapshots[0].spacing
    assert mesh.vertices[:, 2].min() > -0.05 * spacing
    heights = np.linalg.norm(surface_of(sample("bead"))[0].vertices - [0, 0, -1.2e-3], axis=1) - 1.2e-3
    assert abs(heights.min()) < 0.15 * spacing


def test_all_beneath_a_groove_is_solid():
    """One face stops just short of the edge, as a sampled one may."""
    faces = [[[0, -9, 0], [9, -9, 9], [0, 9, 0]], [[-0.2, 9, 0.2], [-9, 9, 9], [-0.2, -9, 0.2]]]
    angles, lengths = np.meshgrid(np.linspace(-1.5, 1.5, 61), np.linspace(-2, 2, 9))
    points = np.column_stack([2 * np.sin(angles.ravel()), lengths.ravel(), -2 * np.cos(angles.ravel())])
    turn = np.array([[1.2, 0, 0], [0, 1, 0], [0, 0, 1.5]])  # a little sharper than a right angle
    distances = Wall(np.array(faces, float) @ turn).nearest(points, step=0.5, reach=3, margin=3)[0]
    assert np.all(distances < -1)


def test_the_contact_line_on_a_tilted_plane_is_a_circle(sample):
    mesh, run = surface_of(sample("tilted"))
    plane, spacing = run.conditions.walls[0].plane, run.snapshots[0].spacing
    base = mesh.vertices[np.abs(plane.distance(mesh.vertices)) < 0.03 * spacing]
    base -= run.snapshots[-1].points.mean(axis=0)
    directions = np.random.default_rng(1).normal(size=(100, 3))
    directions -= np.outer(directions @ plane.normal, plane.normal)
    reaches = np.max(base @ directions.T, axis=0) / np.linalg.norm(directions, axis=1)
    assert reaches == pytest.approx(run.series["floor.base_radius"][-1], abs=0.15 * spacing)


def test_every_drop_and_speck_gets_its_own_volume(sample):
    mesh, run = surface_of(sample("spray"))
    snapshot = run.snapshots[-1]
    labels = components(mesh.vertices, 1.3 * snapshot.spacing)[mesh.triangles[:, 0]]
    volumes = sorted(
        Mesh(mesh.vertices, mesh.triangles[labels == label]).volume(np.zeros(3)) for label in set(labels))
    counts = sorted(np.bincount(components(snapshot.points, 1.5 * snapshot.spacing)))
    assert counts[:2] == [1, 8]
    assert np.array(volumes) / snapshot.particle_volume == pytest.approx(counts, rel=0.01)


def lattice(sample, counts):
    """A block of particles with no fitted surface, at a spacing of 1."""
    points = np.argwhere(np.ones(counts)) + 0.5
    return dataclasses.replace(
        isph.load(sample("drop")).snapshots[0], points=points, spacing=1.0, particle_volume=1.0, fields={
            "normal": 0 * points,
            "depth": 0 * points[:, 0],
            "surface": 0 * points[:, 0]})


@pytest.mark.parametrize("counts", [(2, 1, 1), (30, 1, 1), (12, 12, 1), (12, 2, 2)])
def test_threads_and_sheets_do_not_vanish(sample, counts):
    mesh = liquid_surface(lattice(sample, counts), Conditions(known=True), [])
    assert closed_volume(mesh.vertices, mesh.triangles) == pytest.approx(np.prod(counts), rel=0.01)
    assert np.ptp(mesh.vertices[:, 0]) > counts[0] - 1


def test_a_full_channel_is_a_box(sample):
    walls = [
        Wall(np.empty((0, 3, 3)), Plane(np.array([0, 0, z]), np.array([0, 0, sign])))
        for z, sign in ((0, 1), (9, -1))]
    domain = Domain(np.zeros(3), np.array([4.0, 2, 9]), periodic=[0, 1])
    mesh = liquid_surface(lattice(sample, (4, 2, 9)), Conditions(known=True, domain=domain), walls)
    assert closed_volume(mesh.vertices, mesh.triangles) == pytest.approx(72, rel=0.002)


def test_the_surface_follows_a_wall_that_has_moved(sample):
    mesh, run = surface_of(sample("bead"))
    turn, shift = np.array([[0.6, 0, 0.8], [0, 1, 0], [-0.8, 0, 0.6]]), np.array([5e-3, 0, 1e-3])
    last = run.snapshots[-1]
    moved = dataclasses.replace(last, points=last.points @ turn.T + shift,
                                wall_poses=np.c_[turn, shift][None], fields={
                                    **last.fields, "normal": last["normal"] @ turn.T})
    back = (liquid_surface(moved, run.conditions, walls_at(read_walls(run), moved)).vertices - shift) @ turn
    for end in (np.min, np.max):
        assert end(back, axis=0) == pytest.approx(end(mesh.vertices, axis=0), abs=0.2 * last.spacing)


def test_a_moving_wall_wraps_round_a_periodic_box(sample):
    run = isph.load(sample("rollers"))
    points = np.linspace([0, 0.25e-3, 1.1e-3], [3e-3, 0.25e-3, 1.1e-3], 40)
    for snapshot in run.snapshots:
        rod = walls_at(read_walls(run), snapshot)[1]
        offsets = run.conditions.domain.offsets(points, np.array([0.1e-3 + snapshot.time, 0.25e-3, 1e-3]))
        exact = np.linalg.norm(offsets, axis=1) - 0.5e-3
        near = np.abs(exact) < 0.25e-3
        distances = rod.nearest(points, 0.03e-3, np.inf, 1e-3)[0]
        assert distances[near] == pytest.approx(exact[near], abs=0.04e-3)


def test_clusters_never_split_near_points():
    points = np.random.default_rng(2).uniform(-20, 20, (150, 3))
    groups = clusters(points, 2.0)
    labels = np.empty(len(points), int)
    for label, group in enumerate(groups):
        labels[group] = label
    near = np.linalg.norm(points[:, None] - points, axis=2) < 2
    assert sorted(np.concatenate(groups)) == list(range(150)) and len(groups) > 50
    assert (labels[:, None] == labels)[near].all()


def test_a_snapshot_that_was_copied_without_its_summary_gets_a_surface(sample, post, tmp_path):
    run = isph.load(sample("quarter"))
    (tmp_path / "walls.hdf").symlink_to(run.directory / "walls.hdf")
    (tmp_path / "snapshot_000000.hdf").symlink_to(run.snapshots.paths[-1])
    post("surface", tmp_path)
    volume = closed_volume(*read(tmp_path / "surfaces" / "surface_000000.ply")[:2])
    assert volume == pytest.approx(run.series["volume"][0], rel=0.01)


def test_stale_surfaces_go_and_other_files_stay(results, post):
    post("surface", results)
    (results / "surfaces" / "scene.blend").write_text("mine")
    (results / "snapshot_000003.hdf").unlink()
    post("surface", results)
    assert not list((results / "surfaces").glob("*3.*")) and (results / "surfaces" / "scene.blend").exists()
