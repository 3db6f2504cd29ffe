/* The three phases of every method: pack, multiply and finish. The microkernel is here; the methods
 * supply what happens to one unit of lanes in the other two. */
#ifndef GFE_DEVICE_CPU_KERNELS_TILE_H
#define GFE_DEVICE_CPU_KERNELS_TILE_H

#include "device/cpu/kernels/vector/vector.h"
#include "device/cpu/tier.h"

/* The microkernel keeps TILE_ROWS rows of up to three vectors of sums in registers. */
#define TILE_ROWS LANES64
/* No method has more terms in a sum, counting all planes; most stop at TERMS, for the L1 cache. */
#define MAX_TERMS ((size_t)512)
#define TERMS ((size_t)256)
/* The bytes from one row of coefficients, packed along, to the next; with room for the overhang of
 * a partial unit. */
#define ALONG_PITCH (8 * MAX_TERMS + 3 * CACHE_LINE)

/* Elements `first` to `first + width - 1` of some rows, and where their packed form goes: limb l of
 * vector v of row r to data + r * row_pitch + l * limb_pitch + v * vector_pitch. */
typedef struct gfe_pack {
    const char *const *rows;
    size_t count, first, width;
    bool negate;  /* lanes only */
    size_t ahead; /* what lies this many bytes further on is prefetched */
    char *data;
    size_t row_pitch, limb_pitch, vector_pitch;
} gfe_pack;

typedef struct gfe_tile {
    /* Lanes are packed by vector, then plane, then term. So are coefficients that lie across;
     * those that lie along are packed by row, then plane, then term. */
    const char *lanes, *coefficients;
    size_t pitch; /* from one vector's terms to the next's */
    size_t depth, terms, vectors;
    char *sums; /* by row, then vector, then plane; rows are rounded up to TILE_ROWS */

    /* The sums belong to rows to[0], ..., to[count - 1]. */
    gfe_view target;
    const uint32_t *to;
    size_t count;
    size_t known;      /* in a step, so many rows of `to` may be prefetched */
    size_t fetch_step; /* the bytes of a target row that go with one vector, rounded up */

    /* TILE_ROWS rows to prefetch meanwhile, `next_step` bytes of each with every vector. */
    const char *next;
    size_t next_stride, next_step;
} gfe_tile;

/* Packs `count` elements of `size` bytes, at most a unit. It writes whole vectors, limb by limb. */
typedef void pack_unit(const gfe_method *method, const gfe_pack *pack, char *out, const char *in,
                       size_t count, size_t size);

INLINE void pack_rows(const gfe_method *restrict method, const gfe_pack *restrict pack,
                      pack_unit *convert, size_t unit, size_t vectors, size_t size) {
    const size_t whole = pack->width / unit;
    const size_t rest = pack->width % unit;
    const size_t step = vectors * pack->vector_pitch;
    for (size_t r = 0; r < pack->count; r++) {
        const char *in = pack->rows[r] + pack->first * size;
        char *out = pack->data + r * pack->row_pitch;
        /* First, as along a row its overhang falls on the start of the next limb. */
        if (rest)
            convert(method, pack, out + whole * step, in + whole * unit * size, rest, size);
        for (size_t u = 0; u < whole; u++, in += unit * size, out += step) {
            __builtin_prefetch(in + pack->ahead);
            convert(method, pack, out, in, unit, size);
        }
    }
}

/* Adds the sums of one unit to `count` elements of `size` bytes. */
typedef void finish_unit(const gfe_method *method, char *row, const char *sums, size_t count,
                         size_t size);

/* A unit has `vectors` sums, counting all planes. */
INLINE void finish_rows(const gfe_method *restrict method, const gfe_tile *restrict tile,
                        finish_unit *add, size_t unit, size_t vectors, size_t size) {
    const gfe_view target = tile->target;
    const size_t whole = target.cols / unit;
    const size_t rest = target.cols % unit;
    const uint32_t *const end = tile->to + tile->count;
    const size_t pitch = (whole + (rest != 0)) * vectors * VECTOR;
    const char *sums = tile->sums;
    /* One flat loop, as most rows are only a few units long. */
    const uint32_t *to = tile->to;
    for (size_t u = 0; whole && to != end;) {
        add(method, (char *)gfe_view_row(target, *to) + u * unit * size,
            sums + u * vectors * VECTOR, unit, size);
        if (++u == whole) {
            u = 0;
            to++;
            sums += pitch;
        }
    }
    sums = tile->sums + whole * vectors * VECTOR;
    for (to = tile->to; rest && to != end; to++, sums += pitch)
        add(method, (char *)gfe_view_row(target, *to) + whole * unit * size, sums, rest, size);
}

/* One term: sum + word * vector, in some arithmetic. */
typedef vu64 term_function(vu64 sum, vu64 vector, vu64 word);

typedef struct kernel_shape {
    term_function *term;
    size_t word;
    size_t vectors; /* the most that leave the term its registers */
    bool along;
} kernel_shape;

