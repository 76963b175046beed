"""Draws with VTK as its examples do: its default light, and one window and pipeline for every frame."""

from pathlib import Path

import vtkmodules.vtkRenderingOpenGL2  # noqa: F401  (registers the OpenGL window)
from vtkmodules.vtkFiltersCore import vtkPolyDataNormals
from vtkmodules.vtkIOGeometry import vtkOBJReader, vtkSTLReader
from vtkmodules.vtkIOImage import vtkPNGWriter
from vtkmodules.vtkIOPLY import vtkPLYReader
from vtkmodules.vtkRenderingCore import (
    vtkActor,
    vtkPolyDataMapper,
    vtkRenderer,
    vtkRenderWindow,
    vtkWindowToImageFilter,
)

import peer_job as job

mapper = vtkPolyDataMapper()
actor = vtkActor()
actor.SetMapper(mapper)
renderer = vtkRenderer()
renderer.SetBackground(*job.BACKGROUND)
window = vtkRenderWindow()
window.SetOffScreenRendering(True)
window.SetSize(job.SIZE, job.SIZE)
window.AddRenderer(renderer)
grabber = vtkWindowToImageFilter()
grabber.SetInput(window)
grabber.ReadFrontBufferOff()
grabber.ShouldRerenderOff()
writer = vtkPNGWriter()
writer.SetInputConnection(grabber.GetOutputPort())


def load(model: Path) -> None:
    if model.suffix == ".glb":
        from vtkmodules.vtkIOImport import vtkGLTFImporter  # Only here, as it takes time to load.

        importer = vtkGLTFImporter()
        importer.SetFileName(str(model))
        importer.SetRenderWindow(window)
        importer.Update()
        return
    source = reader = {".obj": vtkOBJReader, ".stl": vtkSTLReader, ".ply": vtkPLYReader}[model.suffix]()
    reader.SetFileName(str(model))
    if model.suffix == ".obj":  # The others are so fine that facets do not show.
        source = vtkPolyDataNormals()
        source.SetInputConnection(reader.GetOutputPort())
        source.SplittingOff()
        source.ConsistencyOff()
    mapper.SetInputConnection(source.GetOutputPort())
    renderer.AddActor(actor)


for model in job.MODELS:
    load(model)
    towards_camera, up = job.towards_camera_and_up(model)
    camera = renderer.GetActiveCamera()
    camera.SetFocalPoint(0, 0, 0)
    camera.SetPosition(towards_camera)
    camera.SetViewUp(up)
    renderer.ResetCamera()
    camera.Dolly(job.ZOOM)
    for frame in range(job.FRAMES):
        renderer.ResetCameraClippingRange()
        window.Render()
        grabber.Modified()
        writer.SetFileName(job.picture_name(model, frame))
        writer.Write()
        camera.Azimuth(360 / job.FRAMES)
