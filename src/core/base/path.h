// Paths of files.
#pragma once

// As it is meant in the file `naming`: from that file's folder. Release it with free().
char *path_beside(const char *naming, const char *written);
// The file's name without its folder and its last ending. Release it with free().
char *path_stem(const char *path);
