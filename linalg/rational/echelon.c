/* The reduced echelon form over Q: guessed from its images, and then proved.
 *
 * An echelon form R is the matrix's if the matrix vanishes on the kernel of R, and has at least
 * the rank of R. The first is an exact product, and the second holds because it does modulo a
 * prime. So an unlucky prime can only cost time. Such primes are so rare that whenever two images
 * differ in where their entries lie, the work simply starts again from the later one. */
#include <string.h>

#include "host/memory.h"
#include "linalg/eliminate.h"
#include "linalg/rational/integral.h"

enum {
    CHUNK = 256,     /* entries that are reconstructed together */
    DIXON_SHARE = 12 /* lifting is faster up to one free column for so many pivots */
};

/* Rough seconds for a multiply-add in a step of lifting. */
#define DIXON_SECONDS 1e-9

typedef struct lifter {
    gfe_context *ctx;
    gfe_matrix *integral;
    gfe_matrix *model; /* the last image, sparse */
    gfe_crt crt;
    uint64_t *residues; /* the values of each image in turn */
    size_t next_try;    /* the number of primes that is worth a guess */
    size_t hardest;     /* the chunk at which the last guess failed */
    size_t primes, unlucky, steps;
    double start;
} lifter;

static bool same_places(const gfe_sparse *a, const gfe_sparse *b) {
    return a->rows == b->rows &&
           memcmp(a->offsets, b->offsets, (a->rows + 1) * sizeof *a->offsets) == 0 &&
           memcmp(a->columns, b->columns, gfe_sparse_entries(a) * sizeof *a->columns) == 0;
}

static gfe_status add_image(lifter *l) {
    gfe_status status = GFE_OK;
    gfe_matrix *image = NULL;
    gfe_matrix *reduced = NULL;
    gfe_matrix *last = l->model;
    uint64_t p = 0;
    l->model = NULL;
    l->primes++;
    GFE_TRY(gfe_add_prime(l->ctx, &l->crt, &p));
    GFE_TRY(gfe_integral_image(l->ctx, &image, l->integral, p));
    GFE_TRY(gfe_reduced_form(l->ctx, &reduced, image, GFE_MAY_OVERWRITE));
    GFE_TRY(gfe_build_joined(l->ctx, &l->model, reduced, NULL, true));
    if (last && !same_places(&last->sparse, &l->model->sparse)) {
        l->unlucky += l->crt.count - 1;
        l->next_try = 0;
        gfe_crt_clear(&l->crt);
        GFE_TRY(gfe_crt_add(l->ctx, &l->crt, p));
    }
    const size_t entries = gfe_matrix_nonzeros(l->model);
    GFE_TRY(GFE_RESERVE(l->ctx, l->residues, l->crt.count * entries));
    memcpy(l->residues + (l->crt.count - 1) * entries, l->model->sparse.values,
           entries * sizeof *l->residues);
done:
    gfe_matrix_free(last);
    gfe_matrix_free(reduced);
    gfe_matrix_free(image);
    return status;
}

/* The chunks are taken in long strides, so that one that needs more primes comes early. */
static gfe_status reconstruct(lifter *l, gfe_matrix **guess) {
    const size_t entries = gfe_matrix_nonzeros(l->model);
    const size_t chunks = gfe_ceil_div(entries, CHUNK);
    size_t stride = chunks * 5 / 8;
    while (gfe_gcd(stride, chunks) > 1)
        stride++;
    GFE_CHECK(gfe_build_joined(l->ctx, guess, l->model, NULL, true));
    (*guess)->field = gfe_rational_field();
    (*guess)->borrows = false;
    gfe_status status = GFE_OK;
    bool found = true;
    mpz_t denominator;
    mpz_init_set_ui(denominator, 1);
    for (size_t k = 0; k < chunks && found; k++) {
        l->hardest = (l->hardest + (k ? stride : 0)) % chunks;
        const size_t first = l->hardest * CHUNK;
        GFE_TRY(gfe_reconstruct_all(
            l->ctx, &found, &(*guess)->rationals, (uint64_t *)(*guess)->sparse.values + first,
            denominator, &l->crt, l->residues + first, entries, gfe_min(CHUNK, entries - first)));
    }
    if (!found) {
        gfe_matrix_free(*guess);
        *guess = NULL;
    }
done:
    mpz_clear(denominator);
    return status;
}

