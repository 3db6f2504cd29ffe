/* Large products by cuBLAS, on planes of signed bytes.
 *
 *   field                      planes            8-bit products
 *   p < 2^8, p < 2^16          1 or 2 limbs      1 or 4
 *   larger primes              6 to 19 residues  as many
 *   F_(p^k) with p < 2^8       k digits          k^2
 */
#include "device/gpu/state.h"

enum {
    LARGEST_EDGE = 4096,
    LARGEST_DEPTH = 16384,
    /* No sum gathers more products of bytes than this, so it stays within 2^30. */
    MOST_TERMS = 65536
};

/* Pairwise coprime. Their product passes 2^147, and twice the largest sum is 2^(1 + 14 + 126). */
static const uint32_t moduli[GFE_GPU_MODULI] = {256, 255, 253, 251, 247, 241, 239, 233, 229, 227,
                                                223, 217, 211, 199, 197, 193, 191, 181, 179};

/* The product of the first `count` moduli but one, mod m. */
static uint64_t cofactor(size_t count, size_t without, uint64_t m) {
    gfe_u128 product = 1;
    for (size_t i = 0; i < count; i++)
        product = i == without ? product : product * moduli[i] % m;
    return (uint64_t)product;
}

static gfe_gpu_modulus describe_modulus(size_t count, size_t index, uint64_t p) {
    const uint32_t m = moduli[index];
    gfe_gpu_modulus modulus = {.m = m,
                               .reciprocal = (uint32_t)((UINT64_C(1) << 32) / m),
                               .bias = (uint32_t)gfe_round_up(1 << 30, m),
                               .weight = cofactor(count, index, p)};
    const uint64_t others = cofactor(count, index, m);
    uint64_t inverse = 1;
    while (inverse * others % m != 1)
        inverse++;
    for (uint64_t byte = 0, power = 1; byte < 8; byte++, power = power * 256 % m) {
        modulus.powers[0] |= power << (8 * byte);
        modulus.powers[1] |= (power * inverse % m) << (8 * byte);
    }
    return modulus;
}

static gfe_gpu_planes choose_planes(const gfe_gpu *gpu, size_t depth) {
    const gfe_gpu_field *field = &gpu->frame.field;
    if (field->degree > 1 || field->bits <= 16) {
        const uint32_t count = field->degree > 1 ? field->degree : (uint32_t)gfe_gpu_limbs(gpu);
        return (gfe_gpu_planes){.inputs = count, .outputs = 2 * count - 1};
    }
    /* The moduli's product must be twice any sum; the margin in the join absorbs the rounding. */
    uint32_t count = 0;
    double missing = 2 * (double)depth * (double)field->p * (double)field->p;
    while (missing > 1)
        missing /= moduli[count++];
    gfe_gpu_planes planes = {.inputs = count, .outputs = count, .moduli = count};
    planes.wrap = (field->p - cofactor(count, count, field->p)) % field->p;
    for (size_t i = 0; i < count; i++)
        planes.residues[i] = describe_modulus(count, i, field->p);
    return planes;
}

bool gfe_gpu_suits_blas(const gfe_gpu *gpu, size_t rows, size_t cols, size_t depth) {
    const gfe_gpu_field *field = &gpu->frame.field;
    if (field->degree > 1 && field->p > 256)
        return false;
    /* An extension has no fused kernel to compete with. */
    const double edge = (double)gpu->blas_edge / (field->degree > 1 ? 4 : 1);
    return 2 * (double)gfe_min(gfe_min(rows, cols), depth) >= edge &&
           (double)rows * (double)cols * (double)depth >= 4 * edge * edge * edge;
}

/* The size of a tile, and its planes. */
typedef struct workspace {
    gfe_gpu_planes planes;
    size_t rows, cols, depth;
    int8_t *a, *b;
    int32_t *sums;
} workspace;

static size_t padded(size_t count) {
    return gfe_round_up(count, GFE_GPU_PLANE_PADDING);
}

/* The length of equal parts, none longer than about `most`. */
static size_t even_part(size_t count, size_t most) {
    return padded(gfe_ceil_div(count, gfe_ceil_div(count, most)));
}

static size_t workspace_bytes(const workspace *work) {
    return work->planes.inputs * (work->rows + work->cols) * work->depth +
           work->planes.outputs * work->rows * work->cols * sizeof(int32_t);
}

static bool fit_workspace(const gfe_gpu *gpu, workspace *work, gfe_gpu_product product) {
    const size_t digits = gpu->frame.field.degree;
    size_t deepest =
        gfe_min(LARGEST_DEPTH, MOST_TERMS / digits / GFE_GPU_PLANE_PADDING * GFE_GPU_PLANE_PADDING);
    for (size_t edge = LARGEST_EDGE; edge >= gfe_max(gpu->blas_edge / 2, GFE_GPU_PLANE_PADDING);
         edge /= 2, deepest = gfe_min(deepest, 4 * edge)) {
        work->rows = even_part(product.c.rows, edge);
        work->cols = even_part(product.c.cols, edge);
        work->depth = even_part(product.b.rows, deepest);
        work->planes = choose_planes(gpu, gfe_min(work->depth, product.b.rows));
        if (workspace_bytes(work) <= gfe_gpu_room(gpu))
            return true;
    }
    return false;
}

