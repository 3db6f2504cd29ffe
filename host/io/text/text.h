/* The one way in which input is read: a window of decoded lines, and messages about places in it.
 *
 * The window holds whole lines (see decode.h), each ended by '\n'. After them comes a NUL, and
 * GFE_TEXT_PADDING bytes that may be read. So scanners need no bounds checks. */
#ifndef GFE_HOST_IO_TEXT_TEXT_H
#define GFE_HOST_IO_TEXT_TEXT_H

#include "host/io/text/decode.h"
#include "host/io/text/stream.h"

GFE_BEGIN

#define GFE_MAX_WINDOW (UINT64_C(1) << 32)

enum {
    GFE_TEXT_PADDING = 80
};

typedef struct gfe_text {
    gfe_context *ctx;
    const char *name;
    char *begin;
    size_t size;
    uint64_t first_line; /* the number of the window's first line */

    gfe_stream *stream;
    gfe_decoder decoder;
    unsigned char *raw;
    size_t raw_size;
    size_t decoded; /* the window, and the start of the next line */
    char covered;   /* by the NUL */
    bool ended;
    size_t cursor; /* of gfe_text_line */
} gfe_text;

/* Close the text after a failure too. */
gfe_status gfe_text_open(gfe_context *ctx, gfe_text *text, const gfe_input *input);
void gfe_text_close(gfe_text *text);

/* A reader uses one of these two. The first makes the whole input the window. The second gives
 * the next line, which lasts until the next call, or NULL at the end. */
gfe_status gfe_text_load(gfe_text *text);
gfe_status gfe_text_line(gfe_text *text, const char **line);

/* Puts "file:line:column: " before the context's message. A NULL `at` is the end of the window. */
void gfe_text_locate(const gfe_text *text, const char *at);

#define GFE_FAIL_AT(text, at, status, ...)                                                         \
    (gfe_set_error((text)->ctx, __VA_ARGS__), gfe_text_locate(text, at), (status))
#define GFE_REFUSE(text, at, ...) GFE_FAIL_AT(text, at, GFE_ERROR_INPUT, __VA_ARGS__)

/* Gives a place to the failure of a call that knows nothing of the text. */
static inline gfe_status gfe_text_blame(const gfe_text *text, const char *at, gfe_status status) {
    if (status != GFE_OK && status != GFE_INTERRUPTED)
        gfe_text_locate(text, at);
    return status;
}

/* Sets the message "expected `what`, but found" whatever is at `at`. */
void gfe_text_expected(const gfe_text *text, const char *at, const char *what);
#define GFE_EXPECTED(text, at, what) (gfe_text_expected(text, at, what), GFE_ERROR_INPUT)

void gfe_text_warn(const gfe_text *text, const char *at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

static inline bool gfe_continues_character(char byte) {
    return ((unsigned char)byte & 0xc0) == 0x80;
}

/* For "%.*s": the length to quote, which is short and cuts no character. */
int gfe_quoted_length(const char *begin, const char *end);

GFE_END

#endif
