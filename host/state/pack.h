/* Mathematical state as bytes that mean the same on every machine, for checkpoints and for the
 * ranks of a cluster. docs/checkpoint-format.md describes the encoding, which is kept for ever. */
#ifndef GFE_HOST_STATE_PACK_H
#define GFE_HOST_STATE_PACK_H

#include <endian.h>
#include <string.h>

#include "host/ideal/ideal.h"
#include "host/io/writer.h"

GFE_BEGIN

/* Writes some state. A failure goes into the writer's status. */
typedef void gfe_packer(gfe_writer *writer, const void *user);

/* Runs a packer into a sink. */
gfe_status gfe_pack(gfe_context *ctx, gfe_sink *sink, void *to, gfe_packer *pack, const void *user);

/* Seven bits a byte, from the lowest (LEB128). */
void gfe_pack_number(gfe_writer *writer, uint64_t number);
void gfe_pack_string(gfe_writer *writer, const char *string);
void gfe_pack_field(gfe_writer *writer, const gfe_field *field);
void gfe_pack_powers(gfe_writer *writer, const gfe_power *powers, size_t count);
/* A row of a view. */
void gfe_pack_row(gfe_writer *writer, const gfe_field *field, const void *row, size_t cols);

/* The fewest bytes, and at least one, that hold every number below the bound. */
static inline unsigned gfe_width_below(uint64_t bound) {
    return bound > 256 ? (unsigned)(71 - __builtin_clzll(bound - 1)) / 8 : 1;
}

/* In `width` bytes, the lowest first. */
static inline void gfe_pack_fixed(gfe_writer *writer, uint64_t number, unsigned width) {
    number = htole64(number);
    memcpy(gfe_writer_room(writer, sizeof number), &number, sizeof number);
    writer->used += width;
}

/* Gives the next `size` bytes. */
typedef gfe_status gfe_byte_source(void *user, unsigned char *bytes, size_t size);

/* The first failure is kept and everything after it reads as 0. So check the status before using a
 * number as an index, and at the end. */
typedef struct gfe_unpacker {
    gfe_context *ctx;
    gfe_status status;
    const char *name; /* for messages */
    const unsigned char *at, *end;
    /* Unless all are in memory, `left` more bytes come through a buffer of GFE_WRITER_BUFFER. */
    uint64_t left;
    unsigned char *buffer;
    gfe_byte_source *source;
    void *user;
} gfe_unpacker;

/* Fails the unpacker unless the condition holds. Returns its status. */
gfe_status gfe_unpack_require(gfe_unpacker *from, bool condition);
uint64_t gfe_unpack_number(gfe_unpacker *from);
uint64_t gfe_unpack_below(gfe_unpacker *from, uint64_t bound);
/* A number of items that follow, each of a byte at least; it is below 2^32 - 1. */
uint32_t gfe_unpack_count(gfe_unpacker *from);
/* There must be room for a power of each variable. Returns their number. */
size_t gfe_unpack_powers(gfe_unpacker *from, gfe_power *powers, size_t variables);
void gfe_unpack_row(gfe_unpacker *from, const gfe_field *field, void *row, size_t cols);
/* For the next function, near the end of the buffer. */
uint64_t gfe_unpack_bytewise(gfe_unpacker *from, unsigned width);

static inline uint64_t gfe_unpack_fixed(gfe_unpacker *from, unsigned width) {
    uint64_t word = 0;
    if ((size_t)(from->end - from->at) < sizeof word)
        return gfe_unpack_bytewise(from, width);
    memcpy(&word, from->at, sizeof word);
    from->at += width;
    return le64toh(word) & UINT64_MAX >> (64 - 8 * width);
}

GFE_END

#endif
