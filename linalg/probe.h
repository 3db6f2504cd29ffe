/* Random vectors, and their products with rows of a matrix, for checking results. The arithmetic
 * is plain host code that shares nothing with the kernels whose results it checks. */
#ifndef GFE_LINALG_PROBE_H
#define GFE_LINALG_PROBE_H

#include "host/cursor.h"

GFE_BEGIN

enum {
    GFE_MAX_PROBES = 64
};

/* `count` vectors, the least number t with q^t >= 2^64. A linear form that is not zero vanishes on
 * all of them with probability q^-t if they are random. */
typedef struct gfe_probes {
    gfe_field field;
    size_t count, length;
    /* `width` words hold one coordinate of all the vectors: as bits over GF(2), as digits in base p
     * over an extension of odd characteristic, and otherwise as elements. */
    uint64_t *words;
    size_t width;
    uint64_t *sums; /* workspace */
} gfe_probes;

size_t gfe_probe_count(const gfe_field *field);

/* The first `random` coordinates are uniform, and the others zero. */
gfe_status gfe_probes_init(gfe_context *ctx, gfe_probes *probes, const gfe_field *field,
                           size_t length, size_t random);
void gfe_probes_clear(gfe_probes *probes);

/* `values` holds an element for each vector. */
void gfe_probes_set(gfe_probes *probes, size_t coordinate, const uint64_t *values);
void gfe_probes_get(const gfe_probes *probes, uint64_t *values, size_t coordinate);
/* The products with a row, whose column c is coordinate names[c], or c if `names` is NULL. */
void gfe_probes_dot(gfe_probes *probes, uint64_t *values, gfe_cursor row, const uint32_t *names);

GFE_END

#endif
