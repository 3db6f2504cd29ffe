/* What A. Aabrandt's dissertation conjectures of the circle's basis in lex. */
#include <inttypes.h>
#include <string.h>

#include "sweep.h"

static verdict verdict_of(bool holds) {
    return holds ? HOLDS : FAILS;
}

static void append_leading(sweep_row *row, const uint32_t *exponents) {
    const char *before = *row->leading ? " " : "";
    for (size_t v = 0; v < 2; v++) {
        const size_t used = strlen(row->leading);
        if (!exponents[v])
            continue;
        (void)snprintf(row->leading + used, sizeof row->leading - used,
                       exponents[v] > 1 ? "%s%c^%" PRIu32 : "%s%c", before, "xy"[v], exponents[v]);
        before = "*";
    }
}

void judge_basis(sweep_row *row, const gfe_ideal *basis) {
    const uint64_t q = row->time.q;
    const uint64_t p = row->time.p;
    bool in_prime_field = true;
    bool by_two = true;
    uint32_t lead[2];
    uint32_t term[2];
    for (size_t i = 0; i < gfe_ideal_size(basis); i++) {
        gfe_ideal_term(basis, lead, i, 0);
        append_leading(row, lead);
        for (size_t t = 0; t < gfe_ideal_terms(basis, i); t++) {
            in_prime_field &= gfe_ideal_term(basis, term, i, t) < p;
            by_two &= term[1] % 2 == lead[1] % 2;
        }
    }
    const size_t terms = gfe_ideal_terms(basis, 0);
    const uint64_t last = gfe_ideal_term(basis, term, 0, terms - 1);
    gfe_ideal_term(basis, lead, 0, 0);
    const uint64_t power = p == 2 ? q : (q + q % 4) / 2;
    row->verdicts[LEADING_POWER] = verdict_of(lead[0] == 0 && lead[1] == power);
    if (p == 2)
        return;
    row->vanishing = by_two ? lead[1] / 2 + 1 - terms : 0;
    row->verdicts[THREE_ELEMENTS] = verdict_of(gfe_ideal_size(basis) == 3);
    row->verdicts[PRIME_FIELD] = verdict_of(in_prime_field);
    row->verdicts[STEPS_OF_TWO] = verdict_of(by_two);
    row->verdicts[ENDS_IN_MINUS_Y] = verdict_of(last == p - 1 && term[0] == 0 && term[1] == 1);
}
