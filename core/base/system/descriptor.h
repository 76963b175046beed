#pragma once

#include <unistd.h>

#include <string>
#include <string_view>
#include <utility>

namespace headlight {

/// Owns a file descriptor; a negative one means empty.
class Descriptor {
 public:
  Descriptor() = default;
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() {
    if (number_ >= 0) close(number_);
  }

  int get() const { return number_; }
  explicit operator bool() const { return number_ >= 0; }

 private:
  int number_ = -1;
};

/// A file in memory, for a library or a child process that takes no bytes. Throws MachineError.
Descriptor memoryFile(std::string_view bytes);

/// Returns false, with `errno` set, unless every byte was written.
bool writeAll(int descriptor, std::string_view bytes);

/// Waits for bytes and appends them. False at the end of the stream, or after an error.
bool readSome(int descriptor, std::string& bytes);

/// Reads up to the end of the stream, or an error.
std::string readAll(int descriptor);

/// All that a child process has written to a file in memory.
std::string readFromStart(const Descriptor& file);

}  // namespace headlight
