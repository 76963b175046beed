#include "core/survey/wording.h"

#include "core/base/text/strings.h"

namespace headlight {

std::string amountInWords(double amount, int digits) {
  return fmt::format("{:g}", roundedTo(amount, digits));
}

std::string lengthInWords(double length, const Survey& before, const Survey& now) {
  // A record's rough copy cannot vouch for a third digit.
  const int digits = before.surface.error * 200 > length ? 2 : 3;
  std::string words = amountInWords(length * now.fileUnits(), digits);
  if (before.size > 0)
    words += fmt::format(" ({}% of the model's size)", amountInWords(100 * length / before.size));
  return words;
}

std::string placeInWords(const dvec3& point, const Survey& survey) {
  const double step =
      std::pow(10, std::min(std::floor(std::log10(survey.limit() * survey.fileUnits())), 0.0));
  // Adding zero turns -0 into 0.
  const dvec3 place = glm::round(transformPoint(survey.toFile, point) / step) * step + 0.0;
  return fmt::format("({:.12g}, {:.12g}, {:.12g})", place.x, place.y, place.z);
}

std::vector<std::string> firstFew(std::vector<std::string> sentences, std::string_view noun) {
  constexpr size_t most = 3;
  if (sentences.size() > most + 1) {
    sentences[most] = fmt::format("{} more {}s have changed", sentences.size() - most, noun);
    sentences.resize(most + 1);
  }
  return sentences;
}

}  // namespace headlight
