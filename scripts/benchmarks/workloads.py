"""What is timed. Each workload lists Headlight first."""

import json
import subprocess
from collections.abc import Callable
from pathlib import Path

from inputs import rippled_torus
from measure import Entrant

HERE = Path(__file__).resolve().parent
FOLDER = HERE.parents[1] / "build/benchmark"
HEADLIGHT = str(HERE.parents[1] / "build/headlight")
INPUTS = FOLDER / "inputs"
BUNNY = "/usr/share/glmark2/models/bunny.obj"

Environment = dict[str, str]


def headlight(*arguments: str, name: str = "Headlight") -> Entrant:
    return Entrant(name, [HEADLIGHT, *arguments, "-q"])


def debian_vtk(x11: Environment, size: int, frames: int, *models: str) -> Entrant:
    return Entrant(
        "VTK (Debian)",
        ["/usr/bin/python3", str(HERE / "peer_vtk.py"), str(size), str(frames), ".", *models],
        x11,
    )


def debian_f3d(x11: Environment, model: str) -> Entrant:
    return Entrant(
        "F3D (Debian)", ["f3d", model, "--dry-run", "--resolution=1024,1024", "--output=f3d.png"], x11
    )


def still(x11: Environment) -> list[Entrant]:
    return [headlight("render", BUNNY), debian_f3d(x11, BUNNY), debian_vtk(x11, 1024, 1, BUNNY)]


def turntable(x11: Environment) -> list[Entrant]:
    """Debian's F3D cannot write more than one picture in a run."""
    return [headlight("orbit", BUNNY, "--frames", "36"), debian_vtk(x11, 1024, 36, BUNNY)]


def thumbnails(x11: Environment) -> list[Entrant]:
    models = [rippled_torus(INPUTS / f"thumbnails/{i:03}.obj", 64 * (i + 1)) for i in range(200)]
    return [headlight("batch", *models, "--size", "256"), debian_vtk(x11, 256, 1, *models)]


def effects(_: Environment) -> list[Entrant]:
    turn = ["orbit", BUNNY, "--frames", "36"]
    return [headlight(*turn), headlight(*turn, "--shadows", "--ground", name="with shadows and ground")]


def helmet(x11: Environment) -> list[Entrant]:
    """Khronos's DamagedHelmet, which is not part of the project: without it, both report that they did not run."""
    model = str(HERE.parents[2] / "shared/models/gltf/DamagedHelmet/glTF-Binary/DamagedHelmet.glb")
    return [headlight("render", model), debian_f3d(x11, model)]


def loading(_: Environment) -> list[Entrant]:
    """Each model has a vertex that 100,000 faces share."""
    return [
        headlight(
            "info",
            rippled_torus(INPUTS / f"hub-{count}.{ending}", count - 100_000, 100_000),
            name=f"{ending.upper()}, {count / 1e6:g} million",
        )
        for ending in ("obj", "stl", "ply")
        for count in (500_000, 5_000_000)
    ]


def compare(_: Environment) -> list[Entrant]:
    """Two 4096 x 4096 pictures that differ all over the model. 'info' decodes a scene's textures and no more."""
    first, second = (str(INPUTS / f"compare-{azimuth}.png") for azimuth in (30, 31))
    for path, azimuth in ((first, "30"), (second, "31")):
        subprocess.run(
            [HEADLIGHT, "render", BUNNY, "-q", "--size", "4096", "--azimuth", azimuth, "-o", path], check=True
        )
    scene = INPUTS / "decode.json"
    scene.write_text(
        json.dumps({"objects": [{"shape": "box", "material": {"texture": first, "normal_map": second}}]})
    )
    return [
        Entrant("Headlight", [HEADLIGHT, "compare", first, second], status=1),
        headlight("info", str(scene), name="decoding both, in turn"),
        Entrant("ImageMagick", ["compare", "-metric", "AE", "-fuzz", "1%", first, second, "null:"], status=1),
    ]


WORKLOADS: dict[str, Callable[[Environment], list[Entrant]]] = {
    "still": still,
    "turntable": turntable,
    "thumbnails": thumbnails,
    "effects": effects,
    "helmet": helmet,
    "loading": loading,
    "compare": compare,
}
