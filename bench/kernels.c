/* Times the CPU kernels, and gives each as a share of the measured peak of its instruction. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "device/cpu/cpu.h"
#include "device/cpu/state.h"
#include "device/engine/dense.h"
#include "host/memory.h"

static const char usage[] =
    "usage: bench_kernels [--tier TIER] [--threads N] ['CASE']...\n"
    "  product Q ROWS DEPTH COLS\n"
    "  sweep Q SLOTS LANES DEPTH WIDTH   (depth 0: sparse rows of 1 and -1)\n"
    "  rank Q N\n"
    "Without a case, a table of them is run.\n";

static const char *const table[] = {
    "product 251 2000 2000 2000",
    "product 251 4000 64 4000",
    "product 8191 2000 2000 2000",
    "product 65521 2000 2000 2000",
    "product 65521 4000 32 4000",
    "product 16777213 1500 1500 1500",
    "product 2147483647 1500 1500 1500",
    "product 2147483647 3000 32 3000",
    "product 2147483647 3000 1000 32",
    "product 9223372036854775783 1000 1000 1000",
    "product 2 8000 8000 8000",
    "product 256 2000 2000 2000",
    "product 243 1000 1000 1000",
    "sweep 2147483647 20000 16 7 2000",
    "sweep 2147483647 20000 64 7 2000",
    "sweep 2147483647 20000 64 100 2000",
    "sweep 2147483647 20000 64 1 20",
    "sweep 65521 20000 64 25 2000",
    "sweep 42013 1000000 32 0 5",
    "rank 251 4000",
    "rank 32003 4000",
    "rank 65521 4000",
    "rank 2147483647 4000",
    "rank 9223372036854775783 4000",
    "rank 2 20000",
    "rank 256 2000",
    "rank 243 2000",
};

typedef struct bench {
    gfe_backend *be;
    gfe_field field;
    size_t sizes[4];
    gfe_view views[3];
    gfe_program program;
    double products; /* of the field, in one run */
    double seconds;  /* of the fastest run */
} bench;

