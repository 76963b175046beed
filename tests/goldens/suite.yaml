# The project's golden images. They show that nothing has changed; test_lighting.py shows that it is right.
version: 1
goldens: images
defaults: {args: [--size, 192x144], check_model: false}
cases:
  - {name: billiards-cue, input: ../../scenes/billiards.yaml, args: [--size, 320x180]}
  - {name: billiards-overview, input: ../../scenes/billiards.yaml, args: [--camera, overview, --size, 320x180]}
  - {name: light-spaces-camera, input: ../../scenes/light-spaces.yaml}
  - {name: light-spaces-world, input: ../../scenes/light-spaces.yaml, args: [--set, lights.0.attach=world]}
  - {name: light-spaces-model, input: ../../scenes/light-spaces.yaml, args: [--set, lights.0.attach=model, --time, 1]}
  - {name: orbiting-light, input: ../../scenes/orbiting-light.yaml, args: [--time, 5.5]}
  - {name: components, input: ../../scenes/components.yaml}
  - {name: components-specular, input: ../../scenes/components.yaml, args: [--component, specular, --set, objects.0.material.shininess=1]}
  - {name: spotlights, input: ../../scenes/spotlights.yaml, args: [--time, 6.1, --size, 320x180]}
  - {name: unlit, input: shapes.yaml, args: [--shading, unlit]}
  - {name: constant, input: shapes.yaml, args: [--shading, constant]}
  - {name: flat, input: shapes.yaml, args: [--shading, flat]}
  - {name: gouraud, input: shapes.yaml, args: [--shading, gouraud]}
  - {name: phong, input: shapes.yaml, args: [--shading, phong]}
  - {name: toon, input: shapes.yaml, args: [--shading, toon]}
  - {name: pbr, input: shapes.yaml, args: [--shading, pbr, --set, objects.1.material.metallic=1]}
  - {name: effects, input: shapes.yaml, args: [--shadows, --occlusion, --ground, --set, objects.3.visible=false, --background, white]}
  - {name: outline, input: shapes.yaml, args: [--shading, toon, --shadows, --outline, 1.5]}
  - {name: orthographic-transparent, input: shapes.yaml, args: [--ortho, --background, transparent]}
  - {name: materials, input: ../../scenes/materials.yaml, args: [--set, effects.soft_shadows=false, --size, 320x160]}
  - {name: look-product, input: ../../scenes/assets/rocket.obj, args: [--look, product]}
  - {name: look-cad, input: ../../scenes/assets/blob.off, args: [--look, cad]}
  - {name: look-wire, input: shapes.yaml, args: [--look, wire]}
