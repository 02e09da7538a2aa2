throng_library(throng_api throng_io)
