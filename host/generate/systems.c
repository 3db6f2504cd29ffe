/* Polynomial systems. No monomial is written twice in a polynomial, which msolve needs. */
#include "host/generate/families.h"
#include "host/ideal/ideal.h"

typedef enum naming {
    NUMBERED, /* x1, x2, ... */
    LETTERS,  /* x, y, z, w */
    MATRICES  /* x11, x12, ..., y11, y12, ... */
} naming;

typedef struct script {
    gfe_member *member;
    naming naming;
    bool has_polynomial, has_term, has_factor;
} script;

static void write_variable(const script *text, uint64_t variable) {
    gfe_writer *out = &text->member->out;
    const uint64_t n = text->member->numbers[0];
    if (text->naming == LETTERS) {
        gfe_write_char(out, "xyzw"[variable % 4]);
    } else if (text->naming == MATRICES) {
        gfe_write_char(out, variable < n * n ? 'x' : 'y');
        gfe_write_number(out, variable / n % n + 1);
        gfe_write(out, n > 9 ? "_" : "");
        gfe_write_number(out, variable % n + 1);
    } else {
        gfe_write_char(out, 'x');
        gfe_write_number(out, variable + 1);
    }
}

static script begin_system(gfe_member *member, naming names, uint64_t variables) {
    const script text = {.member = member, .naming = names};
    for (uint64_t i = 0; i < variables; i++) {
        write_variable(&text, i);
        gfe_write_char(&member->out, i + 1 < variables ? ',' : '\n');
    }
    gfe_write_number(&member->out, member->field.p);
    gfe_write_char(&member->out, '\n');
    return text;
}

/* False for a coefficient that vanishes, whose term is left out. */
static bool begin_term(script *text, int64_t coefficient, bool is_constant) {
    gfe_writer *out = &text->member->out;
    const uint64_t size = (uint64_t)(coefficient < 0 ? -coefficient : coefficient);
    if ((text->member->field.p ? size % text->member->field.p : size) == 0)
        return false;
    gfe_write(out, text->has_polynomial && !text->has_term ? ",\n" : "");
    if (coefficient < 0 || text->has_term)
        gfe_write_char(out, coefficient < 0 ? '-' : '+');
    text->has_term = true;
    text->has_factor = size != 1 || is_constant;
    if (text->has_factor)
        gfe_write_number(out, size);
    return true;
}

static void factor(script *text, uint64_t variable, uint64_t exponent) {
    gfe_writer *out = &text->member->out;
    gfe_write(out, text->has_factor ? "*" : "");
    text->has_factor = true;
    write_variable(text, variable);
    if (exponent > 1) {
        gfe_write_char(out, '^');
        gfe_write_number(out, exponent);
    }
}

static void power_term(script *text, int64_t coefficient, uint64_t variable, uint64_t exponent) {
    if (begin_term(text, coefficient, false))
        factor(text, variable, exponent);
}

static void product_term(script *text, int64_t coefficient, uint64_t first, uint64_t second) {
    if (!begin_term(text, coefficient, false))
        return;
    factor(text, gfe_min(first, second), first == second ? 2 : 1);
    if (first != second)
        factor(text, gfe_max(first, second), 1);
}

static void end_polynomial(script *text, int64_t constant) {
    if (!begin_term(text, constant, true) && !text->has_term)
        gfe_write(&text->member->out, text->has_polynomial ? ",\n0" : "0");
    text->has_polynomial = true;
    text->has_term = false;
}

static gfe_status end_system(const script *text) {
    gfe_write_char(&text->member->out, '\n');
    return GFE_OK;
}

static void field_equations(script *text, uint64_t variables, uint64_t q) {
    for (uint64_t i = 0; i < variables; i++) {
        power_term(text, 1, i, q);
        power_term(text, -1, i, 1);
        end_polynomial(text, 0);
    }
}

gfe_status gfe_write_cyclic(gfe_member *member) {
    const uint64_t n = member->numbers[0];
    script text = begin_system(member, NUMBERED, n);
    for (uint64_t degree = 1; degree <= n; degree++) {
        for (uint64_t start = 0; start < (degree < n ? n : 1) && gfe_is_writing(member); start++) {
            begin_term(&text, 1, false);
            for (uint64_t i = n; i < start + degree; i++)
                factor(&text, i - n, 1);
            for (uint64_t i = start; i < gfe_min(start + degree, n); i++)
                factor(&text, i, 1);
        }
        end_polynomial(&text, degree < n ? 0 : -1);
    }
    return end_system(&text);
}

/* With u(-i) = u(i): the sum of all u(i) is 1, and that of all u(i) u(m - i) is u(m). */
gfe_status gfe_write_katsura(gfe_member *member) {
    const uint64_t n = member->numbers[0];
    script text = begin_system(member, NUMBERED, n);
    for (uint64_t i = 0; i < n; i++)
        power_term(&text, i ? 2 : 1, i, 1);
    end_polynomial(&text, -1);
    for (uint64_t m = 0; m + 1 < n && gfe_is_writing(member); m++) {
        for (uint64_t i = (m + 1) / 2; i < n; i++)
            product_term(&text, 2 * i == m ? 1 : 2, i, i > m ? i - m : m - i);
        power_term(&text, -1, m, 1);
        end_polynomial(&text, 0);
    }
    return end_system(&text);
}

