/* Buffered output to a sink. A failure is kept and later output dropped, so callers check once. */
#ifndef GFE_HOST_IO_WRITER_H
#define GFE_HOST_IO_WRITER_H

#include "host/field/field.h"

GFE_BEGIN

enum {
    GFE_WRITER_BUFFER = 1 << 16,
    GFE_NUMBER_ROOM = 24 /* what gfe_format_number may overwrite */
};

typedef struct gfe_writer {
    gfe_context *ctx;
    gfe_sink *sink;
    void *user;
    gfe_status status; /* long loops stop when it is not GFE_OK */
    char *buffer;
    size_t used;
} gfe_writer;

/* Only a writer that opened is closed. Closing flushes, and returns the first failure. */
gfe_status gfe_writer_open(gfe_context *ctx, gfe_writer *writer, gfe_sink *sink, void *user);
gfe_status gfe_writer_close(gfe_writer *writer);
void gfe_writer_flush(gfe_writer *writer);
/* Passes bytes straight to the sink; the buffer must have been flushed. */
void gfe_writer_send(gfe_writer *writer, const char *bytes, size_t size);

/* Where up to `size` <= GFE_WRITER_BUFFER bytes can be stored; then commit their end. */
static inline char *gfe_writer_room(gfe_writer *writer, size_t size) {
    if (writer->used + size > GFE_WRITER_BUFFER)
        gfe_writer_flush(writer);
    return writer->buffer + writer->used;
}

static inline void gfe_writer_commit(gfe_writer *writer, const char *end) {
    writer->used = (size_t)(end - writer->buffer);
}

/* Stores the number in decimal and returns its end. */
char *gfe_format_number(char *out, uint64_t number);

static inline void gfe_write_char(gfe_writer *writer, char c) {
    *gfe_writer_room(writer, 1) = c;
    writer->used++;
}

static inline void gfe_write_number(gfe_writer *writer, uint64_t number) {
    gfe_writer_commit(writer, gfe_format_number(gfe_writer_room(writer, GFE_NUMBER_ROOM), number));
}

void gfe_write_bytes(gfe_writer *writer, const char *bytes, size_t size);
void gfe_write(gfe_writer *writer, const char *string);
/* With its quotes. */
void gfe_write_json_string(gfe_writer *writer, const char *string);

/* A residue, or a polynomial in `generator` such as "2*a^2+a+1"; all numbers are in [0, p). */
void gfe_write_element(gfe_writer *writer, const gfe_field *field, const char *generator,
                       uint64_t element);
/* The minimal polynomial of the generator of a field of degree above 1. */
void gfe_write_modulus(gfe_writer *writer, const gfe_field *field, const char *generator);

GFE_END

#endif
