// One libFuzzer target for each of the project's parsers, and one for its rasteriser. The build sets
// FUZZ_TARGET to the ending of its files.
#include <libdeflate.h>

#include <cstdlib>
#include <fstream>

#include "core/base/binary/bytes.h"
#include "core/base/system/input_file.h"
#include "core/base/text/text.h"
#include "core/compare/judge.h"
#include "core/data_set/camera_set.h"
#include "core/formats/assimp/collada_clips.h"
#include "core/formats/assimp/collada_effects.h"
#include "core/formats/assimp/collada_repair.h"
#include "core/formats/formats.h"
#include "core/formats/signatures.h"
#include "core/image/codecs/exif.h"
#include "core/image/gpu_formats/dds.h"
#include "core/image/gpu_formats/ktx2.h"
#include "core/mesh/floaters.h"
#include "core/render/realtime/lens_warp.h"
#include "core/render/splats/splat_raster.h"
#include "core/scene/read/load.h"
#include "core/shots/shot_list.h"
#include "core/suite/case_list.h"
#include "tests/fuzz/raster_fuzz.h"

namespace headlight {
namespace {

/// Each process has an empty folder of its own, so that an input finds no other files to name.
fs::path saved(const std::string& name, std::string_view bytes) {
  static const fs::path folder = [] {
    std::string pattern = fs::temp_directory_path() / "headlight-fuzz-XXXXXX";
    return fs::path(mkdtemp(pattern.data()));
  }();
  std::ofstream(folder / name, std::ios::binary) << bytes;
  return folder / name;
}

void play(const Model& model, Log& log) {
  if (!model.animation) return;
  for (const double time : model.animation->sampleTimes(3)) poseModel(model, time, PoseDetail::Surfaces, log);
}

/// A ZIP archive with `model` as its one entry. Changed from outside, an entry would fail its checksum.
std::string zipped(std::string_view model) {
  const auto field = [](size_t value, size_t length) {
    std::string bytes;
    for (size_t i = 0; i < length; ++i) bytes += static_cast<char>(value >> (8 * i));
    return bytes;
  };
  const std::string name = "3D/3dmodel.model";
  const std::string common = field(20, 2) + field(0, 8) +
                             field(libdeflate_crc32(0, model.data(), model.size()), 4) +
                             field(model.size(), 4) + field(model.size(), 4) + field(name.size(), 4);
  const std::string entry = "PK\3\4" + common + name + std::string(model);
  const std::string listing = "PK\1\2" + field(20, 2) + common + field(0, 8) + field(0, 6) + name;
  return entry + listing + "PK\5\6" + field(0, 4) + field(1, 2) + field(1, 2) + field(listing.size(), 4) +
         field(entry.size(), 4) + field(0, 2);
}

/// Splats are drawn with no driver, so the sanitizers can watch that too.
void drawSplats(const std::shared_ptr<const Mesh>& mesh) {
  Frame frame;
  frame.camera = {translation({0, 0, 3}), Lens::perspective(0.5, {70, 66})};
  frame.draws.push_back(
      {{.mesh = mesh, .seen = std::make_shared<const Mesh>(extentOfSplats(*mesh, false).mesh)}});
  SplatRaster(frame, View(frame.camera)).medianDepths();
}

/// "@@@" separates a COLMAP model's cameras from its images. It is text if it starts with '#'.
void readCameras(const std::string& ending, std::string_view bytes, Files& files, Log& log) {
  fs::path path = saved("transforms.json", bytes);
  if (ending == "colmap") {
    const size_t end = std::min(bytes.find("@@@"), bytes.size());
    const std::string form = bytes.starts_with('#') ? ".txt" : ".bin";
    for (const char* stale : {"cameras.bin", "images.bin", "cameras.txt", "images.txt"})
      fs::remove(path.parent_path() / stale);
    saved("cameras" + form, bytes.substr(0, end));
    path = saved("images" + form, bytes.substr(std::min(end + 3, bytes.size())));
  }
  const CameraSet set = readCameraSet(path, {}, files, log);
  for (const CalibratedCamera& camera : set.cameras) {
    const fs::path name = camera.name;
    if (name.empty() || name.is_absolute() || std::count(name.begin(), name.end(), "..") > 0) std::abort();
  }
  Frame frame;
  frame.settings.size = {8, 6};
  frame.camera.lens = set.cameras[0].intrinsics.lensFor(frame.settings.size);
  if (frame.camera.lens.distortion.isNone()) return;
  const LensWarp warp(frame.camera.lens);
  const Frame pinhole = warp.pinholeFrame(frame, 4);
  Film film(frame.settings, {});
  warp.resample(Film(pinhole.settings, {}), pinhole.camera.lens, 4, film);
}

void checkIndices(const Model& model) {
  for (const Instance& instance : model.rest.instances) {
    const Mesh& mesh = *instance.mesh;
    // The driver would read through an index that is out of range, where no sanitizer looks.
    mesh.forEachAttribute([&](const auto& values) {
      if (!values.empty() && values.size() != mesh.positions.size()) std::abort();
    });
    if (mesh.gaussians) drawSplats(instance.mesh);
    for (const Primitive& primitive : mesh.primitives) {
      if (*std::max_element(primitive.indices.begin(), primitive.indices.end()) >= mesh.positions.size() ||
          primitive.material >= model.materials.size())
        std::abort();
    }
  }
}

/// Whether an image's two sides, which stand at this offset, leave a run quick.
bool isSmall(std::string_view bytes, size_t at) {
  return bytes.size() < at + 8 || std::max(load<uint32_t>(&bytes[at]), load<uint32_t>(&bytes[at + 4])) <= 512;
}

void listSuite(std::string_view bytes) {
  const fs::path file = saved("suite.yaml", bytes);
  const auto vary = [](std::vector<std::string>&, const std::string&, const std::string&) {};
  for (const SuiteCase& entry : listCases(readSuite(file), vary, Confinement(file.parent_path()))) {
    const fs::path name = entry.name;
    if (name.is_absolute() || std::count(name.begin(), name.end(), "..") > 0) std::abort();
  }
}

void readAndPlay(const std::string& ending, std::string_view bytes, Assets& assets) {
  static const fs::path path = saved("model." + ending, "");
  const std::string archive = ending == "3mf" && !bytes.starts_with("PK") ? zipped(bytes) : "";
  Model model = findFormat(path)->read({path, archive.empty() ? bytes : archive, assets});
  prepareModel(model, {}, {}, assets.log());
  checkIndices(model);
  for (const Material& material : model.materials) {
    for (const auto& [parameter, map] : material.maps) map.image->damage();
  }
  if (model.clips.empty()) return;
  model = findFormat(path)->read(
      {.path = path, .bytes = bytes, .assets = assets, .options = {.animation = Choice{"0"}}});
  prepareModel(model, {}, {}, assets.log());
  play(model, assets.log());
}

void parse(const std::string& ending, std::string_view bytes) {
  Log log;
  Files files;
  Assets assets(files, log);
  if (ending == "suite") {
    listSuite(bytes);
  } else if (ending == "frames") {
    judge(*readFrames(bytes, {"a"}, log), *readFrames(bytes, {"e"}, log), {}, {.content = Content::Geometry});
  } else if (ending == "yaml") {
    const ShotList shots(loadScene({saved("scene.yaml", bytes)}, assets), {Shot{1}});
  } else if (ending == "mtl") {
    readObj(
        {saved("m.mtl", bytes).replace_extension("obj"), "mtllib m.mtl\nusemtl m\nv 0 0 0\np 1\n", assets});
  } else if (ending == "collada") {
    repairCollada(bytes, {"m.dae"}, log);
    Model model;
    model.nodes.emplace_back();
    const XmlFile file(bytes, "m.dae");
    const ModelSource source{
        .path = "m.dae", .bytes = bytes, .assets = assets, .options = {.animation = Choice{"0"}}};
    readColladaMaterials(file, {"red"}, source);
    addColladaClips(model, {{"n", 0}}, file, source);
    play(model, log);
  } else if (ending == "colmap" || ending == "transforms") {
    readCameras(ending, bytes, files, log);
  } else if (ending == "container") {
    endingForContent(assets.openModel(saved("packed", bytes)).file->bytes());
  } else if (ending == "ktx2") {
    if (isSmall(bytes, 20)) decodeKtx2(bytes, {"t.ktx2"});
  } else if (ending == "dds") {
    if (isSmall(bytes, 12)) decodeDds(bytes, {"t.dds"});
  } else if (ending == "raster") {
    tests::fuzzVisibility(bytes);
  } else if (ending == "exif") {
    uprightImage(Image({3, 2}, false), bytes);
  } else {
    readAndPlay(ending, bytes, assets);
  }
}

}  // namespace
}  // namespace headlight

#ifndef FUZZ_TARGET
#define FUZZ_TARGET "obj"
#endif

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char* data, size_t size) {
  try {
    headlight::parse(FUZZ_TARGET, {data, size});
  } catch (const headlight::InputError&) {
    // Refusing is right for most of what a fuzzer makes.
  }
  return 0;
}
