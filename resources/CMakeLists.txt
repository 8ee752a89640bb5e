# What `cmake --install` puts in place, and the Debian package of it.
include(GNUInstallDirs)

install(TARGETS relaydeck relaydeck-cli relaydeck-sim)
install(FILES relaydeck.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications)
install(FILES relaydeck.svg DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps)
install(FILES org.relaydeck.Relaydeck.metainfo.xml DESTINATION ${CMAKE_INSTALL_DATADIR}/metainfo)
install(FILES 70-relaydeck.rules DESTINATION lib/udev/rules.d)
install(FILES relaydeck.service DESTINATION lib/systemd/user)

set(docs ${CMAKE_INSTALL_DATADIR}/doc/relaydeck)
install(FILES ../README.md debian/copyright DESTINATION ${docs})
install(DIRECTORY ../docs examples DESTINATION ${docs})
install(PROGRAMS examples/revive.sh DESTINATION ${docs}/examples)

# Compresses a file that the commands make in the build folder, and installs it.
function(install_compressed name destination)
    add_custom_command(OUTPUT ${name}.gz ${ARGN} COMMAND gzip -9nf ${name} VERBATIM)
    target_sources(resources PRIVATE ${name}.gz)
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${name}.gz DESTINATION ${destination})
endfunction()
add_custom_target(resources ALL)

function(install_help program summary)
    install_compressed(${program}.1 ${CMAKE_INSTALL_MANDIR}/man1
        COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/manual-page.sh $<TARGET_FILE:${program}> ${summary}
            ${program}.1
        DEPENDS ${program} manual-page.sh)
    install(FILES completion.bash RENAME ${program}
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endfunction()
install_help(relaydeck "control panel for relay and I/O boards")
install_help(relaydeck-cli "switch and read relay boards from a shell")
install_help(relaydeck-sim "simulated relay boards on a pseudo-terminal")

set(CPACK_DEBIAN_PACKAGE_MAINTAINER "Relaydeck maintainers <maintainers@relaydeck.invalid>"
    CACHE STRING "Whom the package names as its maintainer")
string(TIMESTAMP now "%a, %d %b %Y %H:%M:%S +0000" UTC)
configure_file(debian/changelog.in changelog.txt @ONLY)
install_compressed(changelog ${docs} COMMAND cp changelog.txt changelog DEPENDS debian/changelog.in)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME relaydeck)
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "control panel for relay and I/O boards")
set(CPACK_PACKAGE_DESCRIPTION
"Relaydeck switches, sets up and monitors Modbus relay and analog boards, LCUS
and HID USB relays, the Velleman K8090, serial relay boards with 55h frames,
the ByVac BV4111, and Loxone extensions on CAN. It has a window, a command line
for scripts, and a simulator of every board.")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Loaded at run time, so dpkg-shlibdeps cannot see them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "libqt6sql6-sqlite, qt6-svg-plugins | libqt6svg6, qt6-qpa-plugins, libsocketcan2")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "qt6-wayland")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "can-utils, ser2net")
include(CPack)