/* One thread's own time is steadier than the wall's. */
static double now(const bench *b) {
    struct timespec time;
    clock_gettime(b->be->ctx->threads == 1 ? CLOCK_THREAD_CPUTIME_ID : CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

#ifdef __x86_64__
enum {
    PEAK_LOOPS = 400000,
    PEAK_TERMS = 12
};

/* Twelve independent terms a loop; \r is the register of each sum. */
#define PEAK(term)                                                                                 \
    for (int i = 0; i < PEAK_LOOPS; i++)                                                           \
    __asm__ volatile(".irp r,0,1,2,3,4,5,6,7,8,9,10,11\n" term "\n.endr" ::                        \
                         : "xmm0", "xmm1", "xmm2", "xmm3", "xmm4", "xmm5", "xmm6", "xmm7", "xmm8", \
                           "xmm9", "xmm10", "xmm11", "xmm12", "xmm13", "xmm14", "xmm15")

static void run_integer_peak(const char *tier) {
    if (strcmp(tier, "avx512-vnni") == 0)
        PEAK("vpdpwssd %%zmm14, %%zmm15, %%zmm\\r");
    else if (strcmp(tier, "avx512") == 0)
        PEAK("vpmaddwd %%zmm14, %%zmm15, %%zmm13\nvpaddd %%zmm13, %%zmm\\r, %%zmm\\r");
    else
        PEAK("vpmaddwd %%ymm14, %%ymm15, %%ymm13\nvpaddd %%ymm13, %%ymm\\r, %%ymm\\r");
}

static void run_real_peak(const char *tier) {
    __asm__ volatile(".irp r,0,1,2,3,4,5,6,7,8,9,10,11,14,15\n"
                     "vpxor %%xmm\\r, %%xmm\\r, %%xmm\\r\n.endr" ::
                         : "xmm14", "xmm15");
    if (strcmp(tier, "avx2") == 0)
        PEAK("vfmadd231pd %%ymm14, %%ymm15, %%ymm\\r");
    else
        PEAK("vfmadd231pd %%zmm14, %%zmm15, %%zmm\\r");
}

/* Terms a second on one core, or 0 for a method that no multiplier bounds. */
static double peak(const bench *b, const gfe_method *method) {
    const char *tier = gfe_cpu_tier(b->be);
    if (b->field.p == 2 || strcmp(tier, "portable") == 0)
        return 0;
    double best = 0;
    for (int trial = 0; trial < 8; trial++) {
        const double start = now(b);
        (method->word == 4 ? run_integer_peak : run_real_peak)(tier);
        __asm__ volatile("vzeroupper");
        const double rate = (double)PEAK_LOOPS * PEAK_TERMS / (now(b) - start);
        best = rate > best ? rate : best;
    }
    return best;
}
#else
static double peak(const bench *b, const gfe_method *method) {
    (void)b, (void)method;
    return 0;
}
#endif

static gfe_status random_view(bench *b, size_t index, size_t rows, size_t cols) {
    GFE_CHECK(GFE_RUN(b->be, alloc, &b->field, &b->views[index], rows, cols));
    return GFE_RUN(b->be, set_random, &b->field, b->views[index], index);
}

/* Runs for a quarter of a second, each time on a fresh first view. */
static gfe_status repeat(bench *b, gfe_status (*run)(bench *b)) {
    b->seconds = 1e9;
    for (const double begin = now(b); now(b) < begin + 0.25;) {
        GFE_CHECK(GFE_RUN(b->be, set_random, &b->field, b->views[0], 7));
        const double start = now(b);
        GFE_CHECK(run(b));
        const double seconds = now(b) - start;
        b->seconds = seconds < b->seconds ? seconds : b->seconds;
    }
    return GFE_OK;
}

static gfe_status run_product(bench *b) {
    return GFE_RUN(b->be, product, &b->field, b->views[0], b->views[1], b->views[2],
                   GFE_PRODUCT_SUB);
}

static gfe_status time_product(bench *b) {
    const size_t *n = b->sizes;
    b->products = (double)n[0] * (double)n[1] * (double)n[2];
    GFE_CHECK(random_view(b, 0, n[0], n[2]));
    GFE_CHECK(random_view(b, 1, n[0], n[1]));
    GFE_CHECK(random_view(b, 2, n[1], n[2]));
    return repeat(b, run_product);
}

static gfe_status run_rank(bench *b) {
    gfe_echelon echelon;
    GFE_CHECK(gfe_dense_eliminate(b->be, &echelon, &b->field, b->views[0], false));
    gfe_dense_clear(b->be, &echelon);
    return GFE_OK;
}

static gfe_status time_rank(bench *b) {
    const size_t n = b->sizes[0];
    b->products = (double)n * (double)n * (double)n / 3;
    GFE_CHECK(random_view(b, 0, n, n));
    return repeat(b, run_rank);
}

static gfe_status run_sweep(bench *b) {
    return GFE_RUN(b->be, sweep, &b->field, b->views[0], &b->program, NULL);
}

/* Each step, or sparse row, takes the next active slots to random ones in the second half. */
static gfe_status time_sweep(bench *b) {
    gfe_status status = GFE_OK;
    gfe_context *ctx = b->be->ctx;
    const size_t active = b->sizes[0] / 2;
    const size_t depth = gfe_max(b->sizes[2], 1);
    const size_t width = b->sizes[3];
    const size_t count = gfe_min(active / depth, 4000000 / width);
    const bool sparse_rows = b->sizes[2] == 0;
    gfe_sparse sparse = {0};
    gfe_step *steps = NULL;
    uint32_t *in_order = NULL;
    if (width > active)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "a step is at most half as wide as the slots");
    GFE_TRY(random_view(b, 0, 2 * active, b->sizes[1]));
    GFE_TRY(random_view(b, 1, depth, width));
    GFE_TRY(gfe_sparse_init(ctx, &sparse, &b->field, count, 2 * active, count * width));
    GFE_TRY(GFE_NEW(ctx, steps, count));
    GFE_TRY(GFE_NEW(ctx, in_order, active));
    const gfe_block block = {b->views[1], gfe_next_serial(ctx)};
    for (uint32_t i = 0; i < active; i++)
        in_order[i] = i;
    for (size_t e = 0, gap = active / width; e < count * width; e++) {
        sparse.columns[e] = (uint32_t)(active + e % width * gap + gfe_random_word(1, e) % gap);
        gfe_store(&b->field, sparse.values, e, gfe_random_word(2, e) % 2 ? 1 : b->field.p - 1);
    }
    for (size_t i = 0; i < count; i++) {
        sparse.offsets[i + 1] = (i + 1) * width;
        steps[i] = (gfe_step){.block = &block,
                              .rows = in_order,
                              .from = in_order + i * depth,
                              .to = sparse.columns + i * width,
                              .depth = (uint32_t)depth,
                              .width = (uint32_t)width,
                              .after = (uint32_t)((i + 1) * depth - 1)};
    }
    sparse.rows = sparse_rows ? count : 0;
    b->program = (gfe_program){.slots = 2 * active,
                               .active = active,
                               .sparse = &sparse,
                               .steps = steps,
                               .step_count = sparse_rows ? 0 : count,
                               .products = count * depth * width};
    b->products = (double)b->program.products * (double)b->sizes[1];
    status = repeat(b, run_sweep);
done:
    b->program = (gfe_program){0};
    gfe_free(in_order);
    gfe_free(steps);
    gfe_sparse_clear(&sparse);
    return status;
}

static void report(const bench *b, const char *text) {
    const gfe_method *method = gfe_cpu_method((gfe_cpu *)b->be, &b->field);
    const double terms = b->products * gfe_method_terms(method);
    const double most = peak(b, method) * b->be->ctx->threads;
    printf("%-44s %9.4f s %10.1f G products/s", text, b->seconds, b->products / b->seconds / 1e9);
    if (most > 0)
        printf(" %4.0f%% of %.1f G terms/s", 100 * terms / b->seconds / most, most / 1e9);
    printf("\n");
}

static gfe_status run_case(gfe_backend *be, const char *text) {
    static const struct {
        const char *name;
        size_t sizes;
        gfe_status (*time)(bench *b);
    } kinds[] = {{"product ", 3, time_product}, {"sweep ", 4, time_sweep}, {"rank ", 1, time_rank}};
    for (size_t k = 0; k < GFE_COUNT(kinds); k++) {
        if (strncmp(text, kinds[k].name, strlen(kinds[k].name)) != 0)
            continue;
        bench b = {.be = be};
        char *at = NULL;
        GFE_CHECK(gfe_field_init(be->ctx, &b.field, strtoull(strchr(text, ' '), &at, 10)));
        for (size_t i = 0; i < kinds[k].sizes; i++)
            b.sizes[i] = strtoull(at, &at, 10);
        if (*at || !b.sizes[0] || !b.sizes[kinds[k].sizes - 1])
            break;
        const gfe_status status = kinds[k].time(&b);
        if (status == GFE_OK)
            report(&b, text);
        for (size_t i = 0; i < GFE_COUNT(b.views); i++)
            be->kernels->release(be, b.views[i]);
        return status;
    }
    return GFE_FAIL(be->ctx, GFE_ERROR_INPUT, "'%.60s' is no case\n%s", text, usage);
}

int main(int argc, char **argv) {
    gfe_status status = GFE_OK;
    gfe_context *ctx = gfe_context_new();
    gfe_backend *be = NULL;
    const char *tier = NULL;
    if (!ctx)
        return 1;
    gfe_context_set_threads(ctx, 1);
    int next = 1;
    for (; next + 1 < argc; next += 2) {
        if (strcmp(argv[next], "--tier") == 0)
            tier = argv[next + 1];
        else if (strcmp(argv[next], "--threads") == 0)
            gfe_context_set_threads(ctx, (unsigned)strtoul(argv[next + 1], NULL, 10));
        else
            break;
    }
    GFE_TRY(gfe_cpu_open(ctx, &be, tier));
    printf("tier %s, threads %u\n", gfe_cpu_tier(be), ctx->threads);
    for (size_t i = 0; next == argc && i < GFE_COUNT(table); i++)
        GFE_TRY(run_case(be, table[i]));
    for (; next < argc; next++)
        GFE_TRY(run_case(be, argv[next]));
done:
    if (status != GFE_OK)
        (void)fprintf(stderr, "bench_kernels: %s\n", gfe_context_error(ctx));
    gfe_cpu_close(be);
    gfe_context_free(ctx);
    return status != GFE_OK;
}
