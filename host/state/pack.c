#include "host/state/pack.h"

#include "host/matrix/view.h"

enum {
    LONGEST_NUMBER = 10
};

gfe_status gfe_pack(gfe_context *ctx, gfe_sink *sink, void *to, gfe_packer *pack,
                    const void *user) {
    gfe_writer writer;
    GFE_CHECK(gfe_writer_open(ctx, &writer, sink, to));
    pack(&writer, user);
    return gfe_writer_close(&writer);
}

void gfe_pack_number(gfe_writer *writer, uint64_t number) {
    char *out = gfe_writer_room(writer, LONGEST_NUMBER);
    for (; number > 0x7f; number >>= 7)
        *out++ = (char)(number | 0x80);
    *out++ = (char)number;
    gfe_writer_commit(writer, out);
}

void gfe_pack_string(gfe_writer *writer, const char *string) {
    gfe_pack_number(writer, strlen(string));
    gfe_write(writer, string);
}

void gfe_pack_field(gfe_writer *writer, const gfe_field *field) {
    gfe_pack_number(writer, field->q);
    gfe_pack_number(writer, field->degree > 1 ? field->modulus : 0);
}

void gfe_pack_powers(gfe_writer *writer, const gfe_power *powers, size_t count) {
    gfe_pack_number(writer, count);
    for (size_t i = 0; i < count; i++) {
        gfe_pack_number(writer, powers[i].variable);
        gfe_pack_number(writer, powers[i].exponent);
    }
}

/* Over F_2 a byte has eight elements, the first in its lowest bit. */
void gfe_pack_row(gfe_writer *writer, const gfe_field *field, const void *row, size_t cols) {
    const gfe_field local = *field; /* which the stores cannot alias */
    const unsigned width = gfe_width_below(field->q);
    for (size_t j = 0; local.q == 2 && j < cols; j += 8) {
        const uint64_t bits = ((const uint64_t *)row)[j / 64] >> j % 64;
        gfe_write_char(writer, (char)(bits & ((1U << gfe_min(cols - j, 8)) - 1)));
    }
    for (size_t j = 0; local.q != 2 && j < cols; j++)
        gfe_pack_fixed(writer, gfe_load(&local, row, j), width);
}

gfe_status gfe_unpack_require(gfe_unpacker *from, bool condition) {
    if (!condition && from->status == GFE_OK)
        from->status =
            GFE_FAIL(from->ctx, GFE_ERROR_INPUT,
                     "%s: the saved state is not valid; it is left as it is", from->name);
    return from->status;
}

static bool refill(gfe_unpacker *from) {
    const size_t size = gfe_min(from->left, GFE_WRITER_BUFFER);
    if (gfe_unpack_require(from, size) == GFE_OK)
        from->status = from->source(from->user, from->buffer, size);
    if (from->status != GFE_OK)
        return false;
    from->left -= size;
    from->at = from->buffer;
    from->end = from->buffer + size;
    return true;
}

static inline uint64_t next_byte(gfe_unpacker *from) {
    return from->at < from->end || refill(from) ? *from->at++ : 0;
}

uint64_t gfe_unpack_bytewise(gfe_unpacker *from, unsigned width) {
    uint64_t number = 0;
    for (unsigned i = 0; i < width; i++)
        number |= next_byte(from) << 8 * i;
    return number;
}

uint64_t gfe_unpack_number(gfe_unpacker *from) {
    uint64_t number = 0;
    uint64_t byte = 0x80;
    for (unsigned shift = 0; byte > 0x7f && shift < 64; shift += 7) {
        byte = next_byte(from);
        number |= (byte & 0x7f) << shift;
    }
    return gfe_unpack_require(from, byte <= 0x7f) == GFE_OK ? number : 0;
}

uint64_t gfe_unpack_below(gfe_unpacker *from, uint64_t bound) {
    const uint64_t number = gfe_unpack_number(from);
    return gfe_unpack_require(from, number < bound) == GFE_OK ? number : 0;
}

uint32_t gfe_unpack_count(gfe_unpacker *from) {
    return (uint32_t)gfe_unpack_below(
        from, gfe_min(from->left + (size_t)(from->end - from->at), GFE_NONE));
}

size_t gfe_unpack_powers(gfe_unpacker *from, gfe_power *powers, size_t variables) {
    const size_t count = gfe_unpack_below(from, variables + 1);
    for (size_t i = 0; i < count; i++) {
        powers[i].variable = (uint32_t)gfe_unpack_below(from, variables);
        powers[i].exponent = (uint32_t)gfe_unpack_below(from, (uint64_t)GFE_MAX_EXPONENT + 1);
        gfe_unpack_require(from, powers[i].exponent &&
                                     (!i || powers[i - 1].variable < powers[i].variable));
    }
    return from->status == GFE_OK ? count : 0;
}

void gfe_unpack_row(gfe_unpacker *from, const gfe_field *field, void *row, size_t cols) {
    const unsigned width = gfe_width_below(field->q);
    bool reduced = true;
    for (size_t j = 0; field->q == 2 && j < cols; j += 8) {
        uint64_t *word = (uint64_t *)row + j / 64;
        const uint64_t bits = next_byte(from);
        reduced &= bits >> gfe_min(cols - j, 8) == 0;
        *word = (j % 64 ? *word : 0) | bits << j % 64;
    }
    for (size_t j = 0; field->q != 2 && j < cols; j++) {
        const uint64_t value = gfe_unpack_fixed(from, width);
        reduced &= value < field->q;
        gfe_store(field, row, j, value);
    }
    gfe_unpack_require(from, reduced);
}
