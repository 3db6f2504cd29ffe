#include "output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "progress.h"
#include "signals.h"

static bool is_silent;

bool silence_output(void) {
    FILE *nowhere = fopen("/dev/null", "w");
    is_silent = nowhere != NULL;
    /* The descriptors stay, for whatever MPI has to say. */
    if (nowhere)
        stdout = stderr = nowhere;
    return is_silent;
}

static bool succeeded(output *out, bool success) {
    if (!success && !out->error)
        out->error = errno ? errno : EIO;
    return !out->error;
}

typedef struct descriptor_path {
    char text[32];
} descriptor_path;

static descriptor_path path_of(int file) {
    descriptor_path path;
    (void)snprintf(path.text, sizeof path.text, "/proc/self/fd/%d", file);
    return path;
}

/* Where the system can, a file without a name takes the place of the temporary one. */
static int make_nameless(output *out, int named, size_t folder_length) {
    char *folder = strndup(out->temporary, folder_length + 1); /* up to the dot */
    const int file = folder ? open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0600) : -1;
    free(folder);
    if (file < 0)
        return named;
    out->is_nameless = access(path_of(file).text, F_OK) == 0 && unlink(out->temporary) == 0;
    close(out->is_nameless ? named : file);
    return out->is_nameless ? file : named;
}

static bool open_temporary(output *out, mode_t mode) {
    const char *slash = strrchr(out->target, '/');
    const int folder = slash ? (int)(slash + 1 - out->target) : 0;
    char *name = NULL;
    if (asprintf(&name, "%.*s.gfelim-XXXXXX", folder, out->target) < 0)
        return false;
    int file = mkstemp(name);
    if (file < 0) {
        free(name);
        return false;
    }
    out->temporary = name;
    remove_on_signal(name);
    file = make_nameless(out, file, (size_t)folder);
    (void)fchmod(file, mode); /* some file systems have no modes */
    out->file = fdopen(file, "w");
    return out->file != NULL;
}

/* These name a file that is open already, perhaps for appending. */
static bool names_a_descriptor(const char *path) {
    return strncmp(path, "/dev/std", 8) == 0 || strncmp(path, "/dev/fd/", 8) == 0 ||
           strncmp(path, "/proc/", 6) == 0;
}

bool open_output(output *out, const char *path) {
    if (strcmp(path, "-") == 0)
        return true;
    if (is_silent)
        path = "/dev/null";
    *out = (output){.name = path};
    struct stat old;
    out->replaces = stat(path, &old) == 0;
    if (names_a_descriptor(path) || (out->replaces && !S_ISREG(old.st_mode))) {
        out->file = fopen(path, "a");
        return succeeded(out, out->file);
    }
    if (!succeeded(out, out->replaces ? access(path, W_OK) == 0 : errno == ENOENT))
        return false;
    const mode_t mask = umask(0);
    umask(mask);
    out->target = out->replaces ? realpath(path, NULL) : strdup(path);
    return succeeded(
        out, out->target && open_temporary(out, out->replaces ? old.st_mode & 0777 : 0666 & ~mask));
}

/* A file that is still to be made goes by its folder and its name. */
static bool identify(struct stat *about, const char **name, const char *path) {
    const char *slash = strrchr(path, '/');
    *name = "";
    if (stat(path, about) == 0)
        return S_ISREG(about->st_mode);
    *name = slash ? slash + 1 : path;
    char *folder = strndup(path, (size_t)(*name - path));
    const bool found = folder && stat(*folder ? folder : ".", about) == 0;
    free(folder);
    return found && strcmp(path, "-") != 0;
}

bool are_one_file(const char *path, const char *other) {
    struct stat about[2];
    const char *names[2];
    return identify(&about[0], &names[0], path) && identify(&about[1], &names[1], other) &&
           about[0].st_dev == about[1].st_dev && about[0].st_ino == about[1].st_ino &&
           strcmp(names[0], names[1]) == 0;
}

bool flush_output(output *out) {
    return succeeded(out, fflush(out->file) == 0);
}

bool close_output(output *out, bool complete) {
    /* Without the sync, a crash could leave neither the old contents nor the new. */
    if (out->file && flush_output(out) && complete && out->temporary && out->replaces)
        succeeded(out, fsync(fileno(out->file)) == 0 || errno == EINVAL);
    if (out->temporary && out->is_nameless && complete && !out->error)
        succeeded(out, linkat(AT_FDCWD, path_of(fileno(out->file)).text, AT_FDCWD, out->temporary,
                              AT_SYMLINK_FOLLOW) == 0);
    if (out->file && out->file != stdout)
        succeeded(out, fclose(out->file) == 0);
    if (out->temporary &&
        !(complete && !out->error && succeeded(out, rename(out->temporary, out->target) == 0)))
        unlink(out->temporary);
    keep_on_signal(out->temporary);
    free(out->temporary);
    free(out->target);
    if (out->error)
        fprintf(stderr, "gfelim: cannot write %s: %s\n", out->name, strerror(out->error));
    return !out->error;
}

/* What goes to anything but a file may reach the terminal, through a pipe too. */
static void announce(output *out, const char *text, size_t size) {
    struct stat about;
    if (!out->is_examined)
        out->may_show = fstat(fileno(out->file), &about) != 0 || !S_ISREG(about.st_mode);
    out->is_examined = true;
    if (out->may_show && size)
        make_way(text[size - 1]);
}

bool write_output(void *user, const char *bytes, size_t size) {
    output *out = user;
    announce(out, bytes, size);
    if ((out->written + size) >> 20 != out->written >> 20) {
        const gfe_figure figure = {"MiB", (double)((out->written + size) >> 20)};
        note_progress(&(gfe_event){GFE_EVENT_PROGRESS, "writing", &figure, 1});
    }
    out->written += size;
    return !out->error && succeeded(out, fwrite(bytes, 1, size, out->file) == size);
}

void print(output *out, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    announce(out, format, strlen(format));
    if (!out->error)
        succeeded(out, vfprintf(out->file, format, arguments) >= 0);
    va_end(arguments);
}

void print_json_string(output *out, const char *string) {
    write_output(out, "\"", 1);
    for (; *string; string++) {
        if ((unsigned char)*string < ' ' || *string == '"' || *string == '\\')
            print(out, "\\u%04x", (unsigned)*string);
        else
            write_output(out, string, 1);
    }
    write_output(out, "\"", 1);
}
