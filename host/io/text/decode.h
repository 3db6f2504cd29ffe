/* From text as people save it to UTF-8 whose only control characters are '\n' and '\t'.
 *
 * UTF-16 and UTF-32 are recognised by their mark or their zero bytes. Other text is Windows-1252 if
 * its first character beyond ASCII is not UTF-8; else only the stray bytes are. Every kind of line
 * end becomes '\n', every kind of space ' ', and a full-width character its ASCII twin. Characters
 * without width are dropped. */
#ifndef GFE_HOST_IO_TEXT_DECODE_H
#define GFE_HOST_IO_TEXT_DECODE_H

#include "host/base.h"

GFE_BEGIN

enum {
    GFE_DECODE_GROWTH = 3 /* the most bytes that one byte becomes */
};

/* Starts zeroed. */
typedef struct gfe_decoder {
    unsigned unit; /* bytes in a code unit */
    bool big_endian;
    bool is_utf8, is_1252; /* neither while there has been only ASCII */
    bool after_return;
    bool failed; /* decoding stopped at something that is not text */
} gfe_decoder;

/* Appends to `*out`, and returns how many bytes it used: unless they are the `last`, it leaves
 * those that may be part of a character. */
size_t gfe_decode(gfe_decoder *decoder, char **out, const unsigned char *bytes, size_t size,
                  bool last);

GFE_END

#endif
