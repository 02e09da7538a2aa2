// Paths of files.
#pragma once

// Resolves a path that is written in the file `naming` against that file's folder. Release the
// result with free().
char *path_beside(const char *naming, const char *written);
// Returns the file's name without its folder and its last ending. Release it with free().
char *path_stem(const char *path);
