"""glTF's formulas in NumPy, from its specification and those of its extensions, and scenes to hold them against."""

import numpy as np

from reference import dot, unit

LINEAR = ["--tone-map", "none"]
DARK = ["--environment", "none", "--set", "lights=[]"]
FURNACE = ["--environment", "white", "--set", "lights=[]", "--set", "environment.intensity=0.5"]
UP = np.array([0.0, 0, 1])


def decoded(c):
    c = np.asarray(c, dtype=float)
    return np.where(c > 0.04045, ((c + 0.055) / 1.055) ** 2.4, c / 12.92)


def encoded(c):
    c = np.clip(c, 0, 1)
    return 255 * np.where(c > 0.0031308, 1.055 * c ** (1 / 2.4) - 0.055, 12.92 * c)


def hdr(values):
    """Flat RGBE, for values below 2."""
    pixels = np.dstack([values * 128, np.full(values.shape[:2], 129)]).astype(np.uint8)
    head = f"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y {len(values)} +X {values.shape[1]}\n"
    return head.encode() + pixels.tobytes()


def extended(base=(1, 1, 1), metallic=0, roughness=1, **extensions):
    """A glTF material. Each keyword is an extension's name after KHR_materials_."""
    return {
        "pbrMetallicRoughness": {
            "baseColorFactor": [*base, 1][:4],
            "metallicFactor": metallic,
            "roughnessFactor": roughness,
        },
        "extensions": {f"KHR_materials_{name}": values for name, values in extensions.items()},
    }


def schlick(f0, cosine):
    return f0 + (1 - f0) * (1 - cosine) ** 5


def ggx(alpha, to_light, to_viewer, n=UP):
    """The distribution times the visibility."""
    h, a2 = unit(to_light + to_viewer), alpha**2
    nl, nv = dot(n, to_light), dot(n, to_viewer)
    distribution = a2 / (np.pi * (dot(n, h) ** 2 * (a2 - 1) + 1) ** 2)
    return distribution * 0.5 / (nl * np.sqrt(a2 + (1 - a2) * nv**2) + nv * np.sqrt(a2 + (1 - a2) * nl**2))


def half_cosine(to_light, to_viewer):
    return dot(to_viewer, unit(to_light + to_viewer))


def brdf(base, metallic, roughness, to_light, to_viewer):
    specular, cosine = ggx(roughness**2, to_light, to_viewer), half_cosine(to_light, to_viewer)
    fresnel = schlick(0.04, cosine)
    dielectric = (1 - fresnel) * base / np.pi + fresnel * specular
    return (1 - metallic) * dielectric + metallic * schlick(base, cosine) * specular


def anisotropic_ggx(alpha, strength, turn, to_light, to_viewer):
    along, across = np.array([np.cos(turn), np.sin(turn), 0]), np.array([-np.sin(turn), np.cos(turn), 0])
    at, ab, h = alpha + (1 - alpha) * strength**2, alpha, unit(to_light + to_viewer)
    spread = (dot(along, h) / at) ** 2 + (dot(across, h) / ab) ** 2 + dot(UP, h) ** 2

    def stretched(w):
        return np.sqrt((at * dot(along, w)) ** 2 + (ab * dot(across, w)) ** 2 + dot(UP, w) ** 2)

    masking = dot(UP, to_light) * stretched(to_viewer) + dot(UP, to_viewer) * stretched(to_light)
    return 1 / (np.pi * at * ab * spread**2) * 0.5 / masking


def charlie(roughness, to_light, to_viewer):
    alpha = roughness**2
    rough = np.array([21.5473, 3.82987, 0.19823, -1.97760, -4.32054])
    smooth = np.array([25.3245, 3.32435, 0.16801, -1.27393, -4.85967])
    a, b, c, d, e = rough + (smooth - rough) * (1 - alpha) ** 2

    def fit(x):
        return a / (1 + b * np.abs(x) ** c) + d * x + e

    def masking(cosine):
        return np.exp(np.where(cosine < 0.5, fit(cosine), 2 * fit(0.5) - fit(1 - cosine)))

    nl, nv, nh = dot(UP, to_light), dot(UP, to_viewer), dot(UP, unit(to_light + to_viewer))
    distribution = (2 + 1 / alpha) * np.maximum(1 - nh**2, 0) ** (0.5 / alpha) / (2 * np.pi)
    return distribution / ((1 + masking(nv) + masking(nl)) * 4 * nv * nl)


def hemisphere(side):
    """Directions above the plane z = 0 that each stand for 2 pi / side^2."""
    z, turn = (grid.ravel() for grid in np.meshgrid(*[(np.arange(side) + 0.5) / side] * 2))
    ring = np.sqrt(1 - z**2)
    return np.stack([ring * np.cos(2 * np.pi * turn), ring * np.sin(2 * np.pi * turn), z], axis=1)


def thin_film(film_ior, base_ior, thickness):
    """Head-on, by Airy's sum at each wavelength, with the fit to the CIE's observer of Wyman et al. (2013). The
    shader takes another way, through Fourier space."""
    waves = np.arange(380.0, 781)

    def bell(centre, left, right):
        return np.exp(-0.5 * ((waves - centre) / np.where(waves < centre, left, right)) ** 2)

    observer = np.array(
        [
            1.056 * bell(599.8, 37.9, 31.0)
            + 0.362 * bell(442.0, 16.0, 26.7)
            - 0.065 * bell(501.1, 20.4, 26.2),
            0.821 * bell(568.8, 46.9, 40.5) + 0.286 * bell(530.9, 16.3, 31.1),
            1.217 * bell(437.0, 11.8, 36.0) + 0.681 * bell(459.0, 26.0, 13.8),
        ]
    )
    top, bottom = (1 - film_ior) / (1 + film_ior), (film_ior - base_ior) / (film_ior + base_ior)
    delay = np.exp(4j * np.pi * film_ior * thickness / waves)
    reflectance = np.abs((top + bottom * delay) / (1 + top * bottom * delay)) ** 2
    to_rgb = np.array([[3.2406, -1.5372, -0.4986], [-0.9689, 1.8758, 0.0415], [0.0557, -0.2040, 1.0570]])
    mean = reflectance.mean()
    return mean + to_rgb @ (observer @ (reflectance - mean) / observer.sum(axis=1))
