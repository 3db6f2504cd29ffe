#include "host/io/system/printer.h"

#include <string.h>

#include "host/memory.h"
#include "host/rational/write.h"

enum {
    SHORT_TEXT = 64 /* a monomial up to this length is moved by one copy of fixed size */
};

gfe_status gfe_printer_init(gfe_context *ctx, gfe_printer *printer, const gfe_ideal *ideal,
                            const gfe_ideal *ring, bool as_msolve) {
    const bool rational = gfe_is_rational(&ideal->field);
    const bool spelled_out = as_msolve && !rational;
    *printer = (gfe_printer){.ideal = ideal,
                             .ring = ring,
                             .spelled_out = spelled_out,
                             .integral = as_msolve && rational && ideal->is_basis};
    gfe_generator_name(printer->generator, ring);
    GFE_CHECK(GFE_NEW(ctx, printer->offsets, ideal->monomial_count + 1));
    size_t used = 0;
    for (uint32_t monomial = 0; monomial < ideal->monomial_count; monomial++) {
        printer->offsets[monomial] = used;
        size_t count = 0;
        const gfe_power *powers = gfe_ideal_powers(ideal, &count, monomial);
        for (size_t i = 0; i < count; i++) {
            const char *name = gfe_ideal_variable(ring, powers[i].variable);
            GFE_CHECK(GFE_RESERVE(ctx, printer->texts, used + strlen(name) + 2 + GFE_NUMBER_ROOM));
            printer->texts[used] = '*';
            char *out = stpcpy(printer->texts + used + 1, name);
            if (spelled_out || powers[i].exponent > 1) {
                *out = '^';
                out = gfe_format_number(out + 1, powers[i].exponent);
            }
            used = (size_t)(out - printer->texts);
        }
    }
    printer->offsets[ideal->monomial_count] = used;
    GFE_CHECK(GFE_RESERVE(ctx, printer->texts, used + SHORT_TEXT));
    memset(printer->texts + used, 0, SHORT_TEXT);
    return GFE_OK;
}

void gfe_printer_clear(gfe_printer *printer) {
    gfe_free(printer->offsets);
    gfe_free(printer->texts);
    *printer = (gfe_printer){0};
}

static void print_term(gfe_writer *writer, const gfe_printer *printer, size_t term, bool is_first) {
    const gfe_field *field = &printer->ideal->field;
    const size_t *offset = printer->offsets + printer->ideal->monomials[term];
    const char *text = printer->texts + offset[0];
    size_t length = offset[1] - offset[0];
    const uint64_t coefficient = printer->ideal->coefficients[term];
    if (coefficient >= field->p) {
        gfe_write(writer, is_first ? "(" : "+(");
        gfe_write_element(writer, field, printer->generator, coefficient);
        gfe_write_char(writer, ')');
        gfe_write_bytes(writer, text, length);
        return;
    }
    /* The sign is as good as random, so nothing branches on it. */
    const bool negative = !printer->spelled_out & (coefficient > field->p / 2);
    const uint64_t size = coefficient + (-(uint64_t)negative & (field->p - 2 * coefficient));
    char *out = gfe_writer_room(writer, 1 + GFE_NUMBER_ROOM + SHORT_TEXT);
    *out = "+-"[negative];
    out += negative | !is_first;
    if (size == 1 && length && !printer->spelled_out) {
        text++;
        length--;
    } else {
        out = gfe_format_number(out, size);
    }
    if (length <= SHORT_TEXT) {
        memcpy(out, text, SHORT_TEXT);
        gfe_writer_commit(writer, out + length);
    } else {
        gfe_writer_commit(writer, out);
        gfe_write_bytes(writer, text, length);
    }
}

static void print_fraction(gfe_writer *writer, const gfe_printer *printer, size_t term,
                           mpq_srcptr value, bool is_first) {
    const size_t *offset = printer->offsets + printer->ideal->monomials[term];
    const size_t length = offset[1] - offset[0];
    const bool is_implied =
        length && mpz_cmpabs_ui(mpq_numref(value), 1) == 0 && mpz_cmp_ui(mpq_denref(value), 1) == 0;
    if (mpq_sgn(value) > 0 && !is_first)
        gfe_write_char(writer, '+');
    if (!is_implied)
        gfe_write_rational(writer, value);
    else if (mpq_sgn(value) < 0)
        gfe_write_char(writer, '-');
    gfe_write_bytes(writer, printer->texts + offset[0] + is_implied, length - is_implied);
}

static void print_fractions(gfe_writer *writer, const gfe_printer *printer, size_t polynomial) {
    const gfe_ideal *ideal = printer->ideal;
    const size_t first = ideal->term_offsets[polynomial];
    const size_t end = ideal->term_offsets[polynomial + 1];
    mpq_t view;
    mpq_t scaled;
    mpz_t common;
    mpq_init(scaled);
    mpz_init(common);
    if (printer->integral && writer->status == GFE_OK)
        writer->status = gfe_common_denominator(writer->ctx, common, ideal, polynomial);
    for (size_t term = first; term < end && writer->status == GFE_OK; term++) {
        gfe_rationals_view(view, &ideal->rationals, ideal->coefficients[term]);
        if (printer->integral) {
            mpz_divexact(mpq_numref(scaled), common, mpq_denref(view));
            mpz_mul(mpq_numref(scaled), mpq_numref(scaled), mpq_numref(view));
        }
        print_fraction(writer, printer, term, printer->integral ? scaled : view, term == first);
    }
    mpz_clear(common);
    mpq_clear(scaled);
}

void gfe_print_terms(gfe_writer *writer, const gfe_printer *printer, size_t polynomial, size_t from,
                     size_t end) {
    const size_t first = printer->ideal->term_offsets[polynomial];
    if (first == printer->ideal->term_offsets[polynomial + 1])
        gfe_write_char(writer, '0');
    for (size_t term = from; term < end && writer->status == GFE_OK; term++)
        print_term(writer, printer, term, term == first);
}

void gfe_print_polynomial(gfe_writer *writer, const gfe_printer *printer, size_t polynomial) {
    const size_t first = printer->ideal->term_offsets[polynomial];
    const size_t end = printer->ideal->term_offsets[polynomial + 1];
    if (first != end && gfe_is_rational(&printer->ideal->field))
        print_fractions(writer, printer, polynomial);
    else
        gfe_print_terms(writer, printer, polynomial, first, end);
}
