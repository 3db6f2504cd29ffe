#include <math.h>

#include "sweep.h"

enum {
    WIDTH = 720,
    HEIGHT = 460,
    LEFT = 72,
    RIGHT = WIDTH - 28,
    TOP = 48,
    BOTTOM = HEIGHT - 56
};

/* Whole powers of ten, and the pixels at their ends. */
typedef struct axis {
    int low, high;
    double from, to;
} axis;

static double seconds_of(timing time) {
    return fmax(time.seconds, 1e-6);
}

static void cover(axis *scale, double value, bool is_first) {
    const int power = (int)floor(log10(value));
    if (is_first || power < scale->low)
        scale->low = power;
    if (is_first || power >= scale->high)
        scale->high = power + 1;
}

static double place(axis scale, double power) {
    return scale.from + (scale.to - scale.from) * (power - scale.low) / (scale.high - scale.low);
}

static void draw_grid(output *out, axis across, axis up) {
    for (int power = across.low; power <= across.high; power++) {
        const double x = place(across, power);
        print(out,
              "<path d=\"M%.1f %dV%d\" stroke=\"#ddd\"/><text x=\"%.1f\" y=\"%d\" "
              "text-anchor=\"middle\">10<tspan dy=\"-5\" font-size=\"10\">%d</tspan></text>\n",
              x, TOP, BOTTOM, x, BOTTOM + 22, power);
    }
    for (int power = up.low; power <= up.high; power++) {
        const double y = place(up, power);
        const char *unit = power < -3 ? "&#181;s" : power < 0 ? "ms" : "s";
        print(out,
              "<path d=\"M%d %.1fH%d\" stroke=\"#ddd\"/>"
              "<text x=\"%d\" y=\"%.1f\" text-anchor=\"end\">%.0f %s</text>\n",
              LEFT, y, RIGHT, LEFT - 8, y + 4, pow(10, power < 0 ? (power + 6) % 3 : power), unit);
    }
}

/* The colour is the method; a ring is a proper power of a prime. */
static void draw_mark(output *out, double x, double y, bool by_f4, bool is_prime) {
    const char *colour = by_f4 ? "#d55e00" : "#0072b2";
    print(out, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"3\" stroke=\"%s\" fill=\"%s\"/>\n", x, y,
          colour, is_prime ? colour : "none");
}

void plot_timings(output *out, const timing *timings, size_t count) {
    axis across = {0, 1, LEFT, RIGHT};
    axis up = {0, 1, BOTTOM, TOP};
    bool seen[2][2] = {{false}};
    for (size_t i = 0; i < count; i++) {
        cover(&across, (double)timings[i].q, i == 0);
        cover(&up, seconds_of(timings[i]), i == 0);
        seen[timings[i].by_f4][timings[i].q != timings[i].p] = true;
    }
    print(out,
          "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
          "viewBox=\"0 0 %d %d\" font-family=\"sans-serif\" font-size=\"13\" fill=\"#222\">\n"
          "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n"
          "<text x=\"%d\" y=\"28\" font-size=\"16\">Time for the lex basis of the circle ideal"
          "</text>\n<text x=\"%d\" y=\"%d\" text-anchor=\"middle\">field size q</text>\n",
          WIDTH, HEIGHT, WIDTH, HEIGHT, LEFT, (LEFT + RIGHT) / 2, HEIGHT - 12);
    draw_grid(out, across, up);
    for (size_t i = 0; i < count; i++)
        draw_mark(out, place(across, log10((double)timings[i].q)),
                  place(up, log10(seconds_of(timings[i]))), timings[i].by_f4,
                  timings[i].q == timings[i].p);
    for (int kind = 0, y = BOTTOM - 70; kind < 4; kind++) {
        if (!seen[kind / 2][kind % 2])
            continue;
        draw_mark(out, RIGHT - 200, y, kind / 2, kind % 2 == 0);
        print(out, "<text x=\"%d\" y=\"%d\">method %s, %s</text>\n", RIGHT - 190, y + 4,
              kind / 2 ? "f4" : "auto", kind % 2 ? "prime power" : "prime");
        y += 18;
    }
    print(out, "</svg>\n");
}
