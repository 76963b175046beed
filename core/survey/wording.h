#pragma once

#include "core/survey/survey.h"

// How the sentences on changes give their numbers.
namespace headlight {

/// Writes an amount with that many significant digits, and with no exponent unless it is tiny or huge.
std::string amountInWords(double amount, int digits = 2);
/// Takes a length in the world. It is given in the later file's unit, and as a share of the earlier size.
std::string lengthInWords(double length, const Survey& before, const Survey& now);
/// Takes a point in the world. It is given in the file's axes, to about a thousandth of the model's size.
std::string placeInWords(const dvec3& point, const Survey& survey);

/// A long list is cut short, and ends with how many more of these things have changed.
std::vector<std::string> firstFew(std::vector<std::string> sentences, std::string_view noun);

}  // namespace headlight
