// Run by the build: filters the studio environment, and writes it to the file that is named.
#include <fstream>

#include "core/base/binary/packing.h"
#include "core/image/environment/environment.h"

int main(int count, char** arguments) {
  if (count != 2) return 2;
  std::ofstream file(arguments[1], std::ios::binary);
  file << headlight::packed(headlight::Environment(headlight::Panorama::studio()));
  return file.flush() ? 0 : 1;
}
