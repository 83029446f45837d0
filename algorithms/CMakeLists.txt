find_path(QGIS_INCLUDE_DIR qgsprocessingalgorithm.h PATH_SUFFIXES qgis REQUIRED)
find_library(QGIS_CORE_LIBRARY qgis_core REQUIRED)
file(STRINGS ${QGIS_INCLUDE_DIR}/qgsconfig.h version_line REGEX "^#define _QGIS_VERSION ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" QGIS_VERSION "${version_line}")
set(QGIS_VERSION ${QGIS_VERSION} PARENT_SCOPE)

# Only qgis/ includes QGIS, whose headers take several seconds a file to compile.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(canopy_algorithms STATIC ${sources})
target_include_directories(canopy_algorithms SYSTEM PUBLIC ${QGIS_INCLUDE_DIR})
target_link_libraries(canopy_algorithms PUBLIC canopy_core ${QGIS_CORE_LIBRARY} Qt5::Core Qt5::Gui Qt5::Widgets Qt5::Xml)
