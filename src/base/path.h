// Paths that one file gives for another.
#pragma once

// As it is meant in the file `naming`: from that file's folder. Release it with free().
char *path_beside(const char *naming, const char *written);
