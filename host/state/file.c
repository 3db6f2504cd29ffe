#include "host/state/file.h"

#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "host/memory.h"

#define MAGIC "gfelim checkpoint\n"
#define DRAFT_SUFFIX ".gfelim-draft"

enum {
    VERSION = 1,
    WORD = 8,
    MAGIC_SIZE = sizeof MAGIC - 1,
    HEADER = MAGIC_SIZE + WORD + sizeof(gfe_key), /* the version and the job */
    ENTRY = sizeof(gfe_key) + WORD,               /* the key and the size */
    TRAILER = 3 * WORD,                           /* the records, randomised steps, the checksum */
    CHUNK = 1 << 15
};

static gfe_status refuse(const gfe_record_store *store, const char *cause) {
    return GFE_FAIL(store->ctx, GFE_ERROR_INPUT, "%s: %s; it is left as it is", store->name, cause);
}

static gfe_status fail(const gfe_record_store *store, gfe_status status, const char *verb,
                       int error) {
    char buffer[128];
    return GFE_FAIL(store->ctx, status, "cannot %s the checkpoint %s: %s", verb, store->name,
                    error == EWOULDBLOCK ? "another run is using it"
                                         : strerror_r(error, buffer, sizeof buffer));
}

static uint64_t word_at(const unsigned char *bytes) {
    uint64_t word = 0;
    memcpy(&word, bytes, sizeof word);
    return le64toh(word);
}

static void close_file(gfe_record_file *file) {
    if (file->descriptor >= 0)
        close(file->descriptor);
    gfe_free(file->entries);
    *file = (gfe_record_file){.descriptor = -1};
}

static void discard_draft(gfe_record_store *store) {
    if (store->draft.descriptor >= 0)
        unlink(store->draft_path);
    close_file(&store->draft);
}

void gfe_store_close(gfe_record_store *store) {
    if (!store->ctx)
        return;
    discard_draft(store);
    close_file(&store->kept);
    gfe_free(store->path);
    *store = (gfe_record_store){0};
}

/* -1, with errno, on failure. Some file systems have no locks, and the last holder may have renamed
 * the file meanwhile. */
