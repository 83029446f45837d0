#include "core/support/gdal_scope.h"

#include "core/support/error.h"

#include <gdal.h>

#include <mutex>

namespace canopy {

GdalScope::GdalScope()
    // Listing a folder of thousands of scenes at every open would take quadratic time.
    : no_folder_listing_("GDAL_DISABLE_READDIR_ON_OPEN", "TRUE", false),
      // libjpeg otherwise pads a truncated file with grey and only warns.
      strict_jpeg_("GDAL_ERROR_ON_LIBJPEG_WARNING", "TRUE", false) {
    static std::once_flag registered;
    std::call_once(registered, [] {
        if (GDALGetDriverCount() == 0)
            GDALAllRegister();
    });
    CPLPushErrorHandlerEx(record, this);
}

GdalScope::~GdalScope() {
    CPLPopErrorHandler();
}

std::string GdalScope::cause() const {
    return failed() ? first_failure_ : "GDAL gave no reason";
}

void GdalScope::check(bool ok, const std::string &doing) const {
    if (!ok || failed())
        throw Error(doing, ": ", cause());
}

void CPL_STDCALL GdalScope::record(CPLErr level, CPLErrorNum /*number*/, const char *message) {
    auto *scope = static_cast<GdalScope *>(CPLGetErrorHandlerUserData());
    if (level >= CE_Failure && !scope->failed())
        scope->first_failure_ = message;
}

} // namespace canopy
