/* Recognises a complex's format and hands it to that format's reader. */
#include "host/io/complex/reader.h"
#include "host/memory.h"

static gfe_status read_any_format(gfe_complex_reader *reader) {
    const gfe_text *text = &reader->text;
    GFE_CHECK(gfe_refuse_other_formats(text));
    const char *start = gfe_find_matpower(text);
    if (start)
        return gfe_read_matpower(reader, start);
    start = gfe_find_lists(text);
    GFE_CHECK(start ? gfe_read_lists(reader, start) : gfe_read_table(reader));
    return gfe_check_rows(reader);
}

static gfe_status read_complex(gfe_context *ctx, gfe_complex **complex, const gfe_input *input) {
    gfe_status status = GFE_OK;
    gfe_complex_reader reader = {0};
    gfe_complex *made = NULL;
    *complex = NULL;
    GFE_TRY(gfe_text_open(ctx, &reader.text, input));
    GFE_TRY(gfe_text_load(&reader.text));
    GFE_TRY(GFE_NEW_ZEROED(ctx, reader.offsets, 1));
    GFE_TRY(GFE_NEW(ctx, reader.cells, 1));
    GFE_TRY(read_any_format(&reader));
    GFE_TRY(GFE_NEW_ZEROED(ctx, made, 1));
    GFE_TRY(gfe_build_complex(&reader, made));
    *complex = made;
    made = NULL;
done:
    gfe_complex_free(made);
    gfe_free(reader.offsets);
    gfe_free(reader.cells);
    gfe_free(reader.unquoted);
    gfe_free(reader.unclear);
    gfe_interner_clear(&reader.labels);
    gfe_text_close(&reader.text);
    return status;
}

gfe_status gfe_complex_read(gfe_context *ctx, gfe_complex **complex, const char *path) {
    return read_complex(ctx, complex, &(gfe_input){.name = path});
}

gfe_status gfe_complex_parse(gfe_context *ctx, gfe_complex **complex, const char *name,
                             const char *bytes, size_t size) {
    return read_complex(ctx, complex, &(gfe_input){name, true, bytes, size});
}
