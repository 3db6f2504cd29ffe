#include "host/io/text/stream.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "host/cluster.h"
#include "host/memory.h"

enum {
    AHEAD = 1 << 15,
    GZIP_WINDOW_BITS = MAX_WBITS + 16
};

struct gfe_stream {
    gfe_context *ctx;
    gfe_input input;
    int file; /* -1 for memory */
    bool owns_file;
    bool drained; /* a terminal reports its end only once */
    bool is_gzip;
    bool inside_member;
    uint64_t known_size, read, inflated;
    z_stream zip; /* next_in and avail_in are the unread part of `ahead`, gzip or not */
    unsigned char ahead[AHEAD];
};

static bool is_standard_input(const gfe_input *input) {
    return !input->in_memory && strcmp(input->name, "-") == 0;
}

const char *gfe_input_name(const gfe_input *input) {
    if (!input->name)
        return "<text>";
    return is_standard_input(input) ? "<stdin>" : input->name;
}

static gfe_status refuse(gfe_stream *stream, gfe_status status, const char *cause) {
    return GFE_FAIL(stream->ctx, status, "%s: %s", gfe_input_name(&stream->input), cause);
}

static gfe_status refuse_errno(gfe_stream *stream) {
    char buffer[128];
    return refuse(stream, GFE_ERROR_INPUT, strerror_r(errno, buffer, sizeof buffer));
}

static gfe_status read_here(gfe_stream *stream, unsigned char *bytes, size_t *size, size_t room) {
    if (stream->input.in_memory && stream->input.size) {
        *size = gfe_min(room, stream->input.size);
        memcpy(bytes, stream->input.bytes, *size);
        stream->input.bytes += *size;
        stream->input.size -= *size;
    }
    while (!stream->input.in_memory && !stream->drained && *size < room) {
        GFE_CHECK(gfe_poll(stream->ctx));
        const ssize_t got = read(stream->file, bytes + *size, room - *size);
        if (got < 0 && errno != EINTR)
            return refuse_errno(stream);
        stream->drained = got == 0;
        *size += got > 0 ? (size_t)got : 0;
    }
    return GFE_OK;
}

/* In a cluster, rank 0 reads for all: the others may see neither its files nor its input. */
static gfe_status read_raw(gfe_stream *stream, unsigned char *bytes, size_t *size, size_t room) {
    *size = 0;
    if (stream->input.in_memory)
        return read_here(stream, bytes, size, room);
    const gfe_status status =
        gfe_own_rank(stream->ctx) ? GFE_OK : read_here(stream, bytes, size, room);
    stream->read += *size;
    return gfe_peers_broadcast(stream->ctx, bytes, size, room, status);
}

static gfe_status read_ahead(gfe_stream *stream) {
    size_t size = 0;
    GFE_CHECK(read_raw(stream, stream->ahead, &size, AHEAD));
    stream->zip.next_in = stream->ahead;
    stream->zip.avail_in = (uInt)size;
    return GFE_OK;
}

static bool begins_with(const gfe_stream *stream, const char *magic) {
    return stream->zip.avail_in >= strlen(magic) &&
           memcmp(stream->ahead, magic, strlen(magic)) == 0;
}

static gfe_status refuse_other_containers(gfe_stream *stream) {
    static const char *const containers[][2] = {
        {"PK\3\4", "this is a zip archive or a workbook: unpack it, or save it as CSV"},
        {"\xd0\xcf\x11\xe0", "this is an Office file: save it as CSV or text"},
        {"\3757zXZ", "this is compressed with xz: pipe it through xzcat"},
        {"BZh91AY&SY", "this is compressed with bzip2: pipe it through bzcat"},
        {"\x28\xb5\x2f\xfd", "this is compressed with zstd: pipe it through zstdcat"},
        {"\x93NUMPY", "this is a binary NumPy file: write it with numpy.savetxt"},
        {"{\\rtf", "this is rich text: save it as plain text"}};
    for (size_t i = 0; i < GFE_COUNT(containers); i++)
        if (begins_with(stream, containers[i][0]))
            return refuse(stream, GFE_ERROR_INPUT, containers[i][1]);
    return GFE_OK;
}

static void *zip_alloc(void *ctx, uInt count, uInt size) {
    return gfe_alloc(ctx, count, size);
}

