/* The trials of the self-test. Each runs a few kernels on fixed input, on a back end and on the
 * reference, and compares digests of the results. */
#include "device/engine/dense.h"
#include "device/plan.h"
#include "device/reference.h"
#include "device/select/devices.h"
#include "host/memory.h"

typedef struct bench {
    gfe_backend *be;
    const gfe_field *field;
    size_t size;
    gfe_view host;    /* random, with many extreme elements */
    gfe_view a, b, c; /* squares in the back end, which start as three parts of `host` */
    uint32_t *list;   /* the numbers below `size`, at first */
    uint64_t digest;
} bench;

static void absorb(bench *t, uint64_t value) {
    t->digest = gfe_random_word(t->digest, value);
}

static gfe_status absorb_view(bench *t, gfe_view view) {
    const gfe_view host =
        gfe_view_cols(t->field, gfe_view_rows(t->host, 0, view.rows), 0, view.cols);
    GFE_CHECK(GFE_RUN(t->be, download, t->field, host, view));
    for (size_t i = 0; i < view.rows; i++)
        for (size_t j = 0; j < view.cols; j++)
            absorb(t, gfe_get(t->field, host, i, j));
    return GFE_OK;
}

static gfe_status try_filling(bench *t) {
    const gfe_view top = gfe_view_rows(t->c, 0, t->size / 2);
    bool zero[2] = {false, false};
    GFE_CHECK(GFE_RUN(t->be, set_random, t->field, t->c, 1));
    GFE_CHECK(GFE_RUN(t->be, clear, t->field, top));
    GFE_CHECK(GFE_RUN(t->be, is_zero, t->field, &zero[0], top));
    GFE_CHECK(GFE_RUN(t->be, set_diagonal, t->field, top));
    GFE_CHECK(GFE_RUN(t->be, is_zero, t->field, &zero[1], top));
    absorb(t, zero[0] + 2U * zero[1]);
    return absorb_view(t, t->c);
}

static gfe_status try_moving(bench *t) {
    for (size_t i = 0; i < t->size; i++)
        t->list[i] = (uint32_t)(i + gfe_random_word(1, i) % (t->size - i));
    GFE_CHECK(GFE_RUN(t->be, transpose, t->field, t->b, t->a));
    GFE_CHECK(GFE_RUN(t->be, swap_rows, t->field, t->b, t->list, gfe_min(t->size, GFE_MAX_STRIP)));
    GFE_CHECK(GFE_RUN(t->be, gather_cols, t->field, t->c, t->b, t->list));
    GFE_CHECK(GFE_RUN(t->be, copy, t->field, gfe_view_rows(t->c, 1, 2), gfe_view_rows(t->a, 0, 2)));
    return absorb_view(t, t->c);
}

static gfe_status try_product(bench *t) {
    GFE_CHECK(GFE_RUN(t->be, product, t->field, t->c, t->a, t->b, GFE_PRODUCT_SUB));
    return absorb_view(t, t->c);
}

/* A matrix of half the rank, under zero rows that the search for pivots has to get past. */
static gfe_status try_pivots(bench *t) {
    const size_t half = t->size / 2;
    gfe_echelon echelon;
    GFE_CHECK(GFE_RUN(t->be, clear, t->field, gfe_view_rows(t->a, 0, half)));
    GFE_CHECK(GFE_RUN(t->be, product, t->field, t->c, gfe_view_cols(t->field, t->a, 0, half),
                      gfe_view_rows(t->b, 0, half), GFE_PRODUCT_SET));
    GFE_CHECK(gfe_dense_eliminate(t->be, &echelon, t->field, t->c, true));
    for (size_t i = 0; i < echelon.rank; i++)
        absorb(t, echelon.columns[i]);
    const gfe_status status = absorb_view(t, echelon.tails);
    gfe_dense_clear(t->be, &echelon);
    return status;
}

/* The first slots form a chain of sparse rows; two steps, one deep and one shallow, then write the
 * same slots. */
