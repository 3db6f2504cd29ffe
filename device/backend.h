/* The table of kernels that a back end fills, and over which elimination is written once.
 * reference.c is the plain twin of every kernel.
 *
 * Contracts common to all kernels
 * - Views lie in the back end's memory, unless they are named `host`. Index arrays and results
 *   passed by pointer lie in host memory. None of the host's is used after the kernel returns.
 * - Any dimension may be 0. Elements are reduced, going in and coming out.
 * - An output shares no element with an input; both may be parts of one allocation.
 * - Kernels take effect in the order of their calls, perhaps late; then a failure may be returned
 *   by a later kernel, at the latest by the next one that gives the host a result. A failure leaves
 *   its message in the context.
 * - Without `host_memory`, results are confirmed only by a later download, which may be empty. So a
 *   job ends with one, even if all that it wants is a rank. */
#ifndef GFE_DEVICE_BACKEND_H
#define GFE_DEVICE_BACKEND_H

#include "device/program.h"

GFE_BEGIN

enum {
    GFE_MAX_STRIP = 256
};

typedef enum gfe_product_mode {
    GFE_PRODUCT_SET,
    GFE_PRODUCT_ADD,
    GFE_PRODUCT_SUB
} gfe_product_mode;

/* The pivots of a narrow strip of columns. */
typedef struct gfe_strip {
    uint32_t rank;
    uint32_t cols[GFE_MAX_STRIP]; /* the column rank profile, increasing */
    uint32_t rows[GFE_MAX_STRIP]; /* any rows for which S = strip(rows, cols) is invertible */
    uint64_t det;                 /* of S, with its rows in the order of `rows`; 1 for rank 0 */
} gfe_strip;

typedef struct gfe_backend gfe_backend;

/* How a back end likes its work cut, for one field. */
typedef struct gfe_tuning {
    /* Columns for find_pivots: at most GFE_MAX_STRIP, and over GF(2) a multiple of 64. */
    size_t strip;
    /* A sweep of fewer lanes takes about as long; panels grow by multiples of it. */
    size_t lanes;
    size_t ordered_lanes; /* unless 0, the same for an ordered program */
} gfe_tuning;

typedef struct gfe_kernels {
    gfe_tuning (*tuning)(gfe_backend *be, const gfe_field *field);

    /* A zero matrix. On failure the view is all zeros, which `release` accepts. */
    gfe_status (*alloc)(gfe_backend *be, const gfe_field *field, gfe_view *view, size_t rows,
                        size_t cols);
    void (*release)(gfe_backend *be, gfe_view view);
    /* The bytes that `alloc` could still give. */
    size_t (*available)(gfe_backend *be);

    /* Copies between views of one shape. */
    gfe_status (*upload)(gfe_backend *be, const gfe_field *field, gfe_view dst, gfe_view host);
    gfe_status (*download)(gfe_backend *be, const gfe_field *field, gfe_view host, gfe_view src);
    gfe_status (*copy)(gfe_backend *be, const gfe_field *field, gfe_view dst, gfe_view src);

    gfe_status (*clear)(gfe_backend *be, const gfe_field *field, gfe_view dst);
    /* dst(i, i) = 1; the other entries stay. */
    gfe_status (*set_diagonal)(gfe_backend *be, const gfe_field *field, gfe_view dst);
    /* dst(i, j) = gfe_random_element(gfe_random_word(seed, i * cols + j)). Over GF(2), word w of
     * row i is gfe_random_word(seed, i * ceil(cols / 64) + w). */
    gfe_status (*set_random)(gfe_backend *be, const gfe_field *field, gfe_view dst, uint64_t seed);
    gfe_status (*is_zero)(gfe_backend *be, const gfe_field *field, bool *zero, gfe_view src);

    /* dst(j, i) = src(i, j) */
    gfe_status (*transpose)(gfe_backend *be, const gfe_field *field, gfe_view dst, gfe_view src);
    /* dst(i, j) = src(i, cols[j]). Most lists are a few long runs of consecutive columns. */
    gfe_status (*gather_cols)(gfe_backend *be, const gfe_field *field, gfe_view dst, gfe_view src,
                              const uint32_t *cols);
    /* For i = 0, 1, ..., count - 1 in turn, exchanges row i with row with[i] >= i. The count is at
     * most GFE_MAX_STRIP. */
    gfe_status (*swap_rows)(gfe_backend *be, const gfe_field *field, gfe_view dst,
                            const uint32_t *with, size_t count);

    /* c = a b, c += a b or c -= a b, for any inner dimension. */
    gfe_status (*product)(gfe_backend *be, const gfe_field *field, gfe_view c, gfe_view a,
                          gfe_view b, gfe_product_mode mode);

    /* Finds the pivots of a strip, of any height and at most tuning.strip wide, and writes the
     * inverse of S to the top left of `inverse`, a square of the strip's width whose other entries
     * may change. The strip stays. In most strips the first few rows give the full rank. */
    gfe_status (*find_pivots)(gfe_backend *be, const gfe_field *field, gfe_strip *pivots,
                              gfe_view inverse, gfe_view strip);

    /* Prepares a program, which outlives its handle, for any number of sweeps. The handle may be
     * NULL; after a failure it is. `unload` accepts NULL. */
    gfe_status (*load)(gfe_backend *be, const gfe_field *field, void **handle,
                       const gfe_program *program);
    void (*unload)(gfe_backend *be, void *handle);
    /* Runs the program on a panel. Afterwards only the slots past the active ones are defined. In
     * many panels most active slots stay zero. */
    gfe_status (*sweep)(gfe_backend *be, const gfe_field *field, gfe_view panel,
                        const gfe_program *program, void *handle);
} gfe_kernels;

/* The first member of each back end's own state. */
struct gfe_backend {
    const gfe_kernels *kernels;
    gfe_context *ctx;
    bool host_memory; /* its kernels accept any view of host memory, and `release` is gfe_free */
    bool needs_levels;
};

/* Calls a kernel that takes a field. */
#define GFE_RUN(be, kernel, ...) ((be)->kernels->kernel(be, __VA_ARGS__))

GFE_END

#endif
