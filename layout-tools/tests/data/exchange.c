/* Checks the bytes that Rust wrote, in FROM_RUST, then writes other values and prints their bytes. */
#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "layouts.h"

static void print(const void *record, size_t size) {
    const unsigned char *bytes = (const unsigned char *)record;
    while (size--) printf("%02x", *bytes++);
}

int main(void) {
    static const unsigned char from_rust[] = {FROM_RUST};
    struct Mixed m;
    struct Device d;
    uint16_t word = 0xFFFF;
    size_t i;

    memcpy(&m, from_rust, sizeof m);
    memcpy(&d, from_rust + sizeof m, sizeof d);
    assert(Mixed_get_magic(&m) == 0x4D42 && Mixed_get_p(&m) == 5 && Mixed_get_s(&m) == -15);
    assert(Mixed_get_x(&m) == UINT64_C(0x8123456789ABCDEF) && Mixed_get_little(&m) == 0x12345678);
    assert(Mixed_get_ratio(&m) == 1.5f && strcmp(m.name, "ab") == 0 && m.address[0] == 192);
    assert(Mixed_get_jump_offset(&m) == -3 && Jump_get_offset(Mixed_get_jump(&m)) == -3);
    assert(Mixed_get_jump_colour(&m) == Colour_DarkRed);
    assert(Mixed_get_pairs_a(&m, 1) == 0x304 && Pair_get_a_be(&m.pairs[0]) == 0x102 && m.pairs[0].b == -1);
    assert(Mixed_get_nibbles(&m, 0) == 1 && Mixed_get_nibbles(&m, 3) == 4);
    assert(Mixed_get_wide_high(&m) == UINT64_C(0x0102030405060708));
    assert(Mixed_get_wide_low(&m) == UINT64_C(0x090A0B0C0D0E0F10));
    assert(Device_get_mode(&d) == 5 && Device_get_irq(&d) && !Device_get_busy(&d));
    assert(Device_get_raw(&d) == 0xA595 && Device_get_data(&d) == 0x1234 && d.data_high == 0x12);

    memset(&m, 0xFF, sizeof m);
    memset(&d, 0xFF, sizeof d);
    Mixed_set_magic(&m, 0x4D42);
    Mixed_set_x(&m, UINT64_C(0x0123456789ABCDEE));
    assert(Mixed_set_p(&m, 2) && Mixed_set_s(&m, -16));
    assert(!Mixed_set_p(&m, 8) && !Mixed_set_s(&m, 16) && !Mixed_set_s(&m, -17));
    Mixed_set_little(&m, 0xA1B2C3D4);
    Mixed_set_ratio(&m, -0.25f);
    Mixed_set_jump_offset(&m, 100);
    assert(Mixed_set_jump_colour(&m, Colour_Green));
    Mixed_set_pairs_a(&m, 1, 0xBEEF);
    for (i = 0; i < 4; i++) assert(Mixed_set_nibbles(&m, i, (uint8_t)(9 - i)));
    Mixed_set_wide_low(&m, 7);
    Mixed_set_wide_high(&m, 3);
    Control_set_start(&word, false);
    assert(Control_set_mode(&word, 2));
    Device_set_raw(&d, word);
    Device_set_data(&d, 0xCAFE);
    print(&m, sizeof m);
    print(&d, sizeof d);
    return 0;
}
