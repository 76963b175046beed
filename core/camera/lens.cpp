#include "core/camera/lens.h"

namespace headlight {

Lens Lens::perspective(double slope, dvec2 size) {
  return {false, dvec2(size.y / (2 * slope)), size / 2.0, size};
}

Lens Lens::orthographic(double height, dvec2 size) {
  return {true, dvec2(size.y / height), size / 2.0, size};
}

Lens Lens::resized(dvec2 newSize) const {
  const double factor = newSize.y / size.y;
  return {isOrthographic, focalLength * factor, newSize / 2.0 + (principalPoint - size / 2.0) * factor,
          newSize, distortion};
}

Lens Lens::zoomed(double factor) const {
  return {isOrthographic, focalLength * factor, principalPoint, size, distortion};
}

dmat4 Lens::projection(double near, double far) const {
  const dvec2 axis = 2.0 * principalPoint / size - 1.0;
  dmat4 matrix(0);
  matrix[0][0] = 2 / extent().x;
  matrix[1][1] = -2 / extent().y;
  if (isOrthographic) {
    matrix[2][2] = -2 / (far - near);
    matrix[3] = {axis, -(far + near) / (far - near), 1};
  } else {
    matrix[2] = {-axis, -(far + near) / (far - near), -1};
    matrix[3][2] = -2 * far * near / (far - near);
  }
  return matrix;
}

}  // namespace headlight
