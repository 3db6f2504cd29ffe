/* Random vectors, and their products with rows of a matrix, for checking results. The arithmetic
 * is plain host code that shares nothing with the kernels whose results it checks. */
#ifndef GFE_LINALG_VERIFY_PROBE_H
#define GFE_LINALG_VERIFY_PROBE_H

#include "host/matrix/cursor.h"

GFE_BEGIN

enum {
    GFE_MAX_PROBES = 64
};

/* `count` vectors, the least number t with q^t >= 2^64. A linear form that is not zero vanishes on
 * all of them with probability q^-t if they are random. */
typedef struct gfe_probes {
    gfe_field field;
    size_t count, length;
    /* `width` words hold one coordinate of all the vectors: as packed elements in characteristic
     * 2, and otherwise as digits in base p. */
    uint64_t *words;
    size_t width;
    /* For dense rows over a prime below 2^8, a copy with a row for each vector: of bits over GF(2),
     * and otherwise of 16-bit integers. */
    gfe_view vectors;
    uint64_t *sums; /* workspace */
} gfe_probes;

size_t gfe_probe_count(const gfe_field *field);

/* The first `random` coordinates are uniform, and the others zero. */
gfe_status gfe_probes_init(gfe_context *ctx, gfe_probes *probes, const gfe_field *field,
                           size_t length, size_t random);
/* The given coordinates of other vectors. */
gfe_status gfe_probes_select(gfe_context *ctx, gfe_probes *selected, const gfe_probes *probes,
                             const uint32_t *coordinates, size_t length);
void gfe_probes_clear(gfe_probes *probes);

/* `values` holds an element for each vector. */
void gfe_probes_set(gfe_probes *probes, size_t coordinate, const uint64_t *values);
void gfe_probes_get(const gfe_probes *probes, uint64_t *values, size_t coordinate);
/* The products with a row. */
void gfe_probes_dot(gfe_probes *probes, uint64_t *values, gfe_cursor row);

GFE_END

#endif
