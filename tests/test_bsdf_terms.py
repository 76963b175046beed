"""The terms in shaders/bsdf, compiled as C++, against the formulas in support/pbr.py."""

import ctypes
import subprocess

import numpy as np
import pytest

from pbr import anisotropic_ggx, brdf, charlie, ggx, half_cosine, hemisphere, schlick, thin_film
from program import ROOT
from reference import unit


@pytest.fixture(scope="module")
def term(tmp_path_factory):
    library = tmp_path_factory.mktemp("bsdf") / "terms.so"
    sources = [ROOT / "tests/support/bsdf_terms.cpp", *ROOT.glob("core/bsdf/*.cpp")]
    includes = ["-I", ROOT, "-I", ROOT / "shaders"]
    subprocess.run(["c++", "-std=c++20", "-shared", "-fPIC", *includes, *sources, "-o", library], check=True)
    functions = ctypes.CDLL(str(library))

    def call(name, *values):
        given, result = np.hstack(values).astype("f4"), np.zeros(3, "f4")
        functions[name](given.ctypes, result.ctypes)
        return result

    return call


def direction_pairs():
    """Yields a generator of numbers, and directions to a light and to a viewer above the plane z = 0."""
    random = np.random.default_rng(7)
    for _ in range(200):
        yield random, *(unit(random.uniform([-1, -1, 0.15], 1)) for _ in range(2))


def reflected(term, light, viewer, base, metallic, roughness, coat=(0, 0), sheen=(0, 0), grain=(0, 0)):
    given = [np.broadcast_to(base, 3), metallic, roughness, coat, sheen, grain, light, viewer]
    return term("reflectedLight", *given) / np.pi / light[2]


def test_the_base_and_the_clearcoat(term):
    for random, light, viewer in direction_pairs():
        material = random.uniform(size=3), random.uniform(), random.uniform(0.05, 1)
        bare = brdf(*material, light, viewer)
        assert reflected(term, light, viewer, *material) == pytest.approx(bare, rel=1e-4)
        coat = random.uniform(), random.uniform(0.05, 1)
        share = coat[0] * schlick(0.04, viewer[2])
        coated = (1 - share) * bare + share * ggx(coat[1] ** 2, light, viewer)
        assert reflected(term, light, viewer, *material, coat=coat) == pytest.approx(coated, rel=1e-4)


def test_anisotropy(term):
    for random, light, viewer in direction_pairs():
        roughness, grain = random.uniform(0.1, 1), (random.uniform(0.01, 1), random.uniform(0, np.pi))
        lobe = anisotropic_ggx(roughness**2, *grain, light, viewer)
        expected = schlick(0.6, half_cosine(light, viewer)) * lobe
        found = reflected(term, light, viewer, 0.6, 1, roughness, grain=grain)
        assert found == pytest.approx(np.broadcast_to(expected, 3), rel=1e-4)


def test_sheen_and_what_it_leaves_of_the_base(term):
    sky = hemisphere(128)
    for random, light, viewer in direction_pairs():
        roughness = random.uniform(0.4, 1)
        albedos = [
            np.mean(np.ravel(charlie(roughness, sky, way)) * sky[:, 2]) * 2 * np.pi for way in (light, viewer)
        ]
        base = brdf(0.5, 0, 1, light, viewer) * (1 - 0.8 * max(albedos))
        expected = base + 0.8 * charlie(roughness, light, viewer)
        # The albedo comes from a table of 24 by 24.
        found = reflected(term, light, viewer, 0.5, 0, 1, sheen=(0.8, roughness))
        assert found == pytest.approx(np.broadcast_to(expected, 3), abs=0.002)


@pytest.mark.parametrize("film", [(1.3, 1.5), (1.8, 1.5), (1.33, 2.4), (2.0, 1.3)])
def test_a_thin_film(term, film):
    for thickness in range(100, 801, 50):
        expected = np.clip(thin_film(*film, thickness), 0, 1)
        # The term sums two orders of interference, and the formula all of them.
        assert term("thinFilmHeadOn", *film, thickness) == pytest.approx(expected, abs=0.025)


def test_a_lights_falloff(term):
    assert term("falloffs", [1, 2, 3], [4, -2, 0], [2, 4, 0.625]) == pytest.approx([1 / 17, 15 / 16, 0.5])
    assert term("falloffs", [0, 0, 1], [4, -2, 1], [5, 4, 0.625]) == pytest.approx([1 / 25, 0, 0.25])