static void split(gfe_gpu *gpu, const workspace *work, gfe_gpu_split job) {
    job.planes = work->planes;
    job.lines = (uint32_t)padded(job.by_columns ? job.src.cols : job.src.rows);
    job.depth = (uint32_t)padded(job.by_columns ? job.src.rows : job.src.cols);
    const size_t plane = (size_t)job.lines * job.depth;
    gfe_gpu_launch(gpu, GFE_GPU_SPLIT, plane / 4, &job);
    gfe_gpu_count(gpu, GFE_COUNT_SCALAR, plane * job.planes.inputs / 2);
    gfe_gpu_count(gpu, GFE_COUNT_TRAFFIC,
                  8 * gfe_gpu_words(gpu, job.src) + plane * job.planes.inputs);
}

/* Residues multiply plane by plane. Limbs and digits multiply as polynomials. */
static void multiply_planes(gfe_gpu *gpu, const workspace *work, size_t rows, size_t cols,
                            size_t depth) {
    const size_t count = work->planes.inputs;
    const bool residues = work->planes.moduli != 0;
    for (size_t i = 0; i < count; i++)
        for (size_t j = residues ? i : 0; j < (residues ? i + 1 : count); j++) {
            const gfe_gemm gemm = {.sums = work->sums + (residues ? i : i + j) * rows * cols,
                                   .a = work->a + i * rows * depth,
                                   .b = work->b + j * cols * depth,
                                   .rows = (int)rows,
                                   .cols = (int)cols,
                                   .depth = (int)depth,
                                   .accumulate = !residues && i > 0 && j + 1 < count};
            GFE_GPU_CALL(gpu, gemm, &gemm);
            gfe_gpu_count(gpu, GFE_COUNT_LAUNCHES, 1);
            gfe_gpu_count(gpu, GFE_COUNT_BLAS_INT8, rows * cols * depth);
            gfe_gpu_count(gpu, GFE_COUNT_TRAFFIC,
                          (rows + cols) * depth + rows * cols * (gemm.accumulate ? 8 : 4));
        }
}

/* A band of rows of c, against the planes of b. */
static void multiply_band(gfe_gpu *gpu, const workspace *work, gfe_gpu_product product) {
    split(gpu, work,
          (gfe_gpu_split){.src = product.a,
                          .by_columns = product.transposed,
                          .scaled = true,
                          .dst = (uint32_t *)work->a});
    const gfe_gpu_join join = {.planes = work->planes,
                               .dst = product.c,
                               .subtract = product.subtract,
                               .rows = (uint32_t)padded(product.c.rows),
                               .cols = (uint32_t)padded(product.c.cols),
                               .sums = work->sums};
    multiply_planes(gpu, work, join.rows, join.cols, padded(product.b.rows));
    gfe_gpu_launch(gpu, GFE_GPU_JOIN, gfe_gpu_words(gpu, product.c), &join);
    const size_t sums = (size_t)join.rows * join.cols * work->planes.outputs;
    gfe_gpu_count(gpu, GFE_COUNT_SCALAR, sums);
    gfe_gpu_count(gpu, GFE_COUNT_TRAFFIC, 4 * sums + 16 * gfe_gpu_words(gpu, product.c));
}

static gfe_gpu_matrix left_part(gfe_gpu_product product, const workspace *work, size_t row,
                                size_t inner) {
    if (product.transposed)
        return gfe_gpu_cols(gfe_gpu_rows(product.a, inner, work->depth), row, work->rows);
    return gfe_gpu_cols(gfe_gpu_rows(product.a, row, work->rows), inner, work->depth);
}

bool gfe_gpu_blas_product(gfe_gpu *gpu, gfe_gpu_product product) {
    workspace work;
    if (!fit_workspace(gpu, &work, product))
        return false;
    work.a = gfe_gpu_borrow(gpu, workspace_bytes(&work));
    if (!work.a)
        return true; /* the card has failed */
    work.b = work.a + work.planes.inputs * work.rows * work.depth;
    work.sums = (int32_t *)(work.b + work.planes.inputs * work.cols * work.depth);
    gfe_gpu_product band = product;
    for (size_t inner = 0; inner < product.b.rows; inner += work.depth)
        for (size_t col = 0; col < product.c.cols; col += work.cols) {
            band.b = gfe_gpu_cols(gfe_gpu_rows(product.b, inner, work.depth), col, work.cols);
            split(gpu, &work,
                  (gfe_gpu_split){.src = band.b, .by_columns = true, .dst = (uint32_t *)work.b});
            for (size_t row = 0; row < product.c.rows; row += work.rows) {
                band.a = left_part(product, &work, row, inner);
                band.c = gfe_gpu_cols(gfe_gpu_rows(product.c, row, work.rows), col, work.cols);
                multiply_band(gpu, &work, band);
            }
        }
    gfe_gpu_give_back(gpu, work.a, workspace_bytes(&work));
    return true;
}