static gfe_status try_sweep(bench *t) {
    gfe_status status = GFE_OK;
    gfe_context *ctx = t->be->ctx;
    const uint32_t half = (uint32_t)t->size / 2;
    const gfe_block block = {t->host, gfe_next_serial(ctx)};
    gfe_step steps[] = {
        {&block, t->list + 1, t->list, t->list + half, half, 1, half, half - 1, 0},
        {&block, t->list, t->list + 2, t->list + half + 1, 2, 3, half - 1, half - 1, 0}};
    gfe_sparse sparse = {0};
    gfe_program program = {
        .slots = t->size, .active = half, .sparse = &sparse, .steps = steps, .step_count = 2};
    void *handle = NULL;
    GFE_TRY(gfe_sparse_init(ctx, &sparse, t->field, half, t->size, half));
    for (uint32_t i = 0; i < half; i++) {
        sparse.offsets[i + 1] = i + 1;
        sparse.columns[i] = i + 1 + i % 2;
        gfe_store(t->field, sparse.values, i, t->field->q - 1);
    }
    GFE_TRY(gfe_plan_levels(ctx, &program));
    GFE_TRY(GFE_RUN(t->be, load, t->field, &handle, &program));
    GFE_TRY(GFE_RUN(t->be, sweep, t->field, t->c, &program, handle));
    GFE_RUN(t->be, unload, handle);
    handle = NULL;
    GFE_TRY(absorb_view(t, gfe_view_rows(t->c, half, t->size - half)));
done:
    GFE_RUN(t->be, unload, handle);
    gfe_free(program.slot_levels);
    gfe_sparse_clear(&sparse);
    return status;
}

static const struct {
    const char *name;
    gfe_status (*run)(bench *t);
    bool multiplies;
} trials[] = {{"fill", try_filling, false},
              {"move", try_moving, false},
              {"product", try_product, true},
              {"pivots", try_pivots, false},
              {"sweep", try_sweep, true}};

const char *gfe_trial_name(size_t trial) {
    return trial < GFE_COUNT(trials) ? trials[trial].name : NULL;
}

static void fill_host(bench *t) {
    const uint64_t q = t->field->q;
    const uint64_t extremes[] = {q - 1, q / 2, (q - 1) / 2, 0};
    for (size_t i = 0; i < t->host.rows; i++)
        for (size_t j = 0; j < t->size; j++) {
            const uint64_t word = gfe_random_word(i, j);
            gfe_set(t->field, t->host, i, j,
                    word % 4 ? gfe_random_element(t->field, word) : extremes[word / 4 % 4]);
        }
    for (uint32_t i = 0; i < t->size; i++)
        t->list[i] = i;
}

static gfe_status digest_of(uint64_t *digest, gfe_backend *be, const gfe_field *field, size_t trial,
                            size_t size) {
    gfe_status status = GFE_OK;
    bench t = {.be = be, .field = field, .size = size};
    gfe_view all = {0};
    GFE_TRY(gfe_view_new(be->ctx, &t.host, field, 3 * size, size));
    GFE_TRY(GFE_NEW(be->ctx, t.list, size));
    fill_host(&t);
    GFE_TRY(GFE_RUN(be, alloc, field, &all, 3 * size, size));
    GFE_TRY(GFE_RUN(be, upload, field, all, t.host));
    t.a = gfe_view_rows(all, 0, size);
    t.b = gfe_view_rows(all, size, size);
    t.c = gfe_view_rows(all, 2 * size, size);
    GFE_TRY(trials[trial].run(&t));
    *digest = t.digest;
done:
    GFE_RUN(be, release, all);
    gfe_free(t.list);
    gfe_free(t.host.data);
    return status;
}

gfe_status gfe_trial_run(gfe_backend *be, const gfe_field *field, size_t trial, size_t size) {
    gfe_backend reference = gfe_reference_backend(be->ctx);
    uint64_t expected = 0;
    uint64_t found = 0;
    GFE_CHECK(digest_of(&expected, &reference, field, trial, size));
    GFE_CHECK(digest_of(&found, be, field, trial, size));
    if (found == expected)
        return GFE_OK;
    return GFE_FAIL(be->ctx, GFE_ERROR_DEVICE,
                    "the self-test '%s' over %llu elements gave a wrong result", trials[trial].name,
                    (unsigned long long)field->q);
}

gfe_status gfe_trial_run_gpu(gfe_gpu *gpu, const gfe_field *field, size_t trial, size_t size) {
    gfe_status status = gfe_trial_run(gfe_gpu_backend(gpu), field, trial, size);
    gfe_gpu_set_blas_edge(gpu, size / 4);
    if (status == GFE_OK && trials[trial].multiplies)
        status = gfe_trial_run(gfe_gpu_backend(gpu), field, trial, size);
    gfe_gpu_set_blas_edge(gpu, 0);
    return status;
}
