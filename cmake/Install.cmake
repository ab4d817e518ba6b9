# The relocatable CMake package. The folders are fixed, since the programs look for the CUDA module
# in ../lib.
include(CMakePackageConfigHelpers)

install(TARGETS mmcc EXPORT mmccTargets ARCHIVE DESTINATION lib INCLUDES DESTINATION include)
install(DIRECTORY include/mmcc DESTINATION include)
install(EXPORT mmccTargets NAMESPACE mmcc:: DESTINATION lib/cmake/mmcc)
write_basic_package_version_file(mmccConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/mmccConfig.cmake cmake/Findzstd.cmake cmake/Findutf8proc.cmake
              ${PROJECT_BINARY_DIR}/mmccConfigVersion.cmake DESTINATION lib/cmake/mmcc)
install(FILES LICENSE DESTINATION share/doc/mmcc)

foreach(program mmcc_cli mmcc_mpi)
  if(TARGET ${program})
    install(TARGETS ${program} RUNTIME DESTINATION bin)
  endif()
endforeach()

if(TARGET mmcc_cuda)
  install(TARGETS mmcc_cuda LIBRARY DESTINATION lib)
  # Another project's program can be anywhere, so it finds the module through its run path.
  if(PROJECT_IS_TOP_LEVEL)
    target_link_options(mmcc INTERFACE "$<INSTALL_INTERFACE:-Wl,-rpath,$<INSTALL_PREFIX>/lib>")
  else()
    target_link_options(mmcc INTERFACE "$<BUILD_INTERFACE:-Wl,-rpath,${PROJECT_BINARY_DIR}/lib>")
  endif()
endif()