INLINE void microkernel(kernel_shape shape, size_t vectors, const gfe_tile *restrict tile,
                        size_t planes, char *out, const char *words, const char *lanes) {
    const size_t row_pitch = shape.along ? ALONG_PITCH : shape.word;
    const size_t term_pitch = shape.along ? shape.word : VECTOR;
    const size_t pitch = tile->pitch;
    const size_t out_pitch = tile->vectors * planes * VECTOR;
    vu64 sums[TILE_ROWS][3];
    UNROLL for (size_t r = 0; r < TILE_ROWS; r++) {
        UNROLL for (size_t v = 0; v < vectors; v++) sums[r][v] = zero_sum();
    }
    const char *const end = lanes + tile->terms * VECTOR;
    do {
        vu64 x[3];
        UNROLL for (size_t v = 0; v < vectors; v++) x[v] = load(lanes + v * pitch);
        UNROLL for (size_t r = 0; r < TILE_ROWS; r++) {
            const vu64 word = broadcast_word(words + r * row_pitch, shape.word);
            UNROLL for (size_t v = 0; v < vectors; v++) {
                sums[r][v] = shape.term(sums[r][v], x[v], word);
            }
        }
        words += term_pitch;
        lanes += VECTOR;
    } while (lanes != end);
    UNROLL for (size_t r = 0; r < TILE_ROWS; r++, out += out_pitch) {
        UNROLL for (size_t v = 0; v < vectors; v++) store(out + v * planes * VECTOR, sums[r][v]);
    }
}

/* Prefetching is spread over the multiplication, which hides it. `done` counts the bytes of each
 * row that have been asked for: in the target, and in the next coefficients. */
INLINE void prefetch_share(const gfe_tile *restrict tile, bool along, size_t row, size_t vectors,
                           size_t done[2]) {
    const size_t end = gfe_min(row + TILE_ROWS, tile->count);
    for (; done[0] < vectors * tile->fetch_step; done[0] += CACHE_LINE)
        for (size_t r = row; r < end; r++)
            __builtin_prefetch((char *)gfe_view_row(tile->target, tile->to[r]) + done[0], 1);
    for (; along && done[1] < vectors * tile->next_step; done[1] += CACHE_LINE)
        for (size_t r = 0; r < TILE_ROWS; r++)
            __builtin_prefetch(tile->next + r * tile->next_stride + done[1], 0, 2);
}

INLINE void multiply(kernel_shape shape, size_t planes, const gfe_tile *restrict tile) {
    const size_t per_vector = VECTOR / shape.word;
    const size_t plane_pitch = tile->terms * (shape.along ? shape.word : VECTOR);
    for (size_t row = 0; row < tile->count; row += TILE_ROWS) {
        const char *words =
            tile->coefficients + row / per_vector * tile->pitch + row % per_vector * shape.word;
        size_t done[2] = {0, 0};
        for (size_t v = 0, take = 0; v < tile->vectors; v += take) {
            /* A single vector is the slowest shape, so four are taken as two and two. */
            take = tile->vectors - v == 4 ? 2 : gfe_min(tile->vectors - v, shape.vectors);
            prefetch_share(tile, shape.along, row, v + take, done);
            for (size_t plane = 0; plane < planes; plane++) {
                char *out = tile->sums + ((row * tile->vectors + v) * planes + plane) * VECTOR;
                const char *lanes = tile->lanes + v * tile->pitch + plane * tile->terms * VECTOR;
                if (take == 3 && shape.vectors == 3)
                    microkernel(shape, 3, tile, planes, out, words + plane * plane_pitch, lanes);
                else if (take == 2)
                    microkernel(shape, 2, tile, planes, out, words + plane * plane_pitch, lanes);
                else
                    microkernel(shape, 1, tile, planes, out, words + plane * plane_pitch, lanes);
            }
        }
    }
}

/* Defines NAME_along and NAME_across from NAME_term. */
#define DEFINE_MULTIPLY(name, word, vectors, planes)                                               \
    static void name##_along(const gfe_method *restrict method, const gfe_tile *restrict tile) {   \
        (void)method;                                                                              \
        multiply((kernel_shape){name##_term, word, vectors, true}, planes, tile);                  \
    }                                                                                              \
    static void name##_across(const gfe_method *restrict method, const gfe_tile *restrict tile) {  \
        (void)method;                                                                              \
        multiply((kernel_shape){name##_term, word, vectors, false}, planes, tile);                 \
    }

/* With 16 registers, a term of two instructions leaves room for two vectors only. */
#define TWO_STEP_VECTORS (GFE_VECTOR_BYTES == 64 ? 3 : 2)

INLINE unsigned log2_of(size_t power) {
    return (unsigned)__builtin_ctzll(power);
}

/* From 0, ..., p - 1 to the residue of least magnitude, for p < 2^32. */
INLINE vi32 centre32(vu32 x, uint64_t p) {
    return (vi32)(x - ((vu32)(x > (uint32_t)(p / 2)) & (uint32_t)p));
}

#endif
