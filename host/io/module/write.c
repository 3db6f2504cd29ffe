#include <stdio.h>
#include <string.h>

#include "host/io/module/vectors.h"

typedef struct punctuation {
    const char *open, *between, *close;
} punctuation;

static punctuation punctuation_of(gfe_format format, size_t length) {
    if (format == GFE_FORMAT_JSON && length)
        return (punctuation){"[\"", "\", \"", "\"]"};
    return format == GFE_FORMAT_M2 ? (punctuation){"{", ", ", "}"} : (punctuation){"[", ", ", "]"};
}

/* Most entries of many syzygies are 0, so those are copied as one word. */
static void print_entries(gfe_writer *writer, const gfe_printer *printer, size_t vector,
                          const char *between) {
    const gfe_module *module = printer->module;
    const size_t *offsets = module->entries->term_offsets;
    char zero[sizeof(uint64_t)] = {0};
    const size_t zero_size = (size_t)snprintf(zero, sizeof zero, "%s0", between);
    for (size_t j = 0, entry = vector * module->length; j < module->length; j++, entry++) {
        const bool is_zero = !module->size || offsets[entry] == offsets[entry + 1];
        if (is_zero && j) {
            memcpy(gfe_writer_room(writer, sizeof zero), zero, sizeof zero);
            writer->used += zero_size;
            continue;
        }
        gfe_write(writer, j ? between : "");
        if (is_zero)
            gfe_write_char(writer, '0');
        else
            gfe_print_polynomial(writer, printer, entry);
    }
}

/* Except in JSON, no vectors at all are written as one that is zero, which keeps their length. */
void gfe_print_vectors(gfe_writer *writer, const gfe_printer *printer, gfe_format format) {
    const gfe_module *module = printer->module;
    const punctuation marks = punctuation_of(format, module->length);
    const size_t rows = gfe_max(module->size, format != GFE_FORMAT_JSON);
    gfe_write(writer, format == GFE_FORMAT_JSON ? "[" : "");
    for (size_t i = 0; i < rows && writer->status == GFE_OK; i++) {
        gfe_write(writer, i ? ",\n" : "");
        gfe_write(writer, marks.open);
        print_entries(writer, printer, i, marks.between);
        gfe_write(writer, marks.close);
    }
    gfe_write(writer, format == GFE_FORMAT_JSON ? "]" : "");
    gfe_write(writer, format == GFE_FORMAT_TEXT && rows == 1 ? "," : "");
}

gfe_status gfe_module_write(gfe_context *ctx, gfe_sink *sink, void *user, const gfe_module *module,
                            gfe_format format) {
    if (format == GFE_FORMAT_MSOLVE)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "msolve has no format for vectors of polynomials");
    return gfe_system_write(ctx, sink, user, module->entries, format, module);
}
