# The libraries that pcycle links. This file is also installed, for find_package(pcycle).

macro(pcycle_require package debian_package)
  find_package(${package} QUIET)
  if(NOT ${package}_FOUND)
    message(FATAL_ERROR "pcycle needs ${package}. On Debian: apt-get install ${debian_package}. Elsewhere, see environment.yml.")
  endif()
endmacro()

macro(pcycle_require_module name module debian_package)
  pkg_check_modules(PCYCLE_${name} QUIET IMPORTED_TARGET ${module})
  if(NOT PCYCLE_${name}_FOUND)
    message(FATAL_ERROR "pcycle needs ${module}. On Debian: apt-get install ${debian_package}. Elsewhere, see environment.yml.")
  endif()
endmacro()

macro(pcycle_require_header variable header debian_package)
  find_path(${variable} ${header})
  if(NOT ${variable})
    message(FATAL_ERROR "pcycle needs ${header}. On Debian: apt-get install ${debian_package}. Elsewhere, see environment.yml.")
  endif()
endmacro()

pcycle_require(Threads libc6-dev)
pcycle_require(Iconv libc6-dev)
pcycle_require(PkgConfig pkg-config)
pcycle_require(fmt libfmt-dev)
pcycle_require(TBB libtbb-dev)
# Some builds of Cbc name the others only as private requirements, though its headers use them.
pcycle_require_module(CBC "cbc;cgl;osi-clp;osi;clp;coinutils" "coinor-libcbc-dev coinor-libclp-dev")
pcycle_require(ZLIB zlib1g-dev)
pcycle_require_module(PUGIXML pugixml libpugixml-dev)
pcycle_require_module(ZIP libzip libzip-dev)
pcycle_require_module(UTF8PROC libutf8proc libutf8proc-dev)

set(PCYCLE_LINKED_LIBRARIES PkgConfig::PCYCLE_CBC fmt::fmt TBB::tbb PkgConfig::PCYCLE_PUGIXML PkgConfig::PCYCLE_ZIP
    PkgConfig::PCYCLE_UTF8PROC ZLIB::ZLIB Iconv::Iconv)
