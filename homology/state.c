/* The format is in docs/checkpoint-format.md. */
#include "homology/state.h"

#include "host/complex.h"
#include "host/matrix/cursor.h"
#include "host/rational/write.h"

static void describe_complex(gfe_writer *writer, const gfe_complex *complex) {
    const size_t vertices = complex ? complex->vertex_count : 0;
    const size_t facets = complex ? complex->facet_count : 0;
    gfe_pack_number(writer, vertices);
    for (size_t v = 0; v < vertices; v++)
        gfe_pack_string(writer, gfe_complex_label(complex, v));
    gfe_pack_number(writer, facets);
    for (size_t f = 0; f < facets && writer->status == GFE_OK; f++) {
        gfe_pack_number(writer, complex->offsets[f + 1] - complex->offsets[f]);
        for (size_t at = complex->offsets[f]; at < complex->offsets[f + 1]; at++)
            gfe_pack_number(writer, complex->vertices[at]);
    }
}

static void describe_matrix(gfe_writer *writer, const gfe_matrix *matrix) {
    gfe_pack_number(writer, gfe_matrix_rows(matrix));
    gfe_pack_number(writer, gfe_matrix_cols(matrix));
    for (size_t row = 0; row < gfe_matrix_rows(matrix) && writer->status == GFE_OK; row++) {
        for (gfe_cursor c = gfe_cursor_at(matrix, row); gfe_cursor_next(&c);) {
            gfe_pack_number(writer, c.value);
            gfe_pack_number(writer, c.col);
            if (gfe_is_rational(&matrix->field))
                gfe_write_scalar(writer, &matrix->field, "", &matrix->rationals, c.value);
        }
        gfe_pack_number(writer, 0);
    }
}

static void describe(gfe_writer *writer, const void *user) {
    const gfe_known_ranks *known = user;
    gfe_pack_string(writer, known->complex ? "homology" : "chains");
    gfe_pack_number(writer, writer->ctx->exact);
    gfe_pack_number(writer, known->chains->size);
    gfe_pack_number(writer, known->fields);
    for (size_t i = 0; i < known->fields; i++)
        gfe_pack_field(writer, &known->results[i]->field);
    if (known->complex) {
        describe_complex(writer, known->complex);
        describe_complex(writer, known->options->subcomplex);
        return;
    }
    gfe_pack_number(writer, known->chains->by_columns);
    for (size_t d = 1; d < known->chains->size; d++)
        describe_matrix(writer, known->chains->matrices[d - 1]);
}

static uint64_t *rank_at(const gfe_known_ranks *known, size_t index) {
    return &known->results[index % known->fields]->groups[index / known->fields].boundaries;
}

static void pack(gfe_writer *writer, const void *user) {
    const gfe_known_ranks *known = user;
    gfe_pack_number(writer, known->count);
    for (size_t i = 0; i < known->count; i++)
        gfe_pack_number(writer, *rank_at(known, i));
}

static gfe_status unpack(gfe_unpacker *from, void *user) {
    gfe_known_ranks *known = user;
    known->count =
        gfe_unpack_below(from, (gfe_max(known->chains->size, 1) - 1) * known->fields + 1);
    for (size_t i = 0; i < known->count; i++)
        *rank_at(known, i) =
            gfe_unpack_below(from, gfe_chains_cells(known->chains, i / known->fields) + 1);
    return from->status;
}

gfe_status gfe_ranks_resume(gfe_context *ctx, gfe_known_ranks *known) {
    known->record =
        (gfe_record){.describe = describe, .pack = pack, .unpack = unpack, .user = known};
    return gfe_record_open(ctx, &known->record);
}
