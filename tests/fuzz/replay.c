/* Stands in for libFuzzer: runs the target once on each file that is named. */
#include <stdio.h>

#include "tests/fuzz/fuzz.h"

int main(int count, char **arguments) {
    static uint8_t data[1 << 16];
    for (int i = 1; i < count; i++) {
        FILE *file = fopen(arguments[i], "rb");
        if (!file) {
            perror(arguments[i]);
            return 1;
        }
        const size_t size = fread(data, 1, sizeof data, file);
        (void)fclose(file);
        puts(arguments[i]);
        LLVMFuzzerTestOneInput(data, size);
    }
    return count < 2;
}