/* A column for each free column of the form. */
static gfe_status build_kernel(gfe_context *ctx, gfe_matrix **kernel, const gfe_matrix *rref) {
    gfe_status status = GFE_OK;
    const size_t width = gfe_matrix_cols(rref);
    uint32_t *numbers = NULL;
    GFE_TRY(gfe_number_free_columns(ctx, &numbers, rref));
    GFE_TRY(gfe_build_start(ctx, kernel, &rref->field, width, width - gfe_matrix_rows(rref), true));
    gfe_build_borrow(*kernel, rref);
    for (size_t col = 0, row = 0; col < width; col++) {
        const bool is_free = numbers[col] != GFE_NONE;
        GFE_TRY(gfe_build_row(ctx, *kernel, is_free ? 1 : gfe_row_room(rref, row)));
        if (is_free) {
            gfe_build_entry(*kernel, col, numbers[col], GFE_MINUS_ONE);
            continue;
        }
        for (gfe_cursor c = gfe_cursor_at(rref, row++); gfe_cursor_next(&c);)
            if (c.col != col)
                gfe_build_entry(*kernel, col, numbers[c.col], c.value);
    }
done:
    gfe_free(numbers);
    return status;
}

/* A guess has the places of an echelon form. Frees it unless its values are right. */
static gfe_status prove(const lifter *l, gfe_matrix **guess) {
    gfe_status status = GFE_OK;
    const gfe_sparse *form = &(*guess)->sparse;
    const uint64_t *values = form->values;
    gfe_matrix *kernel = NULL;
    gfe_matrix *scaled = NULL;
    gfe_matrix *product = NULL;
    bool holds = true;
    for (size_t row = 0; row < form->rows; row++)
        for (size_t at = form->offsets[row]; at < form->offsets[row + 1]; at++)
            holds = holds && (at == form->offsets[row] ? values[at] == 1 : values[at] != 0);
    if (holds) {
        GFE_TRY(build_kernel(l->ctx, &kernel, *guess));
        /* Lifting has shown that the fractions share their denominator. */
        if (l->steps)
            GFE_TRY(gfe_make_integral(l->ctx, &scaled, NULL, kernel, true));
        GFE_TRY(gfe_rational_product(l->ctx, &product, l->integral, scaled ? scaled : kernel));
    }
    if (!holds || gfe_matrix_nonzeros(product)) {
        gfe_matrix_free(*guess);
        *guess = NULL;
    }
done:
    gfe_matrix_free(product);
    gfe_matrix_free(scaled);
    gfe_matrix_free(kernel);
    return status;
}

/* Lifting needs a dense inverse. For a sparse matrix it waits until the primes have taken as long
 * as that will, and each of them longer than a few steps. */
static bool prefers_lifting(const lifter *l) {
    const double rank = (double)gfe_matrix_rows(l->model);
    const double free_cols = (double)gfe_matrix_cols(l->model) - rank;
    const double step = rank * rank * DIXON_SECONDS;
    const double spent = gfe_now() - l->start;
    if (l->steps || free_cols > 1 + rank / DIXON_SHARE ||
        8 * rank * rank * sizeof(uint64_t) > (double)gfe_memory_left(l->ctx))
        return false;
    return !gfe_stays_sparse(l->integral) ||
           (spent > rank * step / 4 && spent > 2 * (double)l->primes * free_cols * step);
}

static gfe_status find_form(lifter *l, gfe_matrix **rref) {
    while (!*rref) {
        GFE_CHECK(add_image(l));
        if (l->crt.count < l->next_try)
            continue;
        l->next_try = l->crt.count + 1 + l->crt.count / 12;
        GFE_CHECK(reconstruct(l, rref));
        if (!*rref && prefers_lifting(l))
            GFE_CHECK(gfe_dixon_rref(l->ctx, rref, &l->steps, l->integral, l->model));
        if (*rref)
            GFE_CHECK(prove(l, rref));
    }
    return GFE_OK;
}

gfe_status gfe_rational_rref(gfe_context *ctx, gfe_matrix **rref, const gfe_matrix *matrix) {
    gfe_status status = GFE_OK;
    lifter l = {.ctx = ctx, .start = gfe_now()};
    gfe_matrix *compact = NULL;
    uint32_t *columns = NULL;
    *rref = NULL;
    if (matrix->is_sparse && gfe_nearly_empty(matrix->sparse.cols, gfe_matrix_nonzeros(matrix)))
        GFE_TRY(gfe_build_compact(ctx, &compact, &columns, matrix));
    GFE_TRY(gfe_make_integral(ctx, &l.integral, NULL, compact ? compact : matrix, false));
    /* The clock chooses the method, and the ranks of a cluster would not agree on it. */
    const bool alone = ctx->alone;
    gfe_context_set_alone(ctx, true);
    status = find_form(&l, rref);
    gfe_context_set_alone(ctx, alone);
    GFE_TRY(status);
    gfe_sparse *form = &(*rref)->sparse;
    for (size_t at = 0; columns && at < gfe_sparse_entries(form); at++)
        form->columns[at] = columns[form->columns[at]];
    form->cols = gfe_matrix_cols(matrix);
    gfe_report_primes(ctx, l.primes, l.unlucky, l.steps, true, l.start);
done:
    gfe_free(l.residues);
    gfe_crt_clear(&l.crt);
    gfe_matrix_free(l.model);
    gfe_matrix_free(l.integral);
    gfe_matrix_free(compact);
    gfe_free(columns);
    return gfe_build_finish(rref, status);
}
