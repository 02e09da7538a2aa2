find_package(ZLIB REQUIRED)
throng_library(throng_io throng_sim PkgConfig::JANSSON throng_hdf5 ZLIB::ZLIB)
throng_embed_page(throng_io report/page)
