# The commands reach a simulation only through throng.h, and each program chooses whether that is the
# shared library. Of the layers below they take helpers for text, files and MPI.
throng_library(throng_client throng_io)
