#include "core/support/encoding.h"

#include "core/support/error.h"

#include <cpl_string.h>
#include <unicode/normalizer2.h>
#include <unicode/unistr.h>

namespace canopy {
namespace {

std::string to_utf8(const icu::UnicodeString &text) {
    std::string result;
    return text.toUTF8String(result);
}

std::string decode(std::string_view bytes, const char *encoding) {
    return to_utf8(icu::UnicodeString(bytes.data(), static_cast<std::int32_t>(bytes.size()), encoding));
}

} // namespace

std::string decode_text(std::string_view bytes, const std::string &name) {
    const bool little_endian = bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[1] == '\0');
    const bool big_endian = bytes.starts_with("\xFE\xFF") || bytes.starts_with('\0');
    std::string text = big_endian      ? decode(bytes, "UTF-16BE")
                       : little_endian ? decode(bytes, "UTF-16LE")
                                       : std::string(bytes);
    if (text.find('\0') != std::string::npos)
        throw Error(name, " is not a text file. If it is a workbook, save it as CSV.");
    while (text.starts_with("\xEF\xBB\xBF"))
        text.erase(0, 3);
    return CPLIsUTF8(text.c_str(), -1) != 0 ? text : decode(text, "windows-1252");
}

std::string with_accents(Accents form, const std::string &text) {
    UErrorCode status = U_ZERO_ERROR;
    const icu::Normalizer2 *normaliser = form == Accents::Joined ? icu::Normalizer2::getNFCInstance(status)
                                                                 : icu::Normalizer2::getNFDInstance(status);
    return normaliser != nullptr ? to_utf8(normaliser->normalize(icu::UnicodeString::fromUTF8(text), status))
                                 : text;
}

std::string fold_case(const std::string &text) {
    return with_accents(Accents::Joined, to_utf8(icu::UnicodeString::fromUTF8(text).foldCase()));
}

} // namespace canopy
