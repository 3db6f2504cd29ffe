/* Recognises a complex's format and hands it to that format's reader. */
#include <strings.h>

#include "host/io/complex/reader.h"
#include "host/memory.h"

/* Matrix Market's banner among the first lines, or the first and the last line of SMS. */
static const char *find_matrix(const gfe_text *text) {
    static const char banner[] = "%%MatrixMarket";
    static const char end_mark[] = "\n0 0 0\n";
    const bool may_be_sms = text->size > strlen(end_mark) &&
                            gfe_starts_with(text->begin + text->size - strlen(end_mark), end_mark);
    const char *at = text->begin;
    for (size_t line = 0; line < GFE_MAX_HEADINGS && *(at = gfe_skip_space(at)); line++) {
        if (strncasecmp(at, banner, strlen(banner)) == 0 ||
            (may_be_sms && gfe_is_digit(*at) &&
             gfe_starts_with(at + strspn(at, "0123456789 "), "M\n")))
            return at;
        at = gfe_line_end(at);
    }
    return NULL;
}

static gfe_status read_any_format(gfe_complex_reader *reader) {
    const gfe_text *text = &reader->text;
    const char *matrix = find_matrix(text);
    if (matrix)
        return GFE_REFUSE(text, matrix, "this is a matrix, not a list of facets or edges");
    const char *start = gfe_find_matpower(text);
    if (start)
        return gfe_read_matpower(reader, start);
    start = gfe_find_lists(text);
    return start ? gfe_read_lists(reader, start) : gfe_read_table(reader);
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
