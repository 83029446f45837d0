#include "core/support/encoding.h"

#include "core/support/error.h"
#include "core/support/gdal_scope.h"

#include <cpl_string.h>

namespace canopy {
namespace {

std::string take(char *text) {
    std::string result = text != nullptr ? text : "";
    CPLFree(text);
    return result;
}

void append_utf8(std::string &text, std::uint32_t code) {
    const unsigned continuations = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    const std::uint32_t lead = continuations == 0 ? 0 : 0xFF00U >> (continuations + 1);
    text += static_cast<char>(lead | code >> (6 * continuations));
    for (unsigned left = continuations; left-- > 0;)
        text += static_cast<char>(0x80U | (code >> (6 * left) & 0x3FU));
}

// GDAL's recoder takes C strings, and so cannot be given UTF-16.
std::string from_utf16(std::string_view bytes, bool big_endian) {
    const auto unit_at = [&](std::size_t i) -> std::uint32_t {
        return static_cast<unsigned char>(bytes[i + (big_endian ? 0 : 1)]) * 256U +
               static_cast<unsigned char>(bytes[i + (big_endian ? 1 : 0)]);
    };
    std::string text;
    for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
        std::uint32_t code = unit_at(i);
        if (code >> 10U == 0x36 && i + 3 < bytes.size() && unit_at(i + 2) >> 10U == 0x37) {
            i += 2;
            code = 0x10000 + ((code & 0x3FFU) << 10U | (unit_at(i) & 0x3FFU));
        }
        append_utf8(text, code >> 11U == 0x1B ? 0xFFFD : code);
    }
    return text;
}

} // namespace

std::string decode_text(std::string_view bytes, const std::string &name) {
    const bool little_endian = bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[1] == '\0');
    const bool big_endian = bytes.starts_with("\xFE\xFF") || bytes.starts_with('\0');
    std::string text = little_endian || big_endian ? from_utf16(bytes, big_endian) : std::string(bytes);
    if (text.find('\0') != std::string::npos)
        throw Error(name, " is not a text file. If it is a workbook, save it as CSV.");
    while (text.starts_with("\xEF\xBB\xBF"))
        text.erase(0, 3);
    if (CPLIsUTF8(text.c_str(), -1) != 0)
        return text;
    const GdalScope gdal;
    return take(CPLRecode(text.c_str(), "CP1252", CPL_ENC_UTF8));
}

} // namespace canopy
