#pragma once

// The width of the terminal on which standard output ends up, or 0 where it ends in a file, a pipe
// or a terminal that cannot redraw a line.
int terminal_columns(void);
