pkg_check_modules(YAML REQUIRED IMPORTED_TARGET yaml-0.1)
pkg_check_modules(GEOS REQUIRED IMPORTED_TARGET geos>=3.11)
find_package(Iconv REQUIRED)
throng_library(throng_scenario throng_core Iconv::Iconv PkgConfig::JANSSON PkgConfig::YAML PkgConfig::GEOS)
