# All that builds and tests pcycle, from conda-forge alone and without root.
name: pcycle
channels:
  - conda-forge
  - nodefaults
dependencies:
  - clangxx
  - cmake >=3.25
  - ninja
  - pkg-config
  - cli11
  - coin-or-cbc
  - fmt
  - libboost-headers
  - libiconv
  - libutf8proc
  - libzip
  - nlohmann_json
  - pugixml
  - tbb-devel
  - tsl_robin_map
  - zlib
  - bzip2
  - liblapack
  # The Python package
  - python >=3.12
  - pip
  # The tests
  - ccache
  - compiler-rt
  - gtest
  - make
  - openpyxl
  - pytest
  - xlwt
