from __future__ import annotations

import logging
import os
import re
import sys
import tempfile
import threading
import weakref
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Callable, Literal, Protocol, TypeVar, Union, overload

from ._comparison import Comparison, as_file, comparison_of
from ._errors import IncompleteError, InputError, error_for, warn
from ._meshes import MESH_KEYWORDS, MeshFile, ply_file, texture_file
from ._picture import Array, Picture
from ._server import Server, ServerDied
from ._trimesh import is_trimesh, trimesh_file


class Geometry(Protocol):
    """An object of trimesh's."""

    @property
    def is_empty(self) -> bool: ...


class HasArray(Protocol):
    @property
    def __array_interface__(self) -> Any: ...


PathName = Union[str, os.PathLike[str]]
Source = Union[PathName, Mapping[str, Any], Geometry]
Compared = Union[PathName, HasArray]
Result = TypeVar("Result")

# These are the process's, so a change in one starts it anew.
SERVER_FLAGS = ("device", "rasterizer", "confine")

log = logging.getLogger("headlight")


class Passes(dict[str, Array]):
    """An array for each pass."""

    part_names: Sequence[str] = ()
    """With the pass `part`, the names of parts 1, 2 and so on."""

    if TYPE_CHECKING:

        @overload
        def __getitem__(self, name: Literal["color", "normal", "albedo", "material"]) -> Picture: ...
        @overload
        def __getitem__(self, name: str) -> Array: ...
        def __getitem__(self, name: str) -> Array: ...


class Renderer:
    """Keeps the program running, with its context and its models warm.

        with headlight.Renderer() as renderer:
            pictures = [renderer.render("model.glb", azimuth=angle) for angle in range(0, 360, 10)]

    The program starts at the first call, and again after a crash, a fork or `close`. Threads take turns.
    """

    def __init__(
        self,
        *,
        device: str | int | None = None,
        rasterizer: str | None = None,
        confine: PathName | None = None,
    ) -> None:
        confine = None if confine is None else os.path.abspath(confine)
        self._settings = {"device": device, "rasterizer": rasterizer, "confine": confine}
        self._lock = threading.RLock()
        self._server: Server | None = None
        self._stop: Callable[[], object] = lambda: None
        _renderers.add(self)

    @overload
    def render(self, source: Source | None = None, *, passes: None = None, **flags: Any) -> Picture: ...
    @overload
    def render(self, source: Source | None = None, *, passes: Sequence[str], **flags: Any) -> Passes: ...
    def render(
        self, source: Source | None = None, *, passes: Sequence[str] | None = None, **flags: Any
    ) -> Any:
        """Draws a still, as height x width x 4 bytes: sRGB with straight alpha, top row first.

        `source` is the path of a model or a scene file, a scene as a dict, or a trimesh object. Without one, give
        `vertices=` and `faces=`, with optional `colors=`, `normals=`, `uvs=` and `texture=`. With `passes`, such as
        `["color", "depth"]`, the result is a dict of arrays. Other keywords are the flags of `headlight render`,
        with `_` for `-`; `output=` writes the file too.
        """
        return self._draw("render", source, passes, flags)

    @overload
    def orbit(self, source: Source | None = None, *, passes: None = None, **flags: Any) -> Picture: ...
    @overload
    def orbit(self, source: Source | None = None, *, passes: Sequence[str], **flags: Any) -> Passes: ...
    def orbit(
        self, source: Source | None = None, *, passes: Sequence[str] | None = None, **flags: Any
    ) -> Any:
        """Draws a turntable, as frames x height x width x 4 bytes. It takes what `render` does."""
        return self._draw("orbit", source, passes, flags)

    def compare(self, actual: Compared, expected: Compared, **flags: Any) -> Comparison:
        """Holds two arrays, files or folders against each other. Keywords are the flags of `headlight compare`."""
        with tempfile.TemporaryDirectory(prefix="headlight-") as folder:
            inputs = [as_file(actual, Path(folder, "actual")), as_file(expected, Path(folder, "expected"))]
            if {Path(path).suffix for path in inputs if path.startswith(folder)} == {".png", ".npy"}:
                raise InputError("one array holds bytes and the other does not; give both the same dtype")
            request = {"command": "compare", "input": inputs, "flags": flags}
            return self._with_server(
                {}, lambda server: comparison_of(_ask(server, request, {f"{folder}/": ""}))
            )

    def diff(self, *inputs: str | os.PathLike[str], **flags: Any) -> Comparison:
        """Holds two models or folders against each other, or with `since=` any paths against a git revision.

        Keywords are the flags of `headlight diff`. No picture is kept unless `output=` names a place for it.
        """
        settings = {name: flags.pop(name, None) for name in SERVER_FLAGS}
        if flags.get("since") is None and not any(map(os.path.isdir, inputs)):
            flags.setdefault("output", os.devnull)
        request = {"command": "diff", "input": [os.fsdecode(path) for path in inputs], "flags": flags}
        answer = self._with_server(settings, lambda server: _ask(server, request, {}))
        result = comparison_of(answer)
        if answer["exit_status"] == 4:
            raise IncompleteError("\n".join([*answer["incomplete"], "lenient=True accepts that"]), result)
        return result

    def close(self) -> None:
        """Ends the program."""
        with self._lock:
            self._stop()
            self._server = None

    def __enter__(self) -> Renderer:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy, as in a spawned worker, starts a program of its own."""
        return type(self), (), {"_settings": self._settings}

    def _draw(self, command: str, source: Any, passes: Sequence[str] | None, flags: dict[str, Any]) -> Any:
        settings = {name: flags.pop(name, None) for name in SERVER_FLAGS}
        passes = flags.pop("pass", passes)
        mesh = _mesh_of(source, flags)
        texture = texture_file(flags.get("texture"))

        def draw(server: Server) -> Any:
            given = {**flags, "pass": passes if passes is None or isinstance(passes, str) else list(passes)}
            if texture is not None:
                given["texture"] = server.texture.holding(texture)
            scene = dict(source) if isinstance(source, Mapping) else source
            request = {"command": command, "flags": given, "arrays": server.arrays.path}
            request["input"] = server.mesh.holding(mesh.content) if mesh else scene
            answer = _ask(server, request, {server.mesh.path: "mesh", server.texture.path: "texture"})
            result = Passes()
            for name, layout in answer["arrays"].items():
                array = server.arrays.array(layout)
                result[name] = _as_picture(array, answer) if array.dtype == "uint8" else array
                result.part_names = layout.get("names", result.part_names)
            server.arrays.free_if_large()
            drawn = result["color"] if passes is None else result
            if answer["exit_status"] == 4:
                raise IncompleteError(
                    "\n".join([*answer["incomplete"], "lenient=True accepts the picture"]), drawn
                )
            return drawn

        return self._with_server(settings, draw)

    def _with_server(self, settings: dict[str, Any], work: Callable[[Server], Result]) -> Result:
        chosen = {**self._settings, **{name: value for name, value in settings.items() if value is not None}}
        if chosen["confine"] is not None:
            chosen["confine"] = os.path.abspath(chosen["confine"])
        flags = [f"--{name}={value}" for name, value in chosen.items() if value is not None]
        with self._lock:
            while True:
                if self._server is None or self._server.is_stopped or self._server.flags != flags:
                    self.close()
                    self._server = Server(flags)
                    self._stop = weakref.finalize(self, self._server.stop)
                try:
                    return work(self._server)
                except ServerDied as death:
                    # One that had worked may have died before this request, which a new one then gets.
                    if not self._server.has_answered:
                        raise death.error from None

    def _after_fork(self) -> None:
        self._lock = threading.RLock()
        if self._server is not None:
            self._server.disown()


def _mesh_of(source: Any, flags: dict[str, Any]) -> MeshFile | None:
    """Takes the mesh's own keywords out of the flags. None for a path or a scene."""
    arrays = {name: values for name in MESH_KEYWORDS if (values := flags.pop(name, None)) is not None}
    if source is None:
        return MeshFile(ply_file(**arrays))
    if arrays:
        raise InputError(
            f"{next(iter(arrays))}= is for a mesh in arrays, and there is a source too; drop one"
        )
    if is_trimesh(source):
        mesh = trimesh_file(source)
        if flags.get("texture") is None:
            flags["texture"] = mesh.texture
        if mesh.is_gltf:
            # glTF's own rule would leave every mesh that has no normals faceted.
            flags["set"] = _with_setting(flags.get("set"), "objects.0.crease", 40)
        return mesh
    if not isinstance(source, (str, os.PathLike, Mapping)):
        raise InputError(
            f"an object of type {type(source).__name__} cannot be drawn; give a path, a dict, a trimesh object, or vertices= and faces="
        )
    return None


