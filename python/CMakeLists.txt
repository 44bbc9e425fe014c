# Built by pip, through scikit-build-core. The command goes inside the package, beside the module.
find_package(Python QUIET COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
if(NOT Python_FOUND)
  message(FATAL_ERROR "pcycle needs Python's headers. On Debian: apt-get install python3-dev")
endif()
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_core STABLE_ABI NB_SUPPRESS_WARNINGS bindings.cpp studies.cpp)
pcycle_compile_in_groups(_core)
set(nanobind_library nanobind-static)
if(TARGET nanobind-static-abi3)
  set(nanobind_library nanobind-static-abi3)
endif()
target_compile_options(${nanobind_library} PRIVATE -w)  # our warnings are for our code
set_target_properties(${nanobind_library} PROPERTIES UNITY_BUILD ${PCYCLE_UNITY} UNITY_BUILD_BATCH_SIZE 0)
target_compile_definitions(_core PRIVATE PCYCLE_VERSION="${PROJECT_VERSION}")
target_link_libraries(_core PRIVATE pcycle_internals)
target_link_options(_core PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)

install(TARGETS _core LIBRARY DESTINATION pcycle)
install(TARGETS pcycle_command RUNTIME DESTINATION pcycle/bin)
