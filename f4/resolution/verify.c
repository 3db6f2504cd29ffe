#include "f4/resolution/verify.h"

#include "f4/ideals/numerator.h"
#include "f4/resolution/complex/schreyer.h"
#include "host/memory.h"

static gfe_status reject(gfe_context *ctx, const char *fault) {
    return GFE_FAIL(ctx, GFE_ERROR_DEVICE, "the resolution failed its check: %s", fault);
}

typedef struct product {
    gfe_frame *frame;
    const gfe_level *middle;
} product;

/* A term of the middle module turns into its image, whose components come after the middle ones. */
static gfe_status apply(void *user, gfe_cascade *cascade, uint64_t *label, uint64_t key) {
    const product *p = user;
    bool is_relation = false;
    if (key >> 32 < p->middle->size)
        return gfe_push_multiple(cascade, p->frame, (uint32_t)key, &p->middle->images, key >> 32, 0,
                                 (uint32_t)p->middle->size);
    GFE_CHECK(gfe_push_relation(cascade, p->frame, &is_relation, key));
    *label = is_relation ? GFE_NO_LABEL : key;
    return GFE_OK;
}

static gfe_status check_map(gfe_frame *f, const gfe_level *level) {
    gfe_status status = GFE_OK;
    gfe_cascade cascade = {0};
    gfe_sparse rows = {0};
    for (size_t t = 0; t < gfe_sparse_entries(&level->images.terms); t++)
        if (!level->images.monomials[t])
            return reject(f->ctx, "it is not minimal");
    if (level == f->levels + 1)
        return GFE_OK;
    GFE_TRY(gfe_cascade_init(f->ctx, &cascade, &f->field));
    for (size_t i = 0; i < level->size; i++)
        GFE_TRY(gfe_push_multiple(&cascade, f, 0, &level->images, i, 0, 0));
    GFE_TRY(gfe_cascade_close(&cascade, apply, &(product){f, level - 1}));
    GFE_TRY(gfe_cascade_reduce(&cascade, &rows));
    if (gfe_sparse_entries(&rows))
        GFE_TRY(reject(f->ctx, "two maps do not multiply to 0"));
done:
    gfe_sparse_clear(&rows);
    gfe_cascade_clear(&cascade);
    return status;
}

static uint64_t low_word(const gfe_numerator *n, size_t degree) {
    const uint64_t word = degree < n->size ? mpz_getlimbn(n->coefficients[degree], 0) : 0;
    return word && mpz_sgn(n->coefficients[degree]) < 0 ? 0 - word : word;
}

/* With B the alternating sum of the columns and N the numerator, B = N; or for the residue field,
 * B N = (1 - t)^n. This is checked modulo 2^64, in the degrees that no missing column reaches. */
static gfe_status check_series(const gfe_frame *f, const gfe_betti_table *table, size_t columns) {
    gfe_status status = GFE_OK;
    gfe_numerator numerator = {0};
    uint64_t *sums = NULL;
    const size_t variables = f->ideal->variable_count;
    GFE_TRY(gfe_numerator_of_basis(f->ctx, &numerator, f->ideal));
    const bool is_cut = f->over_quotient || (table->columns == columns && columns <= variables);
    const size_t degrees = is_cut ? columns : table->columns + table->rows + numerator.size;
    GFE_TRY(GFE_NEW_ZEROED(f->ctx, sums, degrees));
    for (size_t i = 0; i < table->columns; i++)
        for (size_t r = 0; r < table->rows && i + r < degrees; r++)
            sums[i + r] += i % 2 ? 0 - *gfe_betti_at(table, i, r) : *gfe_betti_at(table, i, r);
    for (size_t d = degrees; f->over_quotient && d-- > 0;)
        for (size_t j = 1; j <= d && j < numerator.size; j++)
            sums[d] += low_word(&numerator, j) * sums[d - j];
    for (size_t v = 0; f->over_quotient && v < variables; v++)
        for (size_t d = 1; d < degrees; d++)
            sums[d] += sums[d - 1];
    for (size_t d = 0; d < degrees; d++)
        if (sums[d] != (f->over_quotient ? !d : low_word(&numerator, d)))
            GFE_TRY(reject(f->ctx, "its Betti numbers do not give the Hilbert series"));
done:
    gfe_free(sums);
    gfe_numerator_clear(&numerator);
    return status;
}

gfe_status gfe_verify_resolution(gfe_frame *frame, const gfe_betti_table *table,
                                 gfe_betti_request request) {
    gfe_status status = GFE_OK;
    gfe_betti_table other = {0};
    for (size_t i = 1; i < frame->level_count; i++)
        GFE_TRY(check_map(frame, &frame->levels[i]));
    GFE_TRY(check_series(frame, table, request.columns));
    GFE_TRY(gfe_betti_numbers(frame->ctx, &other, frame->ideal, request));
    if (!gfe_betti_tables_equal(table, &other))
        GFE_TRY(reject(frame->ctx, "two methods give different Betti numbers"));
done:
    gfe_betti_table_clear(&other);
    return status;
}
