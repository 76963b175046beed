"""A stage made of layers that Headlight hands over, so that OpenUSD finds no path of the input's to open."""

import os
import re
import tempfile
from typing import IO, Any

from pxr import Sdf, Tf, Usd

import channel

MISSING = "/dev/null/missing-{}.usd"


def nameless_file() -> IO[bytes]:
    """conda-forge's Python lacks memfd_create."""
    return open(os.memfd_create("layer"), "wb") if hasattr(os, "memfd_create") else tempfile.TemporaryFile()


class Layers:
    def __init__(self, root: bytes) -> None:
        self.by_number: dict[int, Any] = {}
        self.numbers: dict[str, int] = {}
        self.missing: list[tuple[str, int]] = []
        self.root = self.load(0, root)
        waiting = [0]
        while waiting:
            waiting += self.redirect(waiting.pop())

    def load(self, number: int, content: bytes) -> Any:
        try:
            if content.startswith(b"PXR-USDC"):
                layer = self.load_crate(content)
            else:
                layer = Sdf.Layer.CreateAnonymous(".usda")
                layer.ImportFromString(content.decode(errors="replace").lstrip() + "\n")
        except Tf.ErrorException as error:
            cause = str(error).split(" : ", 1)[-1].strip().strip("'")
            place = re.match(r"\S*:(\d+):\d+: ", cause)
            cause = cause[place.end() :] if place else cause
            cause = re.sub(r"anon:0x\w+:?\S*|/\S*headlight-\S+", "it", cause)
            raise channel.Refusal(
                f"OpenUSD cannot read it ({channel.quoted(cause)}); export or copy it again",
                number,
                int(place[1]) if place else 0,
            ) from None
        self.by_number[number] = layer
        self.numbers[layer.identifier] = number
        return layer

    @staticmethod
    def load_crate(content: bytes) -> Any:
        """OpenUSD reads its binary form only from a name with the right ending, here a link to a file with none."""
        with nameless_file() as file, tempfile.TemporaryDirectory(prefix="headlight-") as folder:
            file.write(content)
            file.flush()
            os.symlink(f"/proc/self/fd/{file.fileno()}", f"{folder}/layer.usdc")
            return Sdf.Layer.OpenAsAnonymous(f"{folder}/layer.usdc")

    def evaluated(self, path: str) -> str:
        if not Sdf.VariableExpression.IsExpression(path):
            return path
        return str(Sdf.VariableExpression(path).Evaluate(self.root.expressionVariables).value or "")

    def redirect(self, number: int) -> list[int]:
        """Has a layer name its sublayers, references and payloads by their copies, and gives the new ones."""
        layer = self.by_number[number]
        new = []
        for written in filter(None, layer.GetCompositionAssetDependencies()):
            name = self.evaluated(written).split(":SDF_FORMAT_ARGS:")[0]
            found = None if name.lower().endswith((".mtlx", ".abc")) else channel.fetch("layer", name, number)
            if found is None:
                layer.UpdateCompositionAssetDependency(written, MISSING.format(len(self.missing)))
                self.missing.append((name, number))
                continue
            if found[0] not in self.by_number:
                self.load(*found)
                new.append(found[0])
            layer.UpdateCompositionAssetDependency(written, self.by_number[found[0]].identifier)
        self.drop_clips(layer, number)
        return new

    @staticmethod
    def drop_clips(layer: Any, number: int) -> None:
        waiting = list(layer.rootPrims)
        while waiting:
            prim = waiting.pop()
            if prim.HasInfo("clips"):
                prim.ClearInfo("clips")
                channel.lose("value clips are left out; flatten the stage on export", number)
            waiting += prim.nameChildren
            waiting += [
                variant.primSpec for each in prim.variantSets.values() for variant in each.variants.values()
            ]

    def open_stage(self) -> Any:
        """Only what the chosen variants need is missed."""
        stage = Usd.Stage.Open(self.root)
        for error in map(str, stage.GetCompositionErrors()):
            if match := re.search(MISSING.format(r"(\d+)"), error):
                name, referrer = self.missing[int(match[1])]
                cure = "put it beside the model, as USD, or flatten the stage on export"
                channel.lose(
                    f"layer {channel.quoted(name)} was not found, so it is left out; {cure}", referrer
                )
            else:
                cause = channel.quoted(re.sub(r"@anon:[^@]*@", "", error))
                channel.lose(f"a part of the stage is left out ({cause}); correct it")
        return stage

    def asset_of(self, attribute: Any, time: Any) -> tuple[str, int]:
        """An asset attribute's path as it is written, and the number of the layer that says so."""
        for spec in attribute.GetPropertyStack(time):
            samples = spec.layer.ListTimeSamplesForPath(spec.path)
            value = spec.layer.QueryTimeSample(spec.path, samples[0]) if samples else spec.default
            if value is not None:
                return self.evaluated(str(getattr(value, "path", value))), self.numbers.get(
                    spec.layer.identifier, 0
                )
        return "", 0
