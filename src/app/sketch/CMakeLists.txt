pkg_check_modules(MICROHTTPD REQUIRED IMPORTED_TARGET libmicrohttpd>=0.9.74)
throng_library(throng_sketch throng_client PkgConfig::MICROHTTPD)
throng_embed_page(throng_sketch page)