gfe_status gfe_write_eco(gfe_member *member) {
    const uint64_t last = member->numbers[0] - 1;
    script text = begin_system(member, NUMBERED, last + 1);
    for (uint64_t gap = 1; gap <= last && gfe_is_writing(member); gap++) {
        product_term(&text, 1, gap - 1, last);
        for (uint64_t i = 0; i + gap < last; i++) {
            product_term(&text, 1, i, i + gap);
            factor(&text, last, 1);
        }
        end_polynomial(&text, -(int64_t)gap);
    }
    for (uint64_t i = 0; i < last; i++)
        power_term(&text, 1, i, 1);
    end_polynomial(&text, 1);
    return end_system(&text);
}

gfe_status gfe_write_noon(gfe_member *member) {
    const uint64_t n = member->numbers[0];
    script text = begin_system(member, NUMBERED, n);
    for (uint64_t i = 0; i < n && gfe_is_writing(member); i++) {
        for (uint64_t j = 0; j < n; j++) {
            if (j == i || !begin_term(&text, 10, false))
                continue;
            factor(&text, gfe_min(i, j), j < i ? 2 : 1);
            factor(&text, gfe_max(i, j), j < i ? 1 : 2);
        }
        power_term(&text, -11, i, 1);
        end_polynomial(&text, 10);
    }
    return end_system(&text);
}

gfe_status gfe_write_reimer(gfe_member *member) {
    const uint64_t n = member->numbers[0];
    script text = begin_system(member, NUMBERED, n);
    for (uint64_t degree = 2; degree <= n + 1 && gfe_is_writing(member); degree++) {
        for (uint64_t i = 0; i < n; i++)
            power_term(&text, i % 2 ? -2 : 2, i, degree);
        end_polynomial(&text, -1);
    }
    return end_system(&text);
}

gfe_status gfe_write_chain(gfe_member *member) {
    const uint64_t n = member->numbers[0];
    script text = begin_system(member, NUMBERED, n);
    for (uint64_t i = 1; i < n; i++) {
        power_term(&text, 1, i - 1, 1);
        power_term(&text, -1, i, 1);
        end_polynomial(&text, 0);
    }
    power_term(&text, 1, n - 1, 2);
    end_polynomial(&text, -2);
    return end_system(&text);
}

/* The first n words of the random stream are the planted zero, and the rest the coefficients. */
gfe_status gfe_write_mq(gfe_member *member) {
    const gfe_field *field = &member->field;
    const uint64_t n = member->numbers[0];
    const uint64_t seed = member->numbers[3];
    script text = begin_system(member, NUMBERED, n);
    uint64_t drawn = n;
    for (uint64_t row = 0; row < member->numbers[1] && gfe_is_writing(member); row++) {
        uint64_t value = 0;
        for (uint64_t i = 0; i < n && gfe_is_writing(member); i++) {
            uint64_t cofactor = gfe_random_element(field, gfe_random_word(seed, drawn++));
            power_term(&text, (int64_t)cofactor, i, 1);
            for (uint64_t j = i; j < n; j++) {
                const uint64_t c = gfe_random_element(field, gfe_random_word(seed, drawn++));
                const uint64_t xj = gfe_random_element(field, gfe_random_word(seed, j));
                product_term(&text, (int64_t)c, i, j);
                cofactor = gfe_add(field, cofactor, gfe_mul(field, c, xj));
            }
            const uint64_t xi = gfe_random_element(field, gfe_random_word(seed, i));
            value = gfe_add(field, value, gfe_mul(field, cofactor, xi));
        }
        end_polynomial(&text, (int64_t)gfe_neg(field, value));
    }
    if (field->p == 2)
        field_equations(&text, n, 2);
    return end_system(&text);
}

gfe_status gfe_write_sphere(gfe_member *member) {
    const uint64_t n = member->numbers[0];
    uint64_t q = 1;
    for (uint64_t k = 0; k < member->numbers[2]; k++) {
        if (member->field.p > GFE_MAX_EXPONENT / q)
            return GFE_FAIL(member->out.ctx, GFE_ERROR_LIMIT,
                            "P^K is an exponent, and past their limit of 2^31");
        q *= member->field.p;
    }
    script text = begin_system(member, n <= 4 ? LETTERS : NUMBERED, n);
    for (uint64_t i = 0; i < n; i++)
        power_term(&text, 1, i, 2);
    end_polynomial(&text, -1);
    field_equations(&text, n, q);
    return end_system(&text);
}

gfe_status gfe_write_commuting(gfe_member *member) {
    const uint64_t n = member->numbers[0];
    const uint64_t y = n * n;
    script text = begin_system(member, MATRICES, 2 * y);
    for (uint64_t entry = 0; entry < y && gfe_is_writing(member); entry++) {
        for (uint64_t k = 0; k < n; k++) {
            const uint64_t left = entry / n * n + k;
            const uint64_t right = k * n + entry % n;
            if (left == right)
                continue;
            product_term(&text, 1, left, y + right);
            product_term(&text, -1, y + left, right);
        }
        end_polynomial(&text, 0);
    }
    return end_system(&text);
}
