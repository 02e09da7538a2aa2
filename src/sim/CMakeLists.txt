find_path(RANDOM123_INCLUDE_DIR Random123/philox.h REQUIRED)
throng_library(throng_sim throng_scenario throng_site throng_models throng_output throng_report throng_cuda)
target_include_directories(throng_sim SYSTEM PUBLIC ${RANDOM123_INCLUDE_DIR})
