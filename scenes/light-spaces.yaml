# One point light, and the three spaces that it can be attached to.
#   camera   it shines from the eye, so whatever faces you is lit
#   world    it stays at the world's origin while the model turns and the camera moves
#   model    it rides on the model, so the same side is always lit
#   headlight sheet light-spaces.yaml --vary time=0,1,2,3 --vary lights.0.attach=camera,world,model
version: 1
image: {size: 640, background: [0.05, 0.3, 0.1]}
shading: {model: phong, specular: phong}  # 'specular: none' is Lambert
ambient: 0.2
camera: {azimuth: 0, elevation: 12}

objects:
  - name: rocket
    model: assets/rocket.obj
    position: [3, -1, -1.5]
    rotation: [0, 20 - 90*t, 0]
    children:
      - {name: model, position: [2.2, 1.2, 2.2]}  # where the light sits on the model

lights:
  - {type: point, color: 0.8, attach: camera}
