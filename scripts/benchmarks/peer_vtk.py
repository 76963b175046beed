"""Draws with VTK as its examples do: one window and one pipeline, kept for every frame."""

import vtkmodules.vtkRenderingOpenGL2  # noqa: F401  (registers the OpenGL window)
from vtkmodules.vtkFiltersCore import vtkPolyDataNormals
from vtkmodules.vtkIOGeometry import vtkOBJReader, vtkSTLReader
from vtkmodules.vtkIOImage import vtkPNGWriter
from vtkmodules.vtkIOPLY import vtkPLYReader
from vtkmodules.vtkRenderingCore import (
    vtkActor,
    vtkLightKit,
    vtkPolyDataMapper,
    vtkRenderer,
    vtkRenderWindow,
    vtkWindowToImageFilter,
)

import peer_job as job

mapper = vtkPolyDataMapper()
actor = vtkActor()
actor.SetMapper(mapper)
actor.GetProperty().SetSpecular(0.2)
actor.GetProperty().SetSpecularPower(32)
renderer = vtkRenderer()
renderer.AddActor(actor)
renderer.SetBackground(*job.BACKGROUND)
vtkLightKit().AddLightsToRenderer(renderer)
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

for model in job.MODELS:
    source = reader = {".obj": vtkOBJReader, ".stl": vtkSTLReader, ".ply": vtkPLYReader}[model.suffix]()
    reader.SetFileName(str(model))
    if model.suffix == ".obj":  # The others are so fine that facets do not show.
        source = vtkPolyDataNormals()
        source.SetInputConnection(reader.GetOutputPort())
        source.SplittingOff()
        source.ConsistencyOff()
    mapper.SetInputConnection(source.GetOutputPort())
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