def _with_setting(settings: Any, key: str, value: object) -> Any:
    """The user's own come later, and so win."""
    if settings is None or isinstance(settings, Mapping):
        return {key: value, **(settings or {})}
    return [f"{key}={value}", *([settings] if isinstance(settings, str) else settings)]


def _as_picture(array: Array, answer: dict[str, Any]) -> Picture:
    picture = array.view(Picture)
    if array.ndim == 4:
        picture.fps = answer["fps"]
    return picture


def _ask(server: Server, request: dict[str, Any], names: dict[str, str]) -> dict[str, Any]:
    """Raises the answer's error, and gives its warnings. In those, `names` stand for paths of this package's."""

    def named(message: str) -> str:
        for path, name in names.items():
            message = re.sub(re.escape(path) + r"(?!\d)", name, message)
        # The place in a scene that was a dict is one in JSON, which the caller never saw.
        return re.sub(r"^scene:1:\d+", "scene", message) if isinstance(request["input"], dict) else message

    answer = server.ask({**request, "folder": os.getcwd()})
    if request["flags"].get("verbose"):
        sys.stderr.write(server.take_messages())
    for note in answer.get("notes", []):
        log.info("%s", named(note))
    for warning in answer["warnings"]:
        warn(named(warning))
    answer["incomplete"] = [named(loss) for loss in answer.get("incomplete", [])]
    if "error" in answer:
        raise error_for(answer["exit_status"], named(answer["error"]))
    return answer


_renderers: weakref.WeakSet[Renderer] = weakref.WeakSet()


def _disown_servers() -> None:
    for renderer in _renderers:
        renderer._after_fork()


os.register_at_fork(after_in_child=_disown_servers)
