# "Install from ZIP" wants the plugin's folder at the top, and nothing beside it.
if(CPACK_GENERATOR STREQUAL "ZIP")
    set(staging ${CPACK_TEMPORARY_DIRECTORY})
    file(RENAME ${staging}/${CPACK_CANOPY_PLUGINS_DIR}/canopy ${staging}/canopy)
    string(REGEX MATCH "^[^/]+" top ${CPACK_CANOPY_PLUGINS_DIR})
    file(REMOVE_RECURSE ${staging}/${top})
endif()
