/* Monagan, "Maximal quotient rational reconstruction" (2004): in Euclid's algorithm on the modulus
 * and the value, a small fraction is the remainder and the cofactor before a large quotient. */
#include "host/rational/crt.h"

enum {
    HEAD_BITS = 62,
    DECISIVE = 32 /* bits past the margin, at which the search for a larger quotient ends */
};

/* Two successive remainders, and their cofactors of the value. */
typedef struct euclid {
    mpz_t r[2], t[2], scratch;
} euclid;

static void transform(mpz_t pair[2], mpz_ptr scratch, const int64_t m[4]) {
    mpz_mul_si(scratch, pair[0], m[2]);
    mpz_mul_si(pair[0], pair[0], m[0]);
    (m[1] < 0 ? mpz_submul_ui : mpz_addmul_ui)(pair[0], pair[1],
                                               (uint64_t)(m[1] < 0 ? -m[1] : m[1]));
    (m[3] < 0 ? mpz_submul_ui : mpz_addmul_ui)(scratch, pair[1],
                                               (uint64_t)(m[3] < 0 ? -m[3] : m[3]));
    mpz_swap(pair[1], scratch);
}

/* Lehmer's steps: those that the leading words decide, while their quotients are below `large`. */
static bool take_small_steps(euclid *e, int64_t large) {
    const size_t bits = mpz_sizeinbase(e->r[0], 2);
    int64_t head[2];
    for (int i = 0; i < 2; i++) {
        mpz_tdiv_q_2exp(e->scratch, e->r[i], bits - gfe_min(bits, HEAD_BITS));
        head[i] = mpz_get_si(e->scratch);
    }
    int64_t m[4] = {1, 0, 0, 1};
    while (head[1] + m[2] > 0 && head[1] + m[3] > 0) {
        const int64_t q = (head[0] + m[0]) / (head[1] + m[2]);
        if (q >= large || q != (head[0] + m[1]) / (head[1] + m[3]))
            break;
        const int64_t next[3] = {m[0] - q * m[2], m[1] - q * m[3], head[0] - q * head[1]};
        m[0] = m[2], m[1] = m[3], head[0] = head[1];
        m[2] = next[0], m[3] = next[1], head[1] = next[2];
    }
    if (!m[1])
        return false;
    transform(e->r, e->scratch, m);
    transform(e->t, e->scratch, m);
    return true;
}

gfe_status gfe_find_fraction(gfe_context *ctx, bool *found, mpz_ptr n, mpz_ptr d, mpz_srcptr value,
                             mpz_srcptr modulus, unsigned margin) {
    gfe_status status = GFE_OK;
    euclid e;
    mpz_inits(e.r[0], e.r[1], e.t[0], e.t[1], e.scratch, NULL);
    mpz_set(e.r[0], modulus);
    mpz_mod(e.r[1], value, modulus);
    mpz_set_ui(e.t[1], 1);
    size_t best = mpz_sgn(e.r[1]) ? margin : SIZE_MAX; /* the bits of the largest quotient */
    mpz_set_ui(n, 0);
    mpz_set_ui(d, 1);
    while (mpz_sgn(e.r[1]) && mpz_sizeinbase(e.r[0], 2) > best && best < margin + DECISIVE) {
        GFE_TRY(ctx ? gfe_poll(ctx) : GFE_OK);
        if (take_small_steps(&e, INT64_C(1) << gfe_min(margin, HEAD_BITS)))
            continue;
        mpz_tdiv_qr(e.scratch, e.r[0], e.r[0], e.r[1]);
        if (mpz_sizeinbase(e.scratch, 2) > best) {
            best = mpz_sizeinbase(e.scratch, 2);
            mpz_mul_si(n, e.r[1], mpz_sgn(e.t[1]));
            mpz_abs(d, e.t[1]);
        }
        mpz_submul(e.t[0], e.scratch, e.t[1]);
        mpz_swap(e.r[0], e.r[1]);
        mpz_swap(e.t[0], e.t[1]);
    }
done:
    mpz_clears(e.r[0], e.r[1], e.t[0], e.t[1], e.scratch, NULL);
    *found = best > margin && status == GFE_OK;
    return status;
}

bool gfe_reconstruct(mpz_ptr n, mpz_ptr d, mpz_srcptr value, mpz_srcptr modulus, unsigned margin) {
    bool found = false;
    (void)gfe_find_fraction(NULL, &found, n, d, value, modulus, margin);
    return found;
}
