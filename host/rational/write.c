#include "host/rational/write.h"

#include <string.h>

#include "host/memory.h"

void gfe_write_magnitude(gfe_writer *writer, mpz_srcptr value) {
    if (mpz_size(value) <= 1) {
        gfe_write_number(writer, mpz_getlimbn(value, 0));
        return;
    }
    mpz_t size;
    mpz_roinit_n(size, mpz_limbs_read(value), (mp_size_t)mpz_size(value));
    const size_t room = mpz_sizeinbase(size, 10) + 2;
    if (room <= GFE_WRITER_BUFFER) {
        const char *digits = mpz_get_str(gfe_writer_room(writer, room), 10, size);
        gfe_writer_commit(writer, digits + strlen(digits));
        return;
    }
    char *digits = NULL;
    if (writer->status == GFE_OK)
        writer->status = gfe_require_limbs(writer->ctx, mpz_size(size));
    if (writer->status == GFE_OK)
        writer->status = GFE_NEW(writer->ctx, digits, room);
    if (digits)
        gfe_write(writer, mpz_get_str(digits, 10, size));
    gfe_free(digits);
}

void gfe_write_rational(gfe_writer *writer, mpq_srcptr value) {
    if (mpq_sgn(value) < 0)
        gfe_write_char(writer, '-');
    gfe_write_magnitude(writer, mpq_numref(value));
    if (mpz_cmp_ui(mpq_denref(value), 1)) {
        gfe_write_char(writer, '/');
        gfe_write_magnitude(writer, mpq_denref(value));
    }
}
