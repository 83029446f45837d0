#include "core/support/paths.h"

#include "core/support/error.h"
#include "core/support/gdal_scope.h"

#include <cpl_vsi.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>

namespace canopy {
namespace {

bool is_virtual(std::string_view path) {
    return path.starts_with("/vsi") || path.find("://") != std::string_view::npos;
}

} // namespace

std::string file_name(std::string_view path) {
    return std::string(path.substr(path.rfind('/') + 1));
}

std::string file_stem(std::string_view path) {
    const std::string name = file_name(path);
    return name.substr(0, name.rfind('.'));
}

std::string file_extension(std::string_view path) {
    const std::string name = file_name(path);
    const std::size_t dot = name.rfind('.');
    return dot == std::string::npos ? "" : lower(name.substr(dot + 1));
}

std::string parent_folder(std::string_view path) {
    const std::size_t slash = path.rfind('/');
    return slash == std::string_view::npos ? "."
                                           : std::string(path.substr(0, std::max<std::size_t>(slash, 1)));
}

std::string with_extension(std::string_view path, std::string_view extension) {
    return concat(path.substr(0, path.rfind('/') + 1), file_stem(path), '.', extension);
}

std::string absolute_path(const std::string &path) {
    if (is_virtual(path))
        return path;
    std::string result = std::filesystem::absolute(path).lexically_normal().generic_string();
    if (result.size() > 1 && result.ends_with('/'))
        result.pop_back();
    return result;
}

std::string resolve_path(const std::string &folder, std::string path) {
    if (is_virtual(path))
        return path;
    std::replace(path.begin(), path.end(), '\\', '/');
    return absolute_path(CPLIsFilenameRelative(path.c_str()) != 0 ? concat(folder, '/', path) : path);
}

bool path_exists(const std::string &path) {
    const GdalScope gdal;
    VSIStatBufL status;
    return VSIStatExL(path.c_str(), &status, VSI_STAT_EXISTS_FLAG) == 0;
}

bool is_folder(const std::string &path) {
    const GdalScope gdal;
    VSIStatBufL status;
    return VSIStatExL(path.c_str(), &status, VSI_STAT_NATURE_FLAG) == 0 && VSI_ISDIR(status.st_mode);
}

std::string read_file(const std::string &path) {
    constexpr GIntBig largest = GIntBig{1} << 29;
    if (!path_exists(path) || is_folder(path))
        throw Error("Cannot read ", path, ": there is no such file.");
    const GdalScope gdal;
    GByte *bytes = nullptr;
    vsi_l_offset size = 0;
    const bool read = VSIIngestFile(nullptr, path.c_str(), &bytes, &size, largest) != 0;
    const std::unique_ptr<GByte, decltype(&VSIFree)> owner(bytes, VSIFree);
    gdal.check(read, concat("Cannot read ", path));
    return {bytes, bytes + size};
}

void write_file(const std::string &path, std::string_view content) {
    VSILFILE *file = VSIFOpenL(path.c_str(), "wb");
    const bool written =
        file != nullptr && VSIFWriteL(content.data(), 1, content.size(), file) == content.size();
    if ((file != nullptr && VSIFCloseL(file) != 0) || !written)
        throw Error("Cannot write ", path, ": ", std::generic_category().message(errno));
}

} // namespace canopy
