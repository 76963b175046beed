version: 1
defaults:
  args: [--size, "32"]
cases:
  - {name: models, input: "models/*", vary: {azimuth: [30, 200]}}
  - {name: turn, input: models/corner.off, mode: orbit, frames: 2, passes: [depth, part]}
