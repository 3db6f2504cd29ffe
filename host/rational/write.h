/* Integers and fractions in decimal. */
#ifndef GFE_HOST_RATIONAL_WRITE_H
#define GFE_HOST_RATIONAL_WRITE_H

#include "host/io/writer.h"
#include "host/rational/pool.h"

GFE_BEGIN

/* Without its sign. */
void gfe_write_magnitude(gfe_writer *writer, mpz_srcptr value);
/* Such as 3 or -22/7. */
void gfe_write_rational(gfe_writer *writer, mpq_srcptr value);

/* An element of any field; over Q, a number of the pool. */
static inline void gfe_write_scalar(gfe_writer *writer, const gfe_field *field,
                                    const char *generator, const gfe_rationals *pool,
                                    uint64_t element) {
    mpq_t view;
    if (gfe_is_rational(field))
        gfe_write_rational(writer, gfe_rationals_view(view, pool, element));
    else
        gfe_write_element(writer, field, generator, element);
}

GFE_END

#endif
