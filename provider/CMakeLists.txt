# The plugin is put together in the build tree, ready for QGIS_PLUGINPATH or to be copied.
set(plugin_folder ${PROJECT_BINARY_DIR}/plugins/canopy)

qt5_add_resources(resources ${PROJECT_SOURCE_DIR}/icons/icons.qrc)
add_library(canopy MODULE provider.cpp ${resources})
target_link_libraries(canopy PRIVATE canopy_algorithms)
set_target_properties(canopy PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${plugin_folder})

set(library_name ${CMAKE_SHARED_MODULE_PREFIX}canopy${CMAKE_SHARED_MODULE_SUFFIX})
configure_file(${PROJECT_SOURCE_DIR}/metadata/metadata.txt.in ${plugin_folder}/metadata.txt @ONLY)
configure_file(cluster.py ${plugin_folder}/cluster.py COPYONLY)
configure_file(loader.py ${plugin_folder}/__init__.py COPYONLY)
configure_file(${PROJECT_SOURCE_DIR}/icons/canopy.svg ${plugin_folder}/canopy.svg COPYONLY)
configure_file(${PROJECT_SOURCE_DIR}/LICENSE ${plugin_folder}/LICENSE COPYONLY)
