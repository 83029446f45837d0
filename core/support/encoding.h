#pragma once

#include <string>
#include <string_view>

namespace canopy {

/// The text of a file as UTF-8. UTF-16 is told by its byte-order mark or its zero bytes; what is not valid
/// UTF-8 is taken as Windows-1252. Throws for anything that is not text.
std::string decode_text(std::string_view bytes, const std::string &name);

/// Unicode has two spellings of an accented letter. macOS keeps file names in the second.
enum class Accents : bool { Joined, Separate };
std::string with_accents(Accents form, const std::string &text);

/// For comparing words in any language without regard to case or the spelling of accents.
std::string fold_case(const std::string &text);

} // namespace canopy
