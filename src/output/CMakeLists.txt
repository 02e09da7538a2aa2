find_package(ZLIB REQUIRED)
throng_library(throng_output throng_scenario throng_partition PkgConfig::JANSSON PkgConfig::HDF5
  ZLIB::ZLIB)
