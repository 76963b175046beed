# shellcheck shell=bash
# The compiler and libraries that build the archive and the wheel for glibc 2.28. Source common.sh first.
# shellcheck disable=SC2154

bundle_work=$root/build/bundle
sdk=$bundle_work/sdk
tools=$sdk/bin/x86_64-conda-linux-gnu

# Puts a static library of one source file into the SDK, with its header and a file for pkg-config.
add_static_library() {
  local name=$1 header=$2 libraries=$3
  "${@:4}" -O2 -DNDEBUG -fPIC -I"$sdk/include" -c -o "$bundle_work/$name.o"
  "$tools-ar" rcs "$sdk/lib/lib$name.a" "$bundle_work/$name.o"
  cp "$header" "$sdk/include/"
  printf 'Name: %s\nDescription:\nVersion: 0\nLibs: -l%s %s\n' "$name" "$name" "$libraries" >"$sdk/lib/pkgconfig/$name.pc"
}

# conda-forge lacks these four, so they come from Debian.
add_debian_libraries() (
  local sources=$bundle_work/sources
  private_apt "$sources" deb-src bookworm
  cd "$sources" || exit
  "${apt[@]}" source libspng libsquish tinyobjloader
  add_static_library spng libspng-*/spng/spng.h "-lz -lm" "$tools-gcc" libspng-*/spng/spng.c
  add_static_library tinyobjloader_double tinyobjloader-*/tiny_obj_loader.h "" \
    "$tools-g++" -DTINYOBJLOADER_USE_DOUBLE tinyobjloader-*/tiny_obj_loader.cc
  "$tools-g++" -O2 -fPIC -shared -Wl,-soname,libsquish.so.0 -I"$(echo libsquish-*/)" libsquish-*/*.cpp -o "$sdk/lib/libsquish.so.0"
  ln -s libsquish.so.0 "$sdk/lib/libsquish.so"
  cp libsquish-*/squish.h "$sdk/include/"
  cp -r /usr/include/stb "$sdk/include/"
)

# The package cache, which holds the licences, stays beside the SDK.
from_conda_forge() {
  CONDA_PKGS_DIRS=$bundle_work/conda micromamba "$1" --yes --no-deps --override-channels -c conda-forge -p "$sdk" "${@:2}"
}

# The compiler, headers and libraries. They are made anew when their list or this file changes.
make_sdk() {
  local list=$root/packaging/bundle/conda-packages.txt recipe packages
  recipe=$(cat "$list" "${BASH_SOURCE[0]}" | sha256sum)
  [[ ! -e $sdk/recipe || $(<"$sdk/recipe") != "$recipe" ]] || return 0
  if ! command -v micromamba >/dev/null; then
    echo "The archive and the wheel are built from conda-forge's packages; install micromamba, which fetches them." >&2
    exit 3
  fi
  rm -rf "$bundle_work"
  mapfile -t packages < <(grep '^[^#]' "$list" | grep -v '^assimp=')
  from_conda_forge create "${packages[@]}"
  # Its package asks for zlib 1.2, so it cannot be solved with the rest. zlib 1.3 has the same ABI.
  from_conda_forge install "$(grep '^assimp=' "$list")"
  add_debian_libraries
  echo "$recipe" >"$sdk/recipe"
}
