"""Makes an installed Headlight stand alone: collect.py SDK LATE_LIBRARIES PREFIX.

It copies the libraries that the program needs out of the SDK, with their licences, and has them find each other.
"""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

OLDEST_GLIBC = (2, 28)
GLIBC = re.compile(r"lib(c|m|dl|rt|pthread|util)\.so\.\d|ld-linux.*")
DRIVER = "libEGL_mesa.so.0"
# libepoxy loads these by name.
DISPATCHERS = ["libEGL.so.1", "libGL.so.1", "libGLX.so.0", "libOpenGL.so.0"]
# A process must have only one of each. Any other library is renamed, so that a GPU driver gets the host's own.
SHARED_WITH_HOST = {*DISPATCHERS, "libGLdispatch.so.0", "libstdc++.so.6", "libgcc_s.so.1"}
COMPILED_IN = {"cli11", "draco", "fast_float", "glm", "nlohmann_json"}
FROM_DEBIAN = ["fonts-dejavu-core", "libspng-dev", "libsquish-dev", "libstb-dev", "libtinyobjloader-dev"]


def output_of(*command: str | Path) -> str:
    return subprocess.check_output(command, text=True)


def bundled_name(soname: str) -> str:
    """CMakeLists.txt renames the libraries that are loaded late in the same way."""
    return soname if soname in SHARED_WITH_HOST else soname.replace(".so", "-headlight.so")


def needed_by(file: Path) -> list[str]:
    names = re.findall(r"NEEDED +(\S+)", output_of("objdump", "--private-headers", file))
    return [name for name in names if not GLIBC.fullmatch(name)]


def with_all_needed(sonames: list[str], sdk: Path) -> set[str]:
    found: set[str] = set()
    while sonames:
        soname = sonames.pop()
        if soname not in found:
            found.add(soname)
            sonames += needed_by(sdk / "lib" / soname)
    return found


def check_glibc(file: Path) -> None:
    versions = re.findall(r"GLIBC_(\d+)\.(\d+)", output_of("objdump", "--private-headers", file))
    if any((int(major), int(minor)) > OLDEST_GLIBC for major, minor in versions):
        sys.exit(f"{file.name} needs a glibc after 2.28; pick an older build in conda-packages.txt")


def relink(file: Path, search_path: str, sdk: Path) -> None:
    check_glibc(file)
    patchelf = sdk / "bin/patchelf"
    output_of(sdk / "bin/x86_64-conda-linux-gnu-strip", "--strip-unneeded", file)
    renames = [word for name in needed_by(file) for word in ("--replace-needed", name, bundled_name(name))]
    if ".so" in file.name:
        renames += ["--set-soname", file.name]
    output_of(patchelf, *renames, file)
    # DT_RPATH, unlike DT_RUNPATH, wins over a cluster's LD_LIBRARY_PATH.
    output_of(patchelf, "--force-rpath", "--set-rpath", search_path, file)


def rename_shader_cache(folder: Path) -> None:
    """Each Mesa cuts the cache's index to its own size, which kills a later Mesa that has it mapped.

    No variable moves the cache of only one driver in a process, so the name is changed in the library: Mesa 26.1
    gets m261_shader_cache. Its end stays, because the linker may have let shorter strings share it.
    """
    (library,) = folder.glob("libgallium-*")
    prefix = "m" + "".join(re.findall(r"\d+", library.name)[:2])
    code = library.read_bytes()
    if len(prefix) != len("mesa") or b"mesa_shader_cache\0" not in code:
        sys.exit(f"cannot rename the shader cache in {library.name}; see how this Mesa names its folder")
    library.write_bytes(code.replace(b"mesa_shader_cache", f"{prefix}_shader_cache".encode()))


def copy_licence(licence: str, package: Path, folder: Path) -> None:
    if (package / "info/licenses").is_dir():
        shutil.copytree(package / "info/licenses", folder)
    elif licence == "GPL-3.0-only WITH GCC-exception-3.1":
        # GCC's runtime libraries bring only the exception, which lets any program link them.
        shutil.copytree(package / "share/licenses", folder)
        shutil.copy("/usr/share/common-licenses/GPL-3", folder)
    else:
        sys.exit(f"{package.name} brings no licence; pick another build in conda-packages.txt")


def copy_licences(sonames: set[str], sdk: Path, folder: Path) -> None:
    files = {str((sdk / "lib" / soname).resolve().relative_to(sdk)) for soname in sonames}
    rows = []
    for record in sorted(sdk.glob("conda-meta/*.json")):
        package = json.loads(record.read_text())
        if package["name"] in COMPILED_IN or files.intersection(package["files"]):
            info = Path(package["extracted_package_dir"]) / "info"
            copy_licence(package["license"], info.parent, folder / package["name"])
            about = json.loads((info / "about.json").read_text())
            rows.append([package["name"], package["version"], package["license"], about.get("home", "")])
    for name in FROM_DEBIAN:
        (folder / name).mkdir()
        shutil.copy(f"/usr/share/doc/{name}/copyright", folder / name)
        version, home = output_of("dpkg-query", "-W", "-f", "${Version} ${Homepage}", name).split(" ")
        rows.append([name, version, "see its folder", home])
    head = [["package", "version", "licence", "source"], ["---"] * 4]
    (folder / "README.md").write_text(
        "# Bundled libraries\n\nEach package's licence is in the folder of its name. The libraries are conda-forge's "
        "and Debian's. Only their names, and that of Mesa's shader cache, are changed. Those in `lib/headlight` "
        "may be replaced.\n\n" + "".join(f"| {' | '.join(row)} |\n" for row in head + rows)
    )


def main(sdk: Path, late_libraries: Path, prefix: Path) -> None:
    program = prefix / "bin/headlight"
    folder = prefix / "lib/headlight"
    folder.mkdir(parents=True)
    late = late_libraries.read_text().split()
    sonames = with_all_needed([*needed_by(program), *late, *DISPATCHERS, DRIVER], sdk)
    for soname in sonames:
        relink(Path(shutil.copyfile(sdk / "lib" / soname, folder / bundled_name(soname))), "$ORIGIN", sdk)
    rename_shader_cache(folder)
    relink(program, "$ORIGIN/../lib/headlight", sdk)
    vendor = {"file_format_version": "1.0.0", "ICD": {"library_path": bundled_name(DRIVER)}}
    (folder / "egl_vendor.json").write_text(json.dumps(vendor))
    copy_licences(sonames, sdk, prefix / "share/doc/headlight/licenses")


if __name__ == "__main__":
    main(*(Path(word).resolve() for word in sys.argv[1:]))
