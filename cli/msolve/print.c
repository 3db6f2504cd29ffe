/* Results as msolve prints them: polynomials byte for byte, and solutions in its layout. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "msolve/request.h"

static void print_header(request *asked, const gfe_ideal *basis, uint64_t eliminated) {
    output *out = &asked->out;
    print(out, "#%s data\n#---\n#field characteristic: %" PRIu64 "\n#variable order:       ",
          asked->basis == LEADING_IDEAL ? "Leading ideal" : "Reduced Groebner basis",
          gfe_field_characteristic(gfe_ideal_field(basis)));
    for (size_t v = 0; v < gfe_ideal_variable_count(basis); v++)
        print(out, "%s%s", v ? ", " : "", gfe_ideal_variable(basis, v));
    print(out, "\n#monomial order:       ");
    if (eliminated == 1)
        print(out, "eliminating first variable, blocks: ");
    if (eliminated > 1)
        print(out, "eliminating first %" PRIu64 " variables, blocks: ", eliminated);
    const size_t size = gfe_ideal_size(basis);
    print(out, "graded reverse lexicographical\n#length of basis:      %zu element%s\n#---\n", size,
          size == 1 ? "" : "s sorted by increasing leading monomials");
}

static void print_monomial(output *out, const gfe_ideal *ring, const uint32_t *exponents) {
    const char *before = "";
    for (size_t v = 0; v < gfe_ideal_variable_count(ring); v++) {
        if (!exponents[v])
            continue;
        print(out, "%s%s", before, gfe_ideal_variable(ring, v));
        if (exponents[v] > 1 || !is_rational(ring))
            print(out, "^%" PRIu32, exponents[v]);
        before = "*";
    }
    print(out, "%s", *before ? "" : "1");
}

static gfe_status print_leading(request *asked, const gfe_ideal *basis) {
    uint32_t *exponents = calloc(gfe_ideal_variable_count(basis) + 1, sizeof *exponents);
    if (!exponents)
        return decline(asked, GFE_ERROR_LIMIT, "out of memory");
    print(&asked->out, "[%s", gfe_ideal_size(basis) ? "" : "0");
    for (size_t i = 0; i < gfe_ideal_size(basis); i++) {
        print(&asked->out, "%s", !i ? "" : is_rational(basis) ? ", \n" : ",\n");
        (void)gfe_ideal_term(basis, exponents, i, 0);
        print_monomial(&asked->out, basis, exponents);
    }
    print(&asked->out, "]:\n");
    free(exponents);
    return GFE_OK;
}

typedef struct list_filter {
    output *out;
    bool pads, in_list;
    char last;
} list_filter;

/* A gfe_sink that drops the library's header, up to the line that starts with "[". Over the
 * rationals, msolve has a blank after the comma that ends a line. */
static bool write_list(void *user, const char *bytes, size_t size) {
    list_filter *filter = user;
    for (const char *end = bytes + size, *next = NULL; bytes < end; bytes = next) {
        /* A piece is a line's end, or the text before one. */
        next = *bytes == '\n' ? bytes + 1 : memchr(bytes, '\n', (size_t)(end - bytes));
        next = next ? next : end;
        filter->in_list |= filter->last == '\n' && *bytes == '[';
        if (filter->in_list && filter->pads && filter->last == ',' && *bytes == '\n')
            write_output(filter->out, " ", 1);
        if (filter->in_list && !write_output(filter->out, bytes, (size_t)(next - bytes)))
            return false;
        filter->last = next[-1];
    }
    return true;
}

gfe_status print_list(request *asked, const gfe_ideal *ideal) {
    list_filter filter = {.out = &asked->out, .pads = is_rational(ideal)};
    return gfe_ideal_write(asked->ctx, write_list, &filter, ideal, GFE_FORMAT_MSOLVE);
}

gfe_status print_basis(request *asked, const gfe_ideal *basis, uint64_t eliminated) {
    print_header(asked, basis, eliminated);
    return asked->basis == LEADING_IDEAL ? print_leading(asked, basis) : print_list(asked, basis);
}

/* A gfe_sink. The library's JSON, less its quotes, is msolve's list of boxes. */
static bool write_unquoted(void *user, const char *bytes, size_t size) {
    for (const char *quote; (quote = memchr(bytes, '"', size)); bytes = quote + 1) {
        write_output(user, bytes, (size_t)(quote - bytes));
        size -= (size_t)(quote + 1 - bytes);
    }
    return write_output(user, bytes, size);
}

gfe_status print_real_solutions(request *asked, const gfe_solutions *solutions) {
    if (!gfe_solutions_complex_count(solutions, false)) {
        print(&asked->out, "[-1]:\n");
        return GFE_OK;
    }
    print(&asked->out, "[0, [1,\n");
    CHECK(gfe_real_solutions_write(asked->ctx, write_unquoted, &asked->out, solutions,
                                   GFE_FORMAT_JSON));
    print(&asked->out, "\n]]:\n");
    return GFE_OK;
}
