"""Small suites, for the tests of 'headlight test'."""

from meshes import Mesh, cube

AWKWARD = "<img src=x onerror=alert(1)> & \"'é]]>"


def write_suite(headlight, cases, **defaults):
    headlight.write("in/cube.obj", cube().obj())
    suite = {"version": 1, "defaults": {"args": ["--size", "32"], **defaults}, "cases": cases}
    return headlight.write("in/suite.json", suite)


def case(name, *args, **keys):
    return {"name": name, "input": "cube.obj", "args": list(args), **keys}


def statuses(result):
    return {entry["name"]: entry["status"] for entry in result["cases"]}


def box(scale=1, shift=0):
    return Mesh(cube().positions * scale + shift, cube().triangles).obj()
