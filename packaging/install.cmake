# What 'cmake --install' and the packages hold.
include(GNUInstallDirs)

set(described "${PROJECT_BINARY_DIR}/share")
add_custom_command(TARGET headlight POST_BUILD COMMAND headlight --internal-describe "${described}")

install(TARGETS headlight)
install(PROGRAMS scripts/headlight-slurm packaging/headlight-thumbnailer TYPE BIN)
install(DIRECTORY "${described}/" TYPE DATA PATTERN zsh EXCLUDE)
# Debian's zsh looks in the one folder below /usr, and in the other below /usr/local.
install(CODE "set(zsh_folder site-functions)
              if(CMAKE_INSTALL_PREFIX STREQUAL /usr AND EXISTS /etc/debian_version)
                set(zsh_folder vendor-completions)
              endif()
              file(INSTALL \"${described}/zsh/site-functions/_headlight\"
                   DESTINATION \"\${CMAKE_INSTALL_PREFIX}/${CMAKE_INSTALL_DATADIR}/zsh/\${zsh_folder}\")")
install(DIRECTORY scenes DESTINATION "${CMAKE_INSTALL_DATADIR}/headlight")
install(FILES packaging/headlight-types.xml DESTINATION "${CMAKE_INSTALL_DATADIR}/mime/packages")
install(FILES packaging/headlight.thumbnailer DESTINATION "${CMAKE_INSTALL_DATADIR}/thumbnailers")
install(CODE [[if(NOT CMAKE_INSTALL_PREFIX MATCHES "^/usr(/|$)")
  message(STATUS "GNOME's sandbox shows a thumbnailer only /usr, so GNOME Files gets no thumbnails from this prefix")
endif()]])
install(DIRECTORY docs TYPE DOC)
install(FILES CHANGELOG.md README.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)

# scripts/bundle/collect.py does the rest for the archive and the wheel.
if(HEADLIGHT_BUNDLE)
  return()
endif()

# The font, Draco's decoder and utf8proc are inside the program, so their notices go with it.
foreach(package fonts-dejavu-core libdraco-dev libutf8proc-dev)
  install(FILES "/usr/share/doc/${package}/copyright" TYPE DOC RENAME "copyright.${package}" OPTIONAL)
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Headlight project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "renderer for 3D models that needs no window, X server or GPU")
set(CPACK_PACKAGE_DESCRIPTION "It draws stills, turntables, thumbnails and data sets, and checks golden images.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# These are loaded while it runs, so dpkg-shlibdeps does not see them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libegl1, libegl-mesa0, libopengl0, libgl1-mesa-dri${late_packages}")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "ffmpeg, python3-venv")
include(CPack)
