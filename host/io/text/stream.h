/* The bytes of a file, of standard input or of memory, with gzip undone. */
#ifndef GFE_HOST_IO_TEXT_STREAM_H
#define GFE_HOST_IO_TEXT_STREAM_H

#include "host/context.h"

GFE_BEGIN

#define GFE_MAX_DECOMPRESSED (UINT64_C(1) << 36)

typedef struct gfe_input {
    const char *name; /* the path, unless the input is in memory */
    bool in_memory;
    const char *bytes;
    size_t size;
} gfe_input;

typedef struct gfe_stream gfe_stream;

/* The name to use in messages. */
const char *gfe_input_name(const gfe_input *input);

/* Close the stream after a failure too. */
gfe_status gfe_stream_open(gfe_context *ctx, gfe_stream **stream, const gfe_input *input);
void gfe_stream_close(gfe_stream *stream);
/* Of a regular file or of memory, before any decompression; otherwise 0. */
uint64_t gfe_stream_known_size(const gfe_stream *stream);
/* Counts bytes that were decompressed, and refuses them past the limit. */
gfe_status gfe_stream_count(gfe_stream *stream, uint64_t bytes);
/* Gives fewer than `room` bytes only at the end. */
gfe_status gfe_stream_read(gfe_stream *stream, unsigned char *bytes, size_t *size, size_t room);

GFE_END

#endif