static void zip_free(void *ctx, void *memory) {
    (void)ctx;
    gfe_free(memory);
}

gfe_status gfe_stream_open(gfe_context *ctx, gfe_stream **stream, const gfe_input *input) {
    GFE_CHECK(GFE_NEW_ZEROED(ctx, *stream, 1));
    gfe_stream *made = *stream;
    made->ctx = ctx;
    made->input = *input;
    if (!input->in_memory && !input->name)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "the path is NULL");
    made->file = is_standard_input(input) ? STDIN_FILENO : -1;
    if (!input->in_memory && made->file < 0 && !gfe_own_rank(ctx)) {
        made->file = open(input->name, O_RDONLY | O_CLOEXEC);
        if (made->file < 0)
            return gfe_peers_least(ctx, 0, NULL, 0, refuse_errno(made));
        made->owns_file = true;
    }
    struct stat about;
    made->known_size = input->size;
    /* The ranks of a cluster must fail alike, and only one sees the file. */
    if (made->owns_file && !ctx->peers && fstat(made->file, &about) == 0 && S_ISREG(about.st_mode))
        made->known_size = (uint64_t)about.st_size;
    GFE_CHECK(read_ahead(made));
    if (!begins_with(made, "\x1f\x8b"))
        return refuse_other_containers(made);
    made->zip.zalloc = zip_alloc;
    made->zip.zfree = zip_free;
    made->zip.opaque = ctx;
    made->is_gzip = inflateInit2(&made->zip, GZIP_WINDOW_BITS) == Z_OK;
    return made->is_gzip ? GFE_OK : refuse(made, GFE_ERROR_LIMIT, "out of memory for gzip");
}

void gfe_stream_close(gfe_stream *stream) {
    if (!stream)
        return;
    if (stream->is_gzip)
        inflateEnd(&stream->zip);
    if (stream->owns_file)
        close(stream->file);
    if (stream->read)
        gfe_report_progress(stream->ctx, "computing", NULL, 0);
    gfe_free(stream);
}

uint64_t gfe_stream_known_size(const gfe_stream *stream) {
    return stream->known_size;
}

gfe_status gfe_stream_count(gfe_stream *stream, uint64_t bytes) {
    stream->inflated += bytes;
    if (stream->inflated > GFE_MAX_DECOMPRESSED)
        return refuse(stream, GFE_ERROR_LIMIT, "decompressed, it is past the limit of 64 GiB");
    return GFE_OK;
}

/* A gzip file is any number of members, one after another. */
static gfe_status read_gzip(gfe_stream *stream, unsigned char *bytes, size_t *size, size_t room) {
    z_stream *zip = &stream->zip;
    zip->next_out = bytes;
    zip->avail_out = (uInt)room;
    while (zip->avail_out) {
        if (!zip->avail_in)
            GFE_CHECK(read_ahead(stream));
        if (!zip->avail_in && !stream->inside_member)
            break;
        const int result = inflate(zip, Z_NO_FLUSH);
        if (result == Z_MEM_ERROR)
            return GFE_ERROR_LIMIT;
        if (result != Z_OK && result != Z_STREAM_END)
            return refuse(stream, GFE_ERROR_INPUT,
                          result == Z_BUF_ERROR ? "the gzip data is cut short"
                                                : "the gzip data is damaged");
        stream->inside_member = result == Z_OK;
        if (result == Z_STREAM_END)
            inflateReset(zip);
    }
    *size = room - zip->avail_out;
    return gfe_stream_count(stream, *size);
}

gfe_status gfe_stream_read(gfe_stream *stream, unsigned char *bytes, size_t *size, size_t room) {
    GFE_CHECK(gfe_poll(stream->ctx));
    if (!stream->input.in_memory)
        GFE_PROGRESS(stream->ctx, "reading", {"MiB", (double)(stream->read >> 20)});
    if (stream->is_gzip)
        return read_gzip(stream, bytes, size, room);
    const size_t early = gfe_min(room, stream->zip.avail_in);
    memcpy(bytes, stream->zip.next_in, early);
    stream->zip.next_in += early;
    stream->zip.avail_in -= (uInt)early;
    GFE_CHECK(read_raw(stream, bytes + early, size, room - early));
    *size += early;
    return GFE_OK;
}
