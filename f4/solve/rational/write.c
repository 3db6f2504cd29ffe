/* The real solutions, as decimals or as exact boxes. */
#include "host/rational/write.h"

#include "f4/solve/solutions.h"
#include "host/rational/integers.h"

static void write_bounds(gfe_writer *writer, mpq_srcptr centre, size_t bits) {
    mpq_t radius;
    mpq_t bound;
    mpq_inits(radius, bound, NULL);
    if (bits != GFE_EXACT_BOX) {
        mpq_set_ui(radius, 1, 1);
        mpq_div_2exp(radius, radius, bits + 1);
    }
    gfe_write(writer, "[\"");
    mpq_sub(bound, centre, radius);
    gfe_write_rational(writer, bound);
    gfe_write(writer, "\", \"");
    mpq_add(bound, centre, radius);
    gfe_write_rational(writer, bound);
    gfe_write(writer, "\"]");
    mpq_clears(radius, bound, NULL);
}

/* The last place is worth at least the box's width, so that half of each makes at most one unit. */
static void write_decimal(gfe_writer *writer, mpq_srcptr centre, size_t bits) {
    const size_t places = gfe_max(bits * 30102 / 100000, 1);
    mpz_t unit;
    mpz_t whole;
    mpz_t fraction;
    mpz_inits(unit, whole, fraction, NULL);
    mpz_ui_pow_ui(unit, 10, places);
    mpz_mul(whole, mpq_numref(centre), unit);
    mpz_abs(whole, whole);
    gfe_shift(whole, whole, 2 - gfe_bit_length(mpq_denref(centre)));
    mpz_cdiv_q_2exp(whole, whole, 1);
    gfe_write(writer, mpq_sgn(centre) < 0 && mpz_sgn(whole) ? "-" : "");
    mpz_tdiv_qr(whole, fraction, whole, unit);
    gfe_write_magnitude(writer, whole);
    gfe_write_char(writer, '.');
    /* GMP may count one digit too many. */
    size_t digits = mpz_sizeinbase(fraction, 10);
    mpz_ui_pow_ui(unit, 10, digits - 1);
    digits -= digits > 1 && mpz_cmp(fraction, unit) < 0;
    for (; digits < places; digits++)
        gfe_write_char(writer, '0');
    gfe_write_magnitude(writer, fraction);
    mpz_clears(unit, whole, fraction, NULL);
}

static void write_box(gfe_writer *writer, const gfe_solutions *solutions, gfe_box box, bool json) {
    for (size_t v = 0; v < solutions->variables; v++) {
        mpq_t centre;
        gfe_rationals_view(centre, &solutions->rationals, box.centre[v]);
        if (v)
            gfe_write(writer, json ? ", " : " ");
        if (json)
            write_bounds(writer, centre, box.bits);
        else if (box.bits == GFE_EXACT_BOX)
            gfe_write_rational(writer, centre);
        else
            write_decimal(writer, centre, box.bits);
    }
}

gfe_status gfe_real_solutions_write(gfe_context *ctx, gfe_sink *sink, void *user,
                                    const gfe_solutions *solutions, gfe_format format) {
    const bool json = format == GFE_FORMAT_JSON;
    if (!json && format != GFE_FORMAT_TEXT)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT, "real solutions are written as text or JSON");
    if (!solutions->boxes)
        return GFE_FAIL(ctx, GFE_ERROR_INPUT,
                        "real solutions are listed over the rationals, unless only counted");
    gfe_writer writer;
    GFE_CHECK(gfe_writer_open(ctx, &writer, sink, user));
    gfe_write(&writer, json ? "[" : "");
    for (size_t k = 0; k < solutions->real_count && writer.status == GFE_OK; k++) {
        gfe_write(&writer, !json ? "" : k ? ",\n[" : "[");
        write_box(&writer, solutions, solutions->boxes[k], json);
        gfe_write(&writer, json ? "]" : "\n");
    }
    gfe_write(&writer, json ? "]" : "");
    return gfe_writer_close(&writer);
}
