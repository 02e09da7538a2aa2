#include "io/results/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>
#include <zlib.h>

#include "core/base/memory.h"
#include "io/results/format.h"

char *file_path(const char *directory, const char *name) {
    size_t length = strlen(directory);
    size_t size = length + strlen(name) + 2;
    char *path = NEW(char, size);
    snprintf(path, size, "%s%s%s", directory, length && directory[length - 1] == '/' ? "" : "/",
             name);
    return path;
}

static bool cannot_write(const File *file, int cause, Error *error) {
    return error_failure(error, "cannot write %s: %s", file->path, strerror(cause));
}

static bool open_for_writing(File *file, const char *directory, const char *name, int flags,
                             Error *error) {
    *file = (File){.path = file_path(directory, name)};
    file->descriptor = open(file->path, O_RDWR | O_NOFOLLOW | O_CLOEXEC | flags, 0666);
    if (file->descriptor >= 0) {
        return true;
    }
    if (errno == ENOENT && !(flags & O_CREAT)) {
        error_failure(error, "not every rank sees %s; choose a directory that all nodes share",
                      file->path);
    } else {
        cannot_write(file, errno, error);
    }
    free(file->path);
    *file = (File){0};
    return false;
}

bool file_create(File *file, const char *directory, const char *name, const void *start,
                 size_t bytes, Error *error) {
    if (!open_for_writing(file, directory, name, O_CREAT | O_EXCL, error)) {
        return false;
    }
    if (!file_append(file, start, bytes, error)) {
        file_close(file, error);
        file_remove(directory, name);
        return false;
    }
    return true;
}

bool file_join(File *file, const char *directory, const char *name, Error *error) {
    return open_for_writing(file, directory, name, 0, error);
}

bool file_refuse_changed(const File *file, Error *error) {
    return error_input(error, (SourceLine){file->path, 0},
                       "is missing or has changed since the checkpoint; put the run's own file "
                       "back, or start anew with 'throng run' and --force");
}

bool file_reopen(File *file, const char *directory, const char *name, Error *error) {
    File missing = {.path = file_path(directory, name)};
    bool opened = access(missing.path, F_OK) == 0 ? file_join(file, directory, name, error)
                                                  : file_refuse_changed(&missing, error);
    free(missing.path);
    return opened;
}

bool file_read_at(int descriptor, int64_t offset, void *data, size_t bytes) {
    for (size_t done = 0; done < bytes;) {
        ssize_t count = pread(descriptor, (char *)data + done, bytes - done, offset + (off_t)done);
        if (count > 0) {
            done += (size_t)count;
        } else if (count == 0 || errno != EINTR) {
            return false;
        }
    }
    return true;
}

int64_t file_checksum(int descriptor, int64_t offset, int64_t bytes) {
    Bytef block[1 << 16];
    uLong sum = 0;
    for (int64_t done = 0; done < bytes; done += sizeof block) {
        size_t count =
            (size_t)(bytes - done) < sizeof block ? (size_t)(bytes - done) : sizeof block;
        if (!file_read_at(descriptor, offset + done, block, count)) {
            return -1;
        }
        sum = crc32_z(sum, block, count);
    }
    return (int64_t)sum;
}

int64_t file_size(int descriptor) {
    struct stat entry;
    return fstat(descriptor, &entry) == 0 ? entry.st_size : -1;
}

bool file_cut(File *file, int64_t end, Error *error) {
    file->end = end;
    return ftruncate(file->descriptor, end) == 0 || cannot_write(file, errno, error);
}

bool file_sync(File *file, Error *error) {
    return !file->path || fsync(file->descriptor) == 0 || errno == EINVAL ||
           cannot_write(file, errno, error);
}

static bool write_all(File *file, int64_t offset, const char *data, size_t bytes, Error *error) {
    for (size_t done = 0; done < bytes;) {
        ssize_t written = pwrite(file->descriptor, data + done, bytes - done, offset + (off_t)done);
        if (written > 0) {
            done += (size_t)written;
        } else if (written == 0 || errno != EINTR) {
            return cannot_write(file, written == 0 ? ENOSPC : errno, error);
        }
    }
    return true;
}

bool file_append(File *file, const void *data, size_t bytes, Error *error) {
    file->end += (int64_t)bytes;
    return write_all(file, file->end - (int64_t)bytes, data, bytes, error);
}

bool file_write_at(File *file, int64_t offset, const void *data, size_t bytes, Error *error) {
    if (bytes == 0) {
        return true;
    }
    // Without a lock, an NFS client may write whole pages, and so over another node's bytes. File
    // systems that refuse locks keep their nodes coherent by themselves.
    struct flock range = {.l_type = F_WRLCK, .l_start = offset, .l_len = (off_t)bytes};
    fcntl(file->descriptor, F_SETLK, &range);
    bool written = write_all(file, offset, data, bytes, error);
    range.l_type = F_UNLCK;
    fcntl(file->descriptor, F_SETLK, &range);
    return written;
}

// Checks the free space, for a file system that cannot reserve any. Returns an errno, or 0.
static int lacks_room(const File *file, int64_t end) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && (rlim_t)end > limit.rlim_cur) {
        return EFBIG;
    }
    struct statvfs disk;
    bool known = fstatvfs(file->descriptor, &disk) == 0 && disk.f_blocks > 0;
    return known && disk.f_bavail * disk.f_frsize < (uint64_t)(end - file->end) ? ENOSPC : 0;
}

bool file_reserve(File *file, int64_t end, Error *error) {
    if (end <= file->end) {
        return true;
    }
    int cause = EINTR;
    while (cause == EINTR) {
        cause = fallocate(file->descriptor, 0, file->end, end - file->end) == 0 ? 0 : errno;
    }
    if (cause == EOPNOTSUPP || cause == ENOSYS) {
        cause = lacks_room(file, end);
    }
    if (cause) {
        return cannot_write(file, cause, error);
    }
    file->end = end;
    return true;
}

bool file_close(File *file, Error *error) {
    bool closed = !file->path || close(file->descriptor) == 0 || cannot_write(file, errno, error);
    free(file->path);
    *file = (File){0};
    return closed;
}

void file_remove(const char *directory, const char *name) {
    char *path = file_path(directory, name);
    unlink(path);
    free(path);
}

bool file_rename(const char *directory, const char *old, const char *name, Error *error) {
    char *from = file_path(directory, old);
    char *to = file_path(directory, name);
    bool renamed =
        rename(from, to) == 0 || error_failure(error, "cannot write %s: %s", to, strerror(errno));
    free(to);
    free(from);
    return renamed;
}

bool file_publish(const char *directory, const char *name, const void *data, size_t bytes,
                  Error *error) {
    char draft[NAME_MAX + sizeof DRAFT_ENDING];
    snprintf(draft, sizeof draft, "%s" DRAFT_ENDING, name);
    file_remove(directory, draft);
    File file = {0};
    bool written = file_create(&file, directory, draft, data, bytes, error) &&
                   file_close(&file, error) && file_rename(directory, draft, name, error);
    if (!written) {
        file_remove(directory, draft);
    }
    return written;
}
