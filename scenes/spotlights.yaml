# A tumbling cube under six lights: a sun, three circling lamps, a sweeping beacon and a torch on the camera.
#   headlight animate spotlights.yaml -o spotlights.mp4
version: 1
image: {size: [960, 540], background: [0.53, 0.33, 0.75]}
shading: {model: phong, specular: phong}
duration: 2*pi
camera: {position: [5, 2.5, -2], target: [-1.6, -3, 4], up: [0, 1, 0], fov: 60, near: 1, far: 100}

objects:
  - name: cube
    model: assets/cube.obj  # side 2; each face has its own sixth of the atlas
    position: [sin(t), sin(t)^2 - 2, 5]
    rotation: [0, 50*t, 20*sin(t)]
    material: {texture: assets/atlas.png, texture_mode: modulate-all, specular: 1, shininess: 32, sides: front}
  - name: floor
    shape: plane
    position: [0, -3.5, 0]
    scale: 60
    material: {texture: assets/tiles.png, texture_scale: [10, 10], texture_mode: modulate-all, specular: 1, shininess: 32}

lights:
  - {type: directional, direction: [-0.3, -1, 0.6], ambient: 0.2, diffuse: 0.3, specular: 0.2}
  - &lamp {type: point, color: [1, 0, 0], diffuse: 0.5, position: [10*sin(t), 1, 10*cos(t)], attenuation: [1, 0.1, 0]}
  - {<<: *lamp, color: [0, 1, 0], position: [10*sin(t + 2.1), 1, 10*cos(t + 2.1)]}
  - {<<: *lamp, color: [0, 0, 1], position: [10*sin(t + 4.2), 1, 10*cos(t + 4.2)]}
  - {type: spot, color: [1, 1, 0.7], diffuse: 15, cutoff: 20, direction: [sin(t), 0, cos(t)], attenuation: [1, 0.1, 0]}
  - {type: spot, color: [0, 1, 1], diffuse: 5, cutoff: 10, attach: camera, attenuation: [1, 0.1, 0]}
