"""Draws models with VTK as its examples do: one window and one pipeline, kept for every frame.

Usage: peer_vtk.py SIZE FRAMES OUTPUT_FOLDER MODEL...
"""

import sys
from pathlib import Path

import vtkmodules.vtkRenderingOpenGL2  # noqa: F401  (registers the OpenGL window)
from vtkmodules.vtkFiltersCore import vtkPolyDataNormals
from vtkmodules.vtkIOGeometry import vtkOBJReader, vtkSTLReader
from vtkmodules.vtkIOImage import vtkPNGWriter
from vtkmodules.vtkRenderingCore import (
    vtkActor,
    vtkLightKit,
    vtkPolyDataMapper,
    vtkRenderer,
    vtkRenderWindow,
    vtkWindowToImageFilter,
)

# VTK fits the bounding sphere; this makes the model cover about as much as in Headlight's picture.
ZOOM = 1.35


def main() -> None:
    size, frames, folder = int(sys.argv[1]), int(sys.argv[2]), Path(sys.argv[3])
    mapper = vtkPolyDataMapper()
    actor = vtkActor()
    actor.SetMapper(mapper)
    actor.GetProperty().SetSpecular(0.2)
    actor.GetProperty().SetSpecularPower(32)
    renderer = vtkRenderer()
    renderer.AddActor(actor)
    renderer.SetBackground(0.21, 0.22, 0.25)
    vtkLightKit().AddLightsToRenderer(renderer)
    window = vtkRenderWindow()
    window.SetOffScreenRendering(True)
    window.SetSize(size, size)
    window.AddRenderer(renderer)
    grabber = vtkWindowToImageFilter()
    grabber.SetInput(window)
    grabber.ReadFrontBufferOff()
    grabber.ShouldRerenderOff()
    writer = vtkPNGWriter()
    writer.SetInputConnection(grabber.GetOutputPort())

    for model in map(Path, sys.argv[4:]):
        reader = vtkSTLReader() if model.suffix == ".stl" else vtkOBJReader()
        reader.SetFileName(str(model))
        normals = vtkPolyDataNormals()
        normals.SetInputConnection(reader.GetOutputPort())
        normals.SplittingOff()
        normals.ConsistencyOff()
        mapper.SetInputConnection(normals.GetOutputPort())
        camera = renderer.GetActiveCamera()
        camera.SetFocalPoint(0, 0, 0)
        camera.SetPosition(0.47, 0.34, 0.81)
        camera.SetViewAngle(30)
        renderer.ResetCamera()
        camera.Dolly(ZOOM)
        for frame in range(frames):
            renderer.ResetCameraClippingRange()
            window.Render()
            grabber.Modified()
            writer.SetFileName(str(folder / f"{model.stem}-{frame:04}.png"))
            writer.Write()
            camera.Azimuth(360 / frames)


if __name__ == "__main__":
    main()