static int open_locked(const char *path, int flags) {
    const int file = open(path, flags | O_CLOEXEC | O_NONBLOCK, 0666);
    struct stat opened;
    struct stat named;
    if (file < 0)
        return -1;
    if ((flock(file, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) &&
        fstat(file, &opened) == 0 && stat(path, &named) == 0 && opened.st_ino == named.st_ino)
        return file;
    close(file);
    errno = EWOULDBLOCK;
    return -1;
}

static const gfe_file_entry *find(const gfe_file_entry *entries, size_t count, const gfe_key *key) {
    for (size_t i = count; i-- > 0;)
        if (memcmp(&entries[i].key, key, sizeof *key) == 0)
            return &entries[i];
    return NULL;
}

const gfe_file_entry *gfe_store_find(const gfe_record_store *store, const gfe_key *key) {
    return find(store->kept.entries, store->kept.count, key);
}

gfe_status gfe_store_read(const gfe_record_store *store, void *bytes, size_t size,
                          uint64_t offset) {
    for (size_t at = 0; at < size;) {
        GFE_CHECK(gfe_poll(store->ctx));
        const ssize_t got =
            pread(store->kept.descriptor, (char *)bytes + at, size - at, (off_t)(offset + at));
        if (got == 0 || (got < 0 && errno != EINTR))
            return fail(store, GFE_ERROR_INPUT, "read", got ? errno : EIO);
        at += got > 0 ? (size_t)got : 0;
    }
    return GFE_OK;
}

/* ---- Writing ------------------------------------------------------------------------------ */

/* A gfe_sink. */
static bool append(void *user, const char *bytes, size_t size) {
    gfe_record_store *store = user;
    gfe_record_file *draft = &store->draft;
    if (!store->error && store->deadline && gfe_now() > store->deadline)
        store->error = ETIMEDOUT;
    for (size_t at = 0; at < size && !store->error;) {
        const ssize_t written = write(draft->descriptor, bytes + at, size - at);
        if (written < 0 && errno != EINTR)
            store->error = errno;
        at += written > 0 ? (size_t)written : 0;
    }
    draft->checksum = (uint32_t)crc32(draft->checksum, (const Bytef *)bytes, (uInt)size);
    draft->size += size;
    return !store->error;
}

static void append_word(gfe_record_store *store, uint64_t word) {
    word = htole64(word);
    append(store, (const char *)&word, sizeof word);
}

static gfe_status open_draft(gfe_record_store *store) {
    struct stat old;
    if (store->draft.descriptor >= 0)
        return GFE_OK;
    const int file = open_locked(store->draft_path, O_RDWR | O_CREAT | O_NOFOLLOW);
    store->draft.descriptor = file;
    if (file < 0 || ftruncate(file, 0) != 0)
        return fail(store, GFE_ERROR_INPUT, "write", errno);
    if (store->kept.descriptor >= 0 && fstat(store->kept.descriptor, &old) == 0)
        (void)fchmod(file, old.st_mode & 0777); /* some file systems have no modes */
    append(store, MAGIC, MAGIC_SIZE);
    append_word(store, VERSION);
    append(store, (const char *)&store->job, sizeof store->job);
    return GFE_OK;
}

static gfe_status end_writing(gfe_record_store *store, gfe_status status) {
    if (store->error)
        status = fail(store, GFE_ERROR_LIMIT, "write", store->error);
    store->error = 0;
    if (status != GFE_OK)
        discard_draft(store);
    return status;
}

static gfe_status add_entry(gfe_record_store *store, const gfe_key *key, uint64_t offset) {
    gfe_record_file *draft = &store->draft;
    GFE_CHECK(GFE_RESERVE(store->ctx, draft->entries, draft->count + 1));
    draft->entries[draft->count++] = (gfe_file_entry){*key, offset, draft->size - offset};
    return GFE_OK;
}

gfe_status gfe_store_add(gfe_record_store *store, const gfe_key *key, gfe_packer *pack,
                         const void *user) {
    gfe_status status = GFE_OK;
    GFE_TRY(open_draft(store));
    const uint64_t offset = store->draft.size;
    GFE_TRY(gfe_pack(store->ctx, append, store, pack, user));
    GFE_TRY(add_entry(store, key, offset));
done:
    return end_writing(store, status);
}

static gfe_status take_over(gfe_record_store *store, const gfe_file_entry *entry) {
    char chunk[CHUNK];
    const uint64_t offset = store->draft.size;
    for (uint64_t at = 0; at < entry->size && !store->error; at += CHUNK) {
        const size_t size = gfe_min(entry->size - at, CHUNK);
        GFE_CHECK(gfe_store_read(store, chunk, size, entry->offset + at));
        append(store, chunk, size);
    }
    return add_entry(store, &entry->key, offset);
}

/* With the first sync, a crash leaves the old file or the new one; with the second, the new one. */
static void replace(gfe_record_store *store) {
    if ((fsync(store->draft.descriptor) != 0 && errno != EINVAL) ||
        rename(store->draft_path, store->path) != 0) {
        store->error = errno;
        return;
    }
    close_file(&store->kept);
    store->kept = store->draft;
    store->draft = (gfe_record_file){.descriptor = -1};
    const int folder = open(store->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0) {
        (void)fsync(folder);
        close(folder);
    }
}

gfe_status gfe_store_commit(gfe_record_store *store) {
    gfe_status status = GFE_OK;
    gfe_record_file *draft = &store->draft;
    const size_t fresh = draft->count;
    GFE_TRY(open_draft(store));
    for (size_t i = 0; i < store->kept.count; i++)
        if (!find(draft->entries, fresh, &store->kept.entries[i].key))
            GFE_TRY(take_over(store, &store->kept.entries[i]));
    for (size_t i = 0; i < draft->count; i++) {
        append(store, (const char *)&draft->entries[i].key, sizeof(gfe_key));
        append_word(store, draft->entries[i].size);
    }
    append_word(store, draft->count);
    append_word(store, store->ctx->randomised);
    append_word(store, draft->checksum);
    if (!store->error)
        replace(store);
done:
    return end_writing(store, status);
}

/* ---- Opening ------------------------------------------------------------------------------ */

static gfe_status check_sum(gfe_record_store *store, uint64_t expected) {
    unsigned char chunk[CHUNK];
    const uint64_t end = store->kept.size - WORD;
    uLong checksum = 0;
    for (uint64_t at = 0; at < end; at += CHUNK) {
        const size_t size = gfe_min(end - at, CHUNK);
        GFE_CHECK(gfe_store_read(store, chunk, size, at));
        checksum = crc32(checksum, chunk, (uInt)size);
    }
    return checksum == expected ? GFE_OK : refuse(store, "the checkpoint is damaged or cut short");
}

static gfe_status read_index(gfe_record_store *store, uint64_t count) {
    gfe_record_file *kept = &store->kept;
    if (count > (kept->size - HEADER - TRAILER) / ENTRY)
        return refuse(store, "the checkpoint's index is damaged");
    const uint64_t index = kept->size - TRAILER - count * ENTRY;
    GFE_CHECK(GFE_NEW(store->ctx, kept->entries, count));
    for (uint64_t offset = HEADER; kept->count < count; kept->count++) {
        unsigned char bytes[ENTRY];
        gfe_file_entry *entry = &kept->entries[kept->count];
        GFE_CHECK(gfe_store_read(store, bytes, ENTRY, index + kept->count * ENTRY));
        *entry = (gfe_file_entry){.offset = offset, .size = word_at(bytes + sizeof(gfe_key))};
        memcpy(&entry->key, bytes, sizeof(gfe_key));
        if (entry->size > index - offset)
            return refuse(store, "the checkpoint's index is damaged");
        offset += entry->size;
    }
    return GFE_OK;
}

static gfe_status read_file(gfe_record_store *store) {
    unsigned char header[HEADER] = {0};
    unsigned char trailer[TRAILER];
    const uint64_t size = store->kept.size;
    GFE_CHECK(gfe_store_read(store, header, gfe_min(size, HEADER), 0));
    if (memcmp(header, MAGIC, MAGIC_SIZE) != 0)
        return refuse(store, "this is not a checkpoint of gfelim");
    const uint64_t version = word_at(header + MAGIC_SIZE);
    if (version > VERSION)
        return GFE_FAIL(store->ctx, GFE_ERROR_INPUT,
                        "%s: a checkpoint in format %llu needs a later gfelim than %s; it is left "
                        "as it is",
                        store->name, (unsigned long long)version, gfe_version());
    if (size < HEADER + TRAILER)
        return refuse(store, "the checkpoint is damaged or cut short");
    GFE_CHECK(gfe_store_read(store, trailer, TRAILER, size - TRAILER));
    GFE_CHECK(check_sum(store, word_at(trailer + TRAILER - WORD)));
    if (memcmp(header + HEADER - sizeof(gfe_key), &store->job, sizeof(gfe_key)) != 0)
        return refuse(store, "the checkpoint is of another input, field or options");
    store->randomised = word_at(trailer + WORD);
    return read_index(store, word_at(trailer));
}

/* Through any links, and for good: the caller may change its folder later. */
static gfe_status find_paths(gfe_record_store *store) {
    enum {
        ROOM = 2 * PATH_MAX
    };
    GFE_CHECK(GFE_NEW(store->ctx, store->path, 3 * ROOM));
    store->draft_path = store->path + ROOM;
    store->folder = store->draft_path + ROOM;
    const char *name = store->name;
    const char *slash = strrchr(name, '/');
    const char *base = slash ? slash + 1 : name;
    if (!realpath(name, store->path)) {
        (void)snprintf(store->folder, ROOM, "%.*s.", (int)(base - name), name);
        if (errno != ENOENT || !realpath(store->folder, store->path))
            return fail(store, GFE_ERROR_INPUT, "write", errno);
        (void)snprintf(store->path + strlen(store->path), PATH_MAX, "/%s", base);
    }
    stpcpy(stpcpy(store->draft_path, store->path), DRAFT_SUFFIX);
    stpcpy(store->folder, store->path);
    strrchr(store->folder, '/')[1] = '\0';
    return GFE_OK;
}

gfe_status gfe_store_open(gfe_context *ctx, gfe_record_store *store, const char *name,
                          const gfe_key *job) {
    struct stat about;
    *store = (gfe_record_store){
        .ctx = ctx, .name = name, .job = *job, .kept.descriptor = -1, .draft.descriptor = -1};
    GFE_CHECK(find_paths(store));
    const int file = store->kept.descriptor = open_locked(store->path, O_RDONLY);
    if (file < 0 && errno == ENOENT)
        return gfe_store_commit(store);
    if (file < 0 || fstat(file, &about) != 0)
        return fail(store, GFE_ERROR_INPUT, "open", errno);
    if (!S_ISREG(about.st_mode))
        return refuse(store, "a checkpoint must be a regular file");
    store->kept.size = (uint64_t)about.st_size;
    if (!store->kept.size) /* as mktemp leaves it */
        return gfe_store_commit(store);
    GFE_CHECK(read_file(store));
    unlink(store->draft_path); /* that a killed run left */
    return GFE_OK;
}
