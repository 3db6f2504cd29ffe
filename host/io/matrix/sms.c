/* The SMS format of LinBox and SpaSM: "rows columns M", triplets, and "0 0 0". */
#include "host/io/matrix/reader.h"

static bool is_end_mark(const char *at) {
    for (int i = 0; i < 3; i++) {
        if (*at != '0' || gfe_is_digit(at[1]))
            return false;
        at = gfe_skip_blanks(at + 1);
    }
    return gfe_ends_line(at);
}

gfe_status gfe_read_sms(gfe_matrix_reader *reader) {
    GFE_CHECK(gfe_read_shape(reader));
    for (;;) {
        GFE_CHECK(gfe_next_data_line(reader));
        if (!reader->at)
            return GFE_REFUSE(&reader->text, NULL,
                              "the matrix is cut short: an SMS file ends with the line '0 0 0'");
        if (is_end_mark(reader->at))
            break;
        gfe_triplet triplet = {0};
        GFE_CHECK(gfe_read_position(reader, &triplet));
        GFE_CHECK(gfe_read_last_entry(reader, &triplet.value));
        GFE_CHECK(gfe_add_triplet(reader, triplet));
    }
    GFE_CHECK(gfe_next_data_line(reader));
    if (reader->at)
        return GFE_EXPECTED(&reader->text, reader->at, "nothing after '0 0 0'");
    return gfe_compress_triplets(reader);
}
