// The lobes under one light, layered from the base up to the clearcoat.
#pragma once

#include "bsdf/clearcoat.glsl"
#include "bsdf/diffuse.glsl"
#include "bsdf/sheen.glsl"

// `diffuse` and `specular` are the light's two colours.
SHARED vec3 punctualLight(PbrMaterial pbr, vec3 toLight, vec3 toViewer, vec3 diffuse, vec3 specular) {
  // A light behind the surface is mirrored to the front, and meets the lobes that transmit.
  bool isBehind = TRANSMITS && dot(pbr.normal, toLight) < 0.0f;
  Angles angles = anglesOf(pbr.normal, isBehind ? reflect(toLight, pbr.normal) : toLight, toViewer);
  vec3 light = diffuse * (isBehind ? diffuseTransmittance(pbr) : diffuseReflectance(pbr));
  if (HAS_TRANSMISSION && isBehind) light += specular * transmissionLobe(pbr, angles);
  light *= enteringShare(pbr, angles.vh);
  if (!isBehind) light += specular * specularLobe(pbr, angles);

  light *= min(underSheen(pbr, angles.nv), underSheen(pbr, angles.nl));
  if (HAS_SHEEN && !isBehind) light += specular * sheenLobe(pbr, angles);
  light *= angles.nl;
  return HAS_CLEARCOAT ? mix(light, specular * clearcoatLobe(pbr, toLight, toViewer), clearcoatShare(pbr, toViewer)) : light;
}
