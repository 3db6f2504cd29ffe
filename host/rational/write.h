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

GFE_END

#endif
