#include "core/mesh/face_block.h"

#include <cfloat>

#include "core/base/vectorised.h"

namespace headlight {
namespace {

/// Edges are measured in units of the mesh's size, so that their fourth powers fit a float.
float unitScale(const Mesh& mesh) {
  const double size = largest(mesh.bounds.size());
  return size > 1e-30 ? static_cast<float>(1024 / size) : 1.0F;
}

/// The angle with this sine (not negative) and cosine, both times one length. Good to 0.07 radians and exact
/// at multiples of 45°, which is enough for a weight.
float roughAngle(float sine, float cosine) {
  return std::numbers::pi_v<float> / 2 * (1 - cosine / (sine + std::abs(cosine) + FLT_MIN));
}

/// It has no branch: FLT_MIN turns what would be 0 / 0 into 0.
Face faceOf(const vec3& a, const vec3& b, const vec3& c, float scale) {
  const vec3 ab = (b - a) * scale;
  const vec3 bc = (c - b) * scale;
  const vec3 ca = (a - c) * scale;
  const vec3 cross = glm::cross(ab, bc);
  const float area = glm::length(cross);
  return {cross * (area / (area * area + FLT_MIN)),
          {area * roughAngle(area, -glm::dot(ca, ab)), area * roughAngle(area, -glm::dot(ab, bc)),
           area * roughAngle(area, -glm::dot(bc, ca))}};
}

void measureRows(FaceBlock::Rows& rows, float scale) {
  for (size_t i = 0; i < FaceBlock::capacity; ++i) {
    const Face face = faceOf({rows[0][i], rows[1][i], rows[2][i]}, {rows[3][i], rows[4][i], rows[5][i]},
                             {rows[6][i], rows[7][i], rows[8][i]}, scale);
    rows[0][i] = face.normal.x;
    rows[1][i] = face.normal.y;
    rows[2][i] = face.normal.z;
    rows[3][i] = face.weights[0];
    rows[4][i] = face.weights[1];
    rows[5][i] = face.weights[2];
  }
}

}  // namespace

FaceBlock::FaceBlock(const Mesh& mesh) : positions_(mesh.positions.data()), scale_(unitScale(mesh)) {}

void FaceBlock::measure() {
  vectorised([&]<int> { measureRows(rows_, scale_); });
}

Face measureFace(const Mesh& mesh, const uint32_t* corners) {
  return faceOf(mesh.positions[corners[0]], mesh.positions[corners[1]], mesh.positions[corners[2]],
                unitScale(mesh));
}

}  // namespace headlight
