"""`-o FOLDER/`: tiles, by one process, by several and on Dask."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from maps import BOW_TIE, SAMPLE, collection, convert, feature, polygon, read_obj
from streets import box, house, random_street

from roofwright.cli import formats
from roofwright.cli.main import main
from roofwright.cli.signals import interrupt_blocked
from roofwright.cli.tiles import convert as tiling

ROOT = Path(__file__).parents[2]
AUTO = "--style", "auto", "--overhang", "0.4", "--thickness", "0.15"
SMALL = "--tile-size", "20"


def saved(folder, features):
    (folder / "map.geojson").write_text(json.dumps(collection(*features)))
    return str(folder / "map.geojson")


def tiled(folder, features, *options, name="tiles", expect=0):
    words = saved(folder, features), "-o", f"{folder / name}/", "--coordinates", "metres"
    assert main([*words, *options]) == expect
    return folder / name


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def index_of(folder):
    return json.loads((folder / "index.json").read_text())


def village(side):
    """One house in each square of 20 m."""
    places = [(20 * i, 20 * j) for i in range(side) for j in range(side)]
    return [house(box(x + 2, y + 2, x + 14, y + 10), f"{x},{y}") for x, y in places]


def test_each_building_is_in_the_tile_of_its_middle_and_the_index_lists_them(tmp_path):
    rings = box(1, 1, 9, 9), box(15, 1, 31, 9), box(22, 12, 30, 18), box(-9, -30, -1, -22)
    folder = tiled(tmp_path, [house(ring, str(n)) for n, ring in enumerate(rings)], *SMALL)
    tiles = index_of(folder)["tiles"]
    assert [(t["column"], t["row"], t["buildings"]) for t in tiles] == [
        (-1, -2, 1),
        (0, 0, 1),
        (1, 0, 2),
    ]
    assert list(read_obj(folder / "tile_1_0.obj")) == ["1", "2"]
    sizes = {name: len(data) for name, data in contents(folder).items() if name != "index.json"}
    assert {name: size for tile in tiles for name, size in tile["files"].items()} == sizes


PARTS = [
    house(box(0, 40, 90, 52), "outline", height=9),
    feature(polygon(box(0, 40, 15, 52)), name="part", height=20, **{"building:part": "yes"}),
    house(box(90, 40, 95, 52), "beside a long one", height=9),
    feature(polygon(box(0, 60, 50, 90)), landuse="grass"),
    house(BOW_TIE, "faulty"),
]


@pytest.mark.parametrize("options", [(), ("--join",), AUTO])
def test_tiles_hold_the_buildings_and_the_report_of_one_file(tmp_path, options):
    """The rows run across the borders, so neighbours must join there."""
    features = [*random_street(3), *PARTS]
    data = collection(*features)
    whole, report = convert(tmp_path, data, "--coordinates", "metres", *options, expect=3)
    named = "--report", str(tmp_path / "tiled.json")
    folder = tiled(tmp_path, features, *options, "--tile-size", "10", *named, expect=3)
    found = [pair for path in folder.glob("*.obj") for pair in read_obj(path).items()]
    assert sorted(name for name, _ in found) == sorted(whole)
    for name, mesh in found:
        assert np.array_equal(mesh.vertices, whole[name].vertices), name
    assert json.loads((tmp_path / "tiled.json").read_text()) == report


def test_cityjson_tiles_of_a_map_in_degrees_are_in_the_grid_of_one_file(tmp_path):
    pytest.importorskip("pyproj")
    assert main([str(SAMPLE), "-o", str(tmp_path / "town.json")]) == 0
    assert main([str(SAMPLE), "-o", f"{tmp_path}/tiles/", "--format", "cityjson"]) == 0
    paths = tmp_path / "town.json", *(tmp_path / "tiles").glob("*.city.json")
    [system] = {json.loads(path.read_text())["metadata"]["referenceSystem"] for path in paths}
    assert "/326" in system  # a zone of UTM


def test_a_building_without_an_elevation_takes_one_from_another_tile(tmp_path):
    places = (0, None), (200, 700), (900, 800)
    houses = [house(box(x, 0, x + 10, 8), str(x), z=z) for x, z in places]
    folder = tiled(tmp_path, houses, "--elevation", "z", "--join", *SMALL)
    assert read_obj(folder / "tile_0_0.obj")["0"].vertices[:, 2].min() == 700


def test_polygons_that_are_no_buildings_do_not_move_the_origin(tmp_path):
    fields = [feature(polygon(box(9000, 0, 9500, 500)), landuse="grass")] * 2
    assert index_of(tiled(tmp_path, [*village(1), *fields]))["origin"] == [0, 0]


@pytest.mark.filterwarnings("error")
def test_a_stray_corner_costs_only_its_building(tmp_path):
    stray = house([[0, 30], [10, 30], [1e300, 1e300], [0, 30]], "stray")
    folder = tiled(tmp_path, [*village(1), stray], "--join", expect=3)
    assert [tile["buildings"] for tile in index_of(folder)["tiles"]] == [1]


def test_the_polygons_of_one_feature_are_each_built_once(tmp_path):
    rings = [[box(x, 0, x + 10, 8)] for x in (0, 10, 20, 30)]
    many = feature({"type": "MultiPolygon", "coordinates": rings})
    tiles = index_of(tiled(tmp_path, [many], "--join", *SMALL))["tiles"]
    assert [tile["buildings"] for tile in tiles] == [2, 2]


@pytest.mark.parametrize("kind", ["obj", "glb", "cityjson", "svg"])
def test_several_processes_give_the_same_bytes(tmp_path, kind):
    options = *AUTO, *SMALL, "--format", kind
    alone = contents(tiled(tmp_path, random_street(1), *options))
    assert len(alone) > 4
    shared = tiled(tmp_path, random_street(1), *options, "--workers", "2", name="shared")
    assert contents(shared) == alone


def test_a_second_run_builds_only_what_is_missing_or_damaged(tmp_path):
    folder = tiled(tmp_path, village(2), *SMALL)
    whole, kept = contents(folder), (folder / "tile_0_0.obj").stat().st_ino
    (folder / "tile_0_1.obj").unlink()
    (folder / "tile_1_0.mtl").write_text("cut")
    tiled(tmp_path, village(2), *SMALL)
    assert contents(folder) == whole
    assert (folder / "tile_0_0.obj").stat().st_ino == kept


@pytest.mark.parametrize(("side", "options"), [(1, SMALL), (2, (*SMALL, "--pitch", "20")), (2, ())])
def test_another_map_or_option_replaces_the_tiles_and_nothing_else(tmp_path, side, options):
    folder = tiled(tmp_path, village(2), *SMALL)
    (folder / "tile notes.txt").write_text("mine")
    tiled(tmp_path, village(side), *options)
    fresh = tiled(tmp_path, village(side), *options, name="fresh")
    assert contents(folder) == contents(fresh) | {"tile notes.txt": b"mine"}


def test_the_maps_extra_replaces_cityjson_that_was_written_without_it(tmp_path, monkeypatch):
    pytest.importorskip("pyproj")
    words = [str(SAMPLE), "-o", f"{tmp_path}/", "--format", "cityjson"]
    with monkeypatch.context() as bare:
        bare.setattr(formats, "find_spec", lambda _: None)
        assert main(words) == 0
    assert main(words) == 0
    assert not any(b"EPSG/0/4326" in data for data in contents(tmp_path).values())


def test_a_worker_with_other_software_builds_no_tile(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(tiling, "software", lambda _: "Roofwright 0.0.1")
    assert not tiled(tmp_path, village(1), expect=1).exists()
    assert "the command has Roofwright 0.0.1; nothing was written" in capsys.readouterr().err


@pytest.mark.parametrize("text", ['{"features": [', json.dumps(polygon(BOW_TIE))])
def test_a_map_that_gives_no_building_leaves_the_old_tiles(tmp_path, text):
    folder = tiled(tmp_path, village(2), *SMALL)
    whole = contents(folder)
    (tmp_path / "map.geojson").write_text(text)
    assert main([str(tmp_path / "map.geojson"), "-o", str(folder)]) == 1
    assert contents(folder) == whole


@pytest.mark.skipif(os.name != "posix", reason="it makes a link")
def test_the_folder_may_be_a_link_but_no_file(tmp_path, capsys):
    (tmp_path / "link").symlink_to("new")
    tiled(tmp_path, village(1), name="link")
    assert (tmp_path / "new/index.json").exists()
    tiled(tmp_path, village(1), name="new/index.json", expect=1)
    assert "it is a file, and tiles need a folder" in capsys.readouterr().err


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/fd")
def test_a_report_on_standard_output_is_alone_there(tmp_path, capfd):
    tiled(tmp_path, village(1), "--report", "/dev/fd/1")
    assert json.loads(capfd.readouterr().out)["built"] == 1


def test_an_index_of_the_users_is_not_replaced(tmp_path, capsys):
    (tmp_path / "tiles").mkdir()
    (tmp_path / "tiles/index.json").write_text("{}")
    assert contents(tiled(tmp_path, village(1), expect=1)) == {"index.json": b"{}"}
    assert "index.json: it exists, and is no index of tiles" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("one", "reason"),
    [
        (house(BOW_TIE, "faulty"), "crosses"),
        (feature({"type": "Point", "coordinates": [1, 2]}), "a point is no footprint"),
        (house(box(0, 0, 9, 9), "none", building="no"), "building=no"),
    ],
)
def test_nothing_is_left_if_nothing_can_be_built(tmp_path, capsys, one, reason):
    assert not tiled(tmp_path, [one], name="new/tiles", expect=1).parent.exists()
    assert reason in capsys.readouterr().err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["-o", "town.obj", "--scheduler", "tcp://127.0.0.1:1"], "are for tiles"),
        (["-o", "tiles/", "--render", "a.png"], "cannot be rendered"),
        (["-o", "tiles/", "--scheduler", "tcp://127.0.0.1:1", "--workers", "2"], "either"),
        (["-o", "tiles/", "--report", "tiles/tile_0_0.obj"], "different files"),
        (["-o", "tiles/", "--report", "tiles/index.unfinished"], "different files"),
    ],
)
def test_options_that_do_not_go_together_are_refused(capsys, words, message):
    with pytest.raises(SystemExit, match="2"):
        main(["map.geojson", *words])
    assert message in capsys.readouterr().err


@pytest.fixture
def start(tmp_path):
    """Starts a Python module that can import the package. All are ended after the test."""
    (tmp_path / "site").mkdir()
    (tmp_path / "site/roofwright").symlink_to(ROOT, target_is_directory=True)
    started = []
    # A background job ignores Ctrl-C, and so would its children, unless it is handled here.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)

    def start(*words, has_package=True):
        environment = os.environ | {"PYTHONPATH": str(tmp_path / "site") * has_package}
        with (tmp_path / f"{len(started)}.log").open("w") as log:
            words = [sys.executable, "-B", "-m", *map(str, words)]
            process = subprocess.Popen(words, cwd=tmp_path, env=environment, stdout=log, stderr=log)
        process.log = Path(log.name)
        started.append(process)
        return process

    yield start
    signal.signal(signal.SIGINT, inherited)
    for process in started:
        process.kill()
        process.wait()


def wait_until(is_so, process):
    deadline = time.monotonic() + 120
    while not is_so():
        assert process.poll() is None, process.log.read_text()
        assert time.monotonic() < deadline
        time.sleep(0.005)


def begin_tiles(start, tmp_path, *options):
    """A run over the saved map, once its first tiles are there."""
    words = "map.geojson", "-o", "run/", "--coordinates", "metres", *SMALL, *options
    process = start("roofwright", *words)
    wait_until((tmp_path / "run/tile_0_2.obj").exists, process)
    return process


@pytest.mark.skipif(os.name != "posix", reason="it sends signals")
@pytest.mark.parametrize(("stop", "workers"), [("SIGINT", 1), ("SIGTERM", 2), ("SIGKILL", 2)])
def test_a_stopped_run_goes_on_where_it_was(tmp_path, start, stop, workers):
    whole, folder = contents(tiled(tmp_path, village(10), *SMALL)), tmp_path / "run"
    process = begin_tiles(start, tmp_path, "--workers", workers)
    process.send_signal(getattr(signal, stop))
    assert process.wait(60)
    assert not (folder / "index.json").exists()
    if stop != "SIGKILL":
        assert "the same command goes on" in process.log.read_text()
        assert not list(folder.glob(".*"))
    kept = (folder / "tile_0_0.obj").stat()
    tiled(tmp_path, village(10), *SMALL, name="run")
    assert contents(folder) == whole
    assert (folder / "tile_0_0.obj").stat().st_mtime_ns == kept.st_mtime_ns


@pytest.mark.skipif(os.name != "posix", reason="it sends signals")
def test_ctrl_c_does_not_reach_a_worker_that_is_still_loading():
    program = "import signal; signal.raise_signal(signal.SIGINT)"
    with interrupt_blocked():
        assert subprocess.call([sys.executable, "-S", "-c", program]) == 0


LOOPBACK = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"


def start_scheduler(start, tmp_path, has_package=True):
    file = tmp_path / "scheduler.json"
    words = "--port", 0, "--scheduler-file", file, *LOOPBACK
    scheduler = start("distributed.cli.dask_scheduler", *words, has_package=has_package)
    wait_until(lambda: file.exists() and file.read_text().endswith("}"), scheduler)
    return scheduler, json.loads(file.read_text())["address"]


def test_dask_gives_the_same_tiles_though_a_worker_is_killed_and_tells_of_worse(tmp_path, start):
    whole = contents(tiled(tmp_path, village(8), *SMALL, *AUTO))
    scheduler, address = start_scheduler(start, tmp_path)
    words = "distributed.cli.dask_worker", address, "--no-nanny", "--nthreads", 1, *LOOPBACK
    workers = [start(*words) for _ in range(2)]
    for worker in workers:
        wait_until(lambda worker=worker: "Registered to" in worker.log.read_text(), worker)
    process = begin_tiles(start, tmp_path, *AUTO, "--scheduler", address)
    workers[0].kill()
    assert not (tmp_path / "run/tile_7_0.obj").exists()
    assert process.wait(120) == 0, process.log.read_text()
    assert contents(tmp_path / "run") == whole

    shutil.rmtree(tmp_path / "run")
    process = begin_tiles(start, tmp_path, *AUTO, "--scheduler", address)
    workers[1].kill()
    wait_until(lambda: "waiting for a worker" in process.log.read_text(), process)
    scheduler.kill()
    assert process.wait(120) == 1
    _, last = process.log.read_text().splitlines()
    assert address in last and "the same command goes on" in last


def test_a_cluster_without_the_package_is_told_what_to_install(tmp_path, start, capsys):
    _, address = start_scheduler(start, tmp_path, has_package=False)
    assert not tiled(tmp_path, village(1), "--scheduler", address, expect=1).exists()
    assert "on the scheduler and on every worker" in capsys.readouterr().err
