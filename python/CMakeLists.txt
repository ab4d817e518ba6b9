mmcc_require(Python python3-dev 3.10 COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_package(nanobind CONFIG QUIET)
if(NOT nanobind_FOUND)
  message(FATAL_ERROR "mmcc needs nanobind: ${Python_EXECUTABLE} -m pip install nanobind")
endif()

nanobind_add_module(mmcc_python NOMINSIZE NB_SUPPRESS_WARNINGS bindings.cpp objectives.cpp
                    reading.cpp)
if(TARGET nanobind-static)
  set_target_properties(nanobind-static PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endif()
mmcc_configure_target(mmcc_python)
target_compile_options(mmcc_python PRIVATE -O1)
target_link_libraries(mmcc_python PRIVATE mmcc::mmcc)
set(package ${CMAKE_CURRENT_BINARY_DIR}/mmcc)
set_target_properties(mmcc_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})

if(SKBUILD)
  # A wheel holds this component alone.
  install(TARGETS mmcc_python DESTINATION mmcc COMPONENT python)
  install(TARGETS mmcc_cli DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT python)
  if(TARGET mmcc_cuda)
    # One copy beside the extension, and one in the program's ../lib.
    install(TARGETS mmcc_cuda DESTINATION mmcc COMPONENT python)
    install(TARGETS mmcc_cuda DESTINATION ${SKBUILD_DATA_DIR}/lib COMPONENT python)
  endif()
  return()
endif()

# Links make the package importable from this build folder.
file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/mmcc mmcc/*.py mmcc/*.pyi)
file(MAKE_DIRECTORY ${package})
foreach(module ${modules})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/mmcc/${module} ${package}/${module} SYMBOLIC)
endforeach()
if(TARGET mmcc_cuda)
  file(CREATE_LINK ${PROJECT_BINARY_DIR}/lib/libmmcc_cuda.so ${package}/libmmcc_cuda.so SYMBOLIC)
endif()

if(MMCC_BUILD_TESTS AND TARGET mmcc_cli)
  add_test(NAME python.package COMMAND ${Python_EXECUTABLE} -m pytest -q -m "not documentation")
  add_test(NAME python.documentation COMMAND ${Python_EXECUTABLE} -m pytest -q -m documentation)
  add_test(NAME python.release COMMAND ${Python_EXECUTABLE} -m pytest -q tests/release)
  set_tests_properties(python.package python.documentation python.release PROPERTIES
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
    ENVIRONMENT "PYTHONPATH=${CMAKE_CURRENT_BINARY_DIR};MMCC_PROGRAM=$<TARGET_FILE:mmcc_cli>")
endif()
