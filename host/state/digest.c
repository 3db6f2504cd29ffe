/* SHA-256, as in FIPS 180-4. */
#include "host/state/digest.h"

#include <stdlib.h>
#include <string.h>

#include "host/memory.h"

enum {
    BLOCK = 64
};

typedef struct hash {
    uint32_t state[8];
    uint64_t length;
    unsigned char block[BLOCK];
} hash;

static uint32_t rotate(uint32_t x, unsigned by) {
    return x >> by | x << (32 - by);
}

static void compress(hash *h) {
    static const uint32_t constants[64] = {
        0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4,
        0xab1c5ed5, 0xd807aa98, 0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe,
        0x9bdc06a7, 0xc19bf174, 0xe49b69c1, 0xefbe4786, 0x0fc19dc6, 0x240ca1cc, 0x2de92c6f,
        0x4a7484aa, 0x5cb0a9dc, 0x76f988da, 0x983e5152, 0xa831c66d, 0xb00327c8, 0xbf597fc7,
        0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967, 0x27b70a85, 0x2e1b2138, 0x4d2c6dfc,
        0x53380d13, 0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85, 0xa2bfe8a1, 0xa81a664b,
        0xc24b8b70, 0xc76c51a3, 0xd192e819, 0xd6990624, 0xf40e3585, 0x106aa070, 0x19a4c116,
        0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a, 0x5b9cca4f, 0x682e6ff3,
        0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7,
        0xc67178f2};
    uint32_t w[64] = {0};
    uint32_t v[8];
    for (size_t i = 0; i < BLOCK; i++)
        w[i / 4] = w[i / 4] << 8 | h->block[i];
    for (size_t i = 16; i < 64; i++)
        w[i] = w[i - 16] + (rotate(w[i - 15], 7) ^ rotate(w[i - 15], 18) ^ w[i - 15] >> 3) +
               w[i - 7] + (rotate(w[i - 2], 17) ^ rotate(w[i - 2], 19) ^ w[i - 2] >> 10);
    memcpy(v, h->state, sizeof v);
    for (size_t i = 0; i < 64; i++) {
        const uint32_t first = v[7] + (rotate(v[4], 6) ^ rotate(v[4], 11) ^ rotate(v[4], 25)) +
                               ((v[4] & v[5]) ^ (~v[4] & v[6])) + constants[i] + w[i];
        const uint32_t second = (rotate(v[0], 2) ^ rotate(v[0], 13) ^ rotate(v[0], 22)) +
                                ((v[0] & v[1]) ^ (v[0] & v[2]) ^ (v[1] & v[2]));
        const uint32_t next[8] = {first + second, v[0], v[1], v[2], v[3] + first, v[4], v[5], v[6]};
        memcpy(v, next, sizeof v);
    }
    for (size_t i = 0; i < 8; i++)
        h->state[i] += v[i];
}

static void add_byte(hash *h, uint64_t byte) {
    h->block[h->length++ % BLOCK] = (unsigned char)byte;
    if (h->length % BLOCK == 0)
        compress(h);
}

static bool add_bytes(void *user, const char *bytes, size_t size) {
    for (size_t i = 0; i < size; i++)
        add_byte(user, (unsigned char)bytes[i]);
    return true;
}

gfe_status gfe_digest(gfe_context *ctx, gfe_key *key, gfe_packer *pack, const void *user) {
    hash h = {.state = {0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c,
                        0x1f83d9ab, 0x5be0cd19}};
    GFE_CHECK(gfe_pack(ctx, add_bytes, &h, pack, user));
    const uint64_t bits = 8 * h.length;
    add_byte(&h, 0x80);
    while (h.length % BLOCK != BLOCK - sizeof bits)
        add_byte(&h, 0);
    for (int shift = 56; shift >= 0; shift -= 8)
        add_byte(&h, bits >> shift);
    for (size_t i = 0; i < sizeof key->bytes; i++)
        key->bytes[i] = (unsigned char)(h.state[i / 4] >> (24 - 8 * (i % 4)));
    return GFE_OK;
}

/* As lists of variables and exponents. */
static int by_powers(const void *a, const void *b, void *user) {
    const gfe_ideal *ideal = user;
    size_t m = 0;
    size_t n = 0;
    const gfe_power *x = gfe_ideal_powers(ideal, &m, ideal->monomials[*(const size_t *)a]);
    const gfe_power *y = gfe_ideal_powers(ideal, &n, ideal->monomials[*(const size_t *)b]);
    for (size_t i = 0; i < m && i < n; i++) {
        if (x[i].variable != y[i].variable)
            return x[i].variable < y[i].variable ? -1 : 1;
        if (x[i].exponent != y[i].exponent)
            return x[i].exponent < y[i].exponent ? -1 : 1;
    }
    return (m > n) - (m < n);
}

/* Its number of bytes, doubled and with 1 for a minus, and those bytes from the lowest. */
static void describe_integer(gfe_writer *writer, mpz_srcptr integer) {
    const size_t bytes = gfe_ceil_div(mpz_sizeinbase(integer, 2), 8);
    gfe_pack_number(writer, 2 * bytes + (mpz_sgn(integer) < 0));
    for (size_t i = 0; i < bytes; i++)
        gfe_write_char(writer, (char)(mpz_getlimbn(integer, (mp_size_t)(i / sizeof(mp_limb_t))) >>
                                      8 * (i % sizeof(mp_limb_t))));
}

static void describe_coefficient(gfe_writer *writer, const gfe_ideal *ideal, uint64_t coefficient) {
    mpq_t view;
    if (!gfe_is_rational(&ideal->field)) {
        gfe_pack_number(writer, coefficient);
        return;
    }
    mpq_srcptr value = gfe_rationals_view(view, &ideal->rationals, coefficient);
    describe_integer(writer, mpq_numref(value));
    describe_integer(writer, mpq_denref(value));
}

static gfe_status describe_terms(gfe_writer *writer, const gfe_ideal *ideal, size_t polynomial) {
    const size_t count = gfe_ideal_terms(ideal, polynomial);
    size_t *terms = NULL;
    GFE_CHECK(GFE_NEW(writer->ctx, terms, count));
    for (size_t i = 0; i < count; i++)
        terms[i] = ideal->term_offsets[polynomial] + i;
    qsort_r(terms, count, sizeof *terms, by_powers, (void *)ideal);
    gfe_pack_number(writer, count);
    for (size_t i = 0; i < count; i++) {
        size_t length = 0;
        const gfe_power *powers = gfe_ideal_powers(ideal, &length, ideal->monomials[terms[i]]);
        gfe_pack_powers(writer, powers, length);
        describe_coefficient(writer, ideal, ideal->coefficients[terms[i]]);
    }
    gfe_free(terms);
    return writer->status;
}

void gfe_describe_ideal(gfe_writer *writer, const gfe_ideal *ideal) {
    gfe_pack_field(writer, &ideal->field);
    gfe_pack_number(writer, ideal->variable_count);
    gfe_pack_number(writer, ideal->size);
    for (size_t i = 0; i < ideal->size && writer->status == GFE_OK; i++)
        writer->status = describe_terms(writer, ideal, i);
}
