// Brackets every use of HDF5. Its parallel build is not safe for threads, and its handler of errors
// prints and belongs to whoever else in the process uses it. The brackets may be nested.
#pragma once

void hdf5_enter(void);
void hdf5_leave(void);
// Closes this thread's brackets, after a jump out of them.
void hdf5_leave_all(void);
