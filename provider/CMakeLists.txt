# The plugin is put together in the build tree, ready for QGIS_PLUGINPATH or to be copied.
set(plugin_folder ${PROJECT_BINARY_DIR}/plugins/canopy)

qt5_add_resources(resources ${PROJECT_SOURCE_DIR}/icons/icons.qrc)
add_library(canopy MODULE provider.cpp ${resources})
target_link_libraries(canopy PRIVATE canopy_algorithms)
set_target_properties(canopy PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${plugin_folder})

set(library_name ${CMAKE_SHARED_MODULE_PREFIX}canopy${CMAKE_SHARED_MODULE_SUFFIX})
configure_file(${PROJECT_SOURCE_DIR}/metadata/metadata.txt.in ${plugin_folder}/metadata.txt @ONLY)
configure_file(loader.py ${plugin_folder}/__init__.py COPYONLY)
file(GLOB shipped CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} cluster.py menu.py model_provider.py
    models/*.model3 i18n/*.qm)
foreach(name ${shipped})
    configure_file(${name} ${plugin_folder}/${name} COPYONLY)
endforeach()
configure_file(${PROJECT_SOURCE_DIR}/icons/canopy.svg ${plugin_folder}/canopy.svg COPYONLY)
configure_file(${PROJECT_SOURCE_DIR}/LICENSE ${plugin_folder}/LICENSE COPYONLY)

# QGIS looks here below its own prefix, which on Debian is /usr.
set(CANOPY_PLUGINS_DIR share/qgis/python/plugins CACHE STRING "Where to install the plugin's folder, below the prefix")
install(TARGETS canopy DESTINATION ${CANOPY_PLUGINS_DIR}/canopy)
install(DIRECTORY ${plugin_folder} DESTINATION ${CANOPY_PLUGINS_DIR}
    PATTERN __pycache__ EXCLUDE PATTERN ${library_name} EXCLUDE)
