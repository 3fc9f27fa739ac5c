/* The C side of the layouts in compilers.rs. It needs no C library. */
#include <stddef.h>
#include <stdint.h>

typedef uint16_t __be16;

enum colour { COLOUR_RED, COLOUR_GREEN, COLOUR_DARK_RED, COLOUR_LAST = COLOUR_DARK_RED };

typedef struct {
    int16_t x, y;
} point_t;

struct ip6_sample {
    uint8_t type;
    uint32_t level : 12;
    int32_t delta : 5;
    uint32_t : 3;
    uint32_t ready : 1;
    __be16 port;
    union {
        uint32_t sample_period;
        struct {
            uint16_t low, high;
        };
    };
    char name[5];
    uint8_t mac[2][3];
    uint8_t reserved1[3];
    enum colour colour;
    size_t len;
    const char *text;
    void (*callback)(void);
    point_t corners[2];
    uint64_t stamp;
    uint16_t values[];
};

struct __attribute__((packed)) tight {
    uint32_t a : 5;
    uint32_t b : 30;
    uint8_t c : 5;
    uint8_t d[3];
};

struct __attribute__((packed)) looks_aligned {
    uint32_t a, b;
};

struct roomy {
    uint8_t a;
    uint8_t b __attribute__((aligned(16)));
    uint8_t none[0];
};
