/* Recognises a matrix's format and hands it to that format's reader. */
#include <strings.h>

#include "host/io/matrix/reader.h"
#include "host/memory.h"

static gfe_status next_line(gfe_matrix_reader *reader) {
    GFE_CHECK(gfe_text_line(&reader->text, &reader->at));
    if (reader->at)
        reader->at = gfe_skip_blanks(reader->at);
    return GFE_OK;
}

gfe_status gfe_next_data_line(gfe_matrix_reader *reader) {
    do
        GFE_CHECK(next_line(reader));
    while (reader->at && gfe_ends_line(reader->at));
    return GFE_OK;
}

/* Up to 19 digits, which need no parser. */
static bool is_word(mp_limb_t *word, const char *begin, const char *end) {
    if (begin >= end || end - begin > 19)
        return false;
    for (; begin < end && gfe_is_digit(*begin); begin++)
        *word = 10 * *word + (mp_limb_t)(*begin - '0');
    return begin == end;
}

gfe_status gfe_read_entry(gfe_matrix_reader *reader, uint64_t *value, const char *begin,
                          const char *end) {
    if (!gfe_is_rational(&reader->matrix->field))
        return gfe_parse_element(&reader->parser, value, begin, end);
    mp_limb_t word = 0;
    if (is_word(&word, begin + (*begin == '-'), end)) {
        const mp_limb_t one = 1;
        mpq_t view;
        mpz_roinit_n(mpq_numref(view), &word, *begin == '-' ? -1 : 1);
        mpz_roinit_n(mpq_denref(view), &one, 1);
        return gfe_rationals_add(reader->text.ctx, &reader->matrix->rationals, value, view);
    }
    GFE_CHECK(gfe_parse_element(&reader->parser, value, begin, end));
    return gfe_rationals_copy(reader->text.ctx, &reader->matrix->rationals, value,
                              &reader->parser.terms.scalars.pool, *value);
}

static bool is_market_banner(const char *at) {
    static const char banner[] = "MatrixMarket";
    return *at == '%' && strncasecmp(at + strspn(at, "% "), banner, strlen(banner)) == 0;
}

/* Two numbers and a capital letter, usually M. */
static bool is_sms_header(const char *at) {
    for (int i = 0; i < 2; i++) {
        if (!gfe_is_digit(*at))
            return false;
        uint64_t size = 0;
        at = gfe_skip_blanks(gfe_scan_digits(&size, at));
    }
    return *at >= 'A' && *at <= 'Z' && gfe_is_blank(at[-1]) &&
           gfe_ends_line(gfe_skip_blanks(at + 1));
}

static gfe_status read_any_format(gfe_matrix_reader *reader) {
    enum {
        MOST_HEADINGS = 8
    };
    for (int headings = 0;;) {
        GFE_CHECK(next_line(reader));
        if (!reader->at && headings)
            return GFE_EXPECTED(&reader->text, NULL, "a row of entries");
        if (!reader->at)
            return GFE_REFUSE(&reader->text, NULL,
                              "the input is empty (a matrix without entries is written [])");
        if (is_market_banner(reader->at))
            return gfe_read_market(reader);
        if (gfe_ends_line(reader->at))
            continue;
        if (is_sms_header(reader->at))
            return gfe_read_sms(reader);
        if (headings++ == MOST_HEADINGS || !gfe_take_heading(reader))
            return gfe_read_dense(reader);
    }
}

static gfe_status read_matrix(gfe_context *ctx, gfe_matrix **matrix, gfe_deal *deal,
                              const gfe_input *input, const gfe_field *field) {
    *matrix = NULL;
    if (!field)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "a matrix needs a field");
    gfe_status status = GFE_OK;
    gfe_matrix_reader reader = {.deal = deal ? *deal : (gfe_deal){.hands = 1}};
    GFE_TRY(gfe_text_open(ctx, &reader.text, input));
    GFE_TRY(gfe_parser_init(&reader.parser, &reader.text, &(gfe_ideal){.field = *field}));
    GFE_TRY(GFE_NEW_ZEROED(ctx, reader.matrix, 1));
    reader.matrix->field = *field;
    GFE_TRY(read_any_format(&reader));
    if (deal)
        deal->rows = reader.rows;
    *matrix = reader.matrix;
    reader.matrix = NULL;
done:
    gfe_matrix_free(reader.matrix);
    gfe_free(reader.triplets);
    gfe_parser_clear(&reader.parser);
    gfe_text_close(&reader.text);
    return status;
}

gfe_status gfe_matrix_read(gfe_context *ctx, gfe_matrix **matrix, const char *path,
                           const gfe_field *field) {
    return read_matrix(ctx, matrix, NULL, &(gfe_input){.name = path}, field);
}

gfe_status gfe_matrix_read_dealt(gfe_context *ctx, gfe_matrix **matrix, gfe_deal *deal,
                                 const char *path, const gfe_field *field) {
    return read_matrix(ctx, matrix, deal, &(gfe_input){.name = path}, field);
}

gfe_status gfe_matrix_parse(gfe_context *ctx, gfe_matrix **matrix, const char *name,
                            const char *bytes, size_t size, const gfe_field *field) {
    return read_matrix(ctx, matrix, NULL, &(gfe_input){name, true, bytes, size}, field);
}
