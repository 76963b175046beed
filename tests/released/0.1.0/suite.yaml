version: 1
goldens: goldens
defaults: {tolerance: 2}
cases:
  - {name: scene, input: scene.yaml, args: [--time, 0.5]}
  - {name: scene-top, input: scene.yaml, args: [--camera, top], max_diff: 0%}
  - {name: models/tile, input: models/tile.obj, args: [--size, 48, --background, transparent], exact: false}
  - {name: models/corner, input: models/corner.off, args: [--size, 48, --color, teal, --ground]}
