#include <ctype.h>
#include <errno.h>
#include <getopt.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "msolve/request.h"

/* The release whose output this is. Macaulay2 compares it with the least that it can use. */
#define MSOLVE_VERSION "0.10.1"

enum {
    RANDOM_SEED = UCHAR_MAX + 1,
    MOST_BITS = 1 << 22
};

/* Sage recognises msolve by the first two lines, to the letter. */
static const char help[] =
    "\nmsolve library for polynomial system solving\n"
    "This is a stand-in: gfelim %s, with the flags and the output of msolve " MSOLVE_VERSION ".\n\n"
    "Usage: gfelim-msolve -f FILE [-o FILE] [-g 2] [OPTIONS]\n"
    "Without -g or -n, it gives the real solutions of a system over the rationals.\n\n"
    "  -f, --file FILE             the system, over a prime field or the rationals\n"
    "  -o, --output-file FILE      default: standard output\n"
    "  -g, --groebner-basis 1|2    the leading ideal, or the reduced basis in grevlex\n"
    "  -e, --elimination K         in the order that eliminates the first K variables\n"
    "  -S                          saturate the other polynomials by the last\n"
    "  -n, --normal-form N         reduce the last N polynomials modulo the others\n"
    "  -p, --precision BITS        of the real solutions; default: 128\n"
    "  -t, --threads N             default: 1\n"
    "  -v, --verbose 0|1|2         on standard error: nothing, the time, each matrix\n"
    "  -l, --linear-algebra L      1 or 2: reduce every row; 42 or 44 (default): random\n"
    "                              combinations, which err with probability below 2^-64\n"
    "      --random-seed S         repeat a run's random choices\n"
    "  -V, --version               print " MSOLVE_VERSION "\n\n"
    "Without effect on a result, and ignored: -c -d -i -L -m -r -s -u\n"
    "Refused: solving over a prime field, -C -F -I -N -O -P -q\n";

static const struct option long_flags[] = {{"elimination", required_argument, NULL, 'e'},
                                           {"file", required_argument, NULL, 'f'},
                                           {"groebner-basis", required_argument, NULL, 'g'},
                                           {"help", no_argument, NULL, 'h'},
                                           {"isolate", required_argument, NULL, 'I'},
                                           {"lifting-mulmat", required_argument, NULL, 'L'},
                                           {"linear-algebra", required_argument, NULL, 'l'},
                                           {"normal-form", required_argument, NULL, 'n'},
                                           {"output-file", required_argument, NULL, 'o'},
                                           {"parametrization", required_argument, NULL, 'P'},
                                           {"precision", required_argument, NULL, 'p'},
                                           {"random-seed", required_argument, NULL, RANDOM_SEED},
                                           {"reduce-gb", required_argument, NULL, 'r'},
                                           {"threads", required_argument, NULL, 't'},
                                           {"verbose", required_argument, NULL, 'v'},
                                           {"version", no_argument, NULL, 'V'},
                                           {NULL, 0, NULL, 0}};

/* What a flag asks for that is not done here; NULL for the others. */
static const char *unsupported(int flag) {
    switch (flag) {
    case 'C':
        return "the colon ideal by sparse FGLM";
    case 'F':
    case 'O':
        return "parametrizations in binary files";
    case 'I':
        return "the isolation of the roots of a stored parametrization";
    case 'N':
        return "lifting a part of the basis";
    case 'P':
        return "a rational parametrization";
    case 'q':
        return "a signature-based algorithm";
    default:
        return NULL;
    }
}

static gfe_status read_number(request *asked, uint64_t *number, int flag, uint64_t most) {
    char *end = NULL;
    errno = 0;
    *number = strtoull(optarg, &end, 10);
    if (isdigit((unsigned char)*optarg) && !*end && !errno && *number <= most)
        return GFE_OK;
    const char letter[] = {(char)flag, '\0'};
    return decline(asked, GFE_ERROR_INPUT, "-%s takes a whole number up to %" PRIu64 ", not '%s'",
                   flag == RANDOM_SEED ? "-random-seed" : letter, most, optarg);
}

static gfe_status take_setting(request *asked, int flag) {
    uint64_t number = 0;
    if (flag == RANDOM_SEED && strcmp(optarg, "-1") == 0)
        return GFE_OK;
    CHECK(read_number(asked, &number, flag, flag == RANDOM_SEED ? UINT64_MAX : INT_MAX));
    if (flag == RANDOM_SEED)
        gfe_context_set_seed(asked->ctx, number);
    if (flag == 't')
        gfe_context_set_threads(asked->ctx, number ? (unsigned)number : 1);
    if (flag == 'l' && number != 1 && number != 2 && number != 42 && number != 44)
        return decline(asked, GFE_ERROR_INPUT, "-l takes 1, 2, 42 or 44, not %s", optarg);
    if (flag == 'l')
        gfe_context_set_exact(asked->ctx, number <= 2);
    return GFE_OK;
}

static gfe_status take_flag(request *asked, int flag) {
    /* With 0, such a flag asks for nothing. */
    if (unsupported(flag) && (!optarg || strcmp(optarg, "0") != 0))
        return decline(asked, GFE_ERROR_INPUT, "-%c, %s, is not supported", flag,
                       unsupported(flag));
    switch (flag) {
    case 'f':
        asked->input = optarg;
        return GFE_OK;
    case 'o':
        asked->destination = optarg;
        return GFE_OK;
    case 'g':
        return read_number(asked, &asked->basis, flag, WHOLE_BASIS);
    case 'e':
        return read_number(asked, &asked->eliminated, flag, INT_MAX);
    case 'n':
        return read_number(asked, &asked->normal_forms, flag, INT_MAX);
    case 'p':
        return read_number(asked, &asked->precision, flag, MOST_BITS);
    case 'v':
        return read_number(asked, &asked->verbosity, flag, INT_MAX);
    case 'S':
        asked->saturates = true;
        return GFE_OK;
    case 'i':
        return GFE_OK;
    case 'h':
        print(&asked->out, help, gfe_version());
        asked->answered = true;
        return GFE_OK;
    case 'V':
        print(&asked->out, MSOLVE_VERSION "\n");
        asked->answered = true;
        return GFE_OK;
    case '?': /* getopt has named it */
        return decline(asked, GFE_ERROR_INPUT, "-h lists the flags");
    default:
        return take_setting(asked, flag);
    }
}

gfe_status read_flags(request *asked, int count, char **arguments) {
    static const char letters[] = "Cc:d:e:F:f:g:hI:iL:l:m:N:n:O:o:P:p:q:r:Ss:t:u:Vv:";
    gfe_context_set_threads(asked->ctx, 1);
    asked->precision = 128;
    for (int flag; (flag = getopt_long(count, arguments, letters, long_flags, NULL)) != -1;) {
        CHECK(take_flag(asked, flag));
        if (asked->answered)
            return GFE_OK;
    }
    if (optind < count)
        return decline(asked, GFE_ERROR_INPUT, "'%s' belongs to no flag; the input is -f FILE",
                       arguments[optind]);
    if (!asked->input)
        return decline(asked, GFE_ERROR_INPUT, "-f FILE is needed; -h lists the flags");
    if ((asked->saturates || asked->eliminated) && (asked->normal_forms || !asked->basis))
        return decline(asked, GFE_ERROR_INPUT, "-%c is supported only with -g, and without -n",
                       asked->saturates ? 'S' : 'e');
    return GFE_OK;
}
