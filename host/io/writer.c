#include "host/io/writer.h"

#include <endian.h>
#include <string.h>

#include "host/memory.h"

gfe_status gfe_writer_open(gfe_context *ctx, gfe_writer *writer, gfe_sink *sink, void *user) {
    *writer = (gfe_writer){.ctx = ctx, .sink = sink, .user = user};
    return GFE_NEW(ctx, writer->buffer, GFE_WRITER_BUFFER);
}

gfe_status gfe_writer_close(gfe_writer *writer) {
    gfe_writer_flush(writer);
    gfe_free(writer->buffer);
    writer->buffer = NULL;
    return writer->status;
}

void gfe_writer_send(gfe_writer *writer, const char *bytes, size_t size) {
    if (writer->status == GFE_OK)
        writer->status = gfe_poll(writer->ctx);
    if (writer->status == GFE_OK && size && !writer->sink(writer->user, bytes, size))
        writer->status = GFE_FAIL(writer->ctx, GFE_ERROR_LIMIT, "the output was refused");
}

void gfe_writer_flush(gfe_writer *writer) {
    gfe_writer_send(writer, writer->buffer, writer->used);
    writer->used = 0;
}

/* The eight digits of a number below 10^8, the first in the lowest byte. Each step halves all lanes
 * at once: x / 100 = x * 10486 >> 20 for x < 10^4, and x / 10 = x * 103 >> 10 for x < 100. */
static uint64_t spread_digits(uint64_t number) {
    const uint64_t fours = number / 10000 | (number % 10000) << 32;
    const uint64_t hundreds = (fours * 10486 >> 20) & UINT64_C(0x0000007f0000007f);
    const uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    const uint64_t tens = (twos * 103 >> 10) & UINT64_C(0x000f000f000f000f);
    return tens | (twos - 10 * tens) << 8;
}

static char *put_digits(char *out, uint64_t digits, unsigned skipped) {
    const uint64_t word = htole64((digits | UINT64_C(0x3030303030303030)) >> 8 * skipped);
    memcpy(out, &word, sizeof word);
    return out + sizeof word - skipped;
}

static char *put_leading_digits(char *out, uint64_t number) {
    const uint64_t digits = spread_digits(number);
    return put_digits(out, digits, (unsigned)__builtin_ctzll(digits | UINT64_C(1) << 56) / 8);
}

char *gfe_format_number(char *out, uint64_t number) {
    const uint64_t group = 100000000;
    if (number < group)
        return put_leading_digits(out, number);
    const uint64_t high = number / group;
    if (high < group)
        out = put_leading_digits(out, high);
    else
        out = put_digits(put_leading_digits(out, high / group), spread_digits(high % group), 0);
    return put_digits(out, spread_digits(number % group), 0);
}

void gfe_write_bytes(gfe_writer *writer, const char *bytes, size_t size) {
    while (size) {
        const size_t part = gfe_min(size, GFE_WRITER_BUFFER);
        memcpy(gfe_writer_room(writer, part), bytes, part);
        writer->used += part;
        bytes += part;
        size -= part;
    }
}

void gfe_write(gfe_writer *writer, const char *string) {
    gfe_write_bytes(writer, string, strlen(string));
}

void gfe_write_json_string(gfe_writer *writer, const char *string) {
    gfe_write_char(writer, '"');
    for (; *string; string++) {
        const unsigned char byte = (unsigned char)*string;
        if (byte < ' ') {
            gfe_write(writer, byte < 16 ? "\\u000" : "\\u001");
            gfe_write_char(writer, "0123456789abcdef"[byte % 16]);
            continue;
        }
        if (byte == '"' || byte == '\\')
            gfe_write_char(writer, '\\');
        gfe_write_char(writer, *string);
    }
    gfe_write_char(writer, '"');
}

static void write_power(gfe_writer *writer, const char *generator, unsigned exponent) {
    gfe_write(writer, generator);
    if (exponent > 1) {
        gfe_write_char(writer, '^');
        gfe_write_number(writer, exponent);
    }
}

void gfe_write_element(gfe_writer *writer, const gfe_field *field, const char *generator,
                       uint64_t element) {
    if (element < field->p) {
        gfe_write_number(writer, element);
        return;
    }
    uint64_t digits[GFE_MAX_FIELD_DEGREE];
    unsigned count = 0;
    for (; element; element /= field->p)
        digits[count++] = element % field->p;
    for (unsigned i = count; i-- > 0;) {
        if (!digits[i])
            continue;
        if (i + 1 < count)
            gfe_write_char(writer, '+');
        if (digits[i] != 1 || i == 0)
            gfe_write_number(writer, digits[i]);
        if (digits[i] != 1 && i > 0)
            gfe_write_char(writer, '*');
        if (i > 0)
            write_power(writer, generator, i);
    }
}

void gfe_write_modulus(gfe_writer *writer, const gfe_field *field, const char *generator) {
    write_power(writer, generator, field->degree);
    gfe_write_char(writer, '+');
    gfe_write_element(writer, field, generator, gfe_neg(field, field->modulus));
}
