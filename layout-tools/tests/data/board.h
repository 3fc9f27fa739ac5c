/* What a C import must carry over. It needs no C library. */
#include <stddef.h>
#include <stdint.h>

typedef uint16_t __be16;
typedef uint32_t __le32;
typedef __be16 port_t;
typedef uint8_t mac_t[6];

enum { BOARD_REVISION = 3, __BOARD_REVISION = 4, board_lowest = -7 };

enum link_state { LINK_DOWN, LINK_UP, LINK_TESTING = 5, LINK_LAST = LINK_TESTING };

typedef struct {
    int16_t x, y;
} point_t;

struct ip6_hdr {
    uint8_t type;
    uint32_t level : 12;
    int32_t delta : 5;
    uint32_t : 3;
    _Bool ready : 1;
    enum link_state state : 3;
    port_t port;
    __le32 sums[2];
    union {
        uint64_t sample_period;
        struct {
            uint16_t low, high;
            union {
                float ratio;
                int8_t _trim;
            };
        };
    };
    char name[5];
    mac_t peers[2];
    enum link_state wanted;
    size_t len;
    const char *text;
    point_t *origin;
    void (*callback)(void);
    point_t corners[2];
    union {
        double real;
        unsigned flags : 9;
    } u;
};

struct __attribute__((packed)) tight {
    uint32_t a : 5;
    int32_t b : 30;
    uint64_t c;
};

#pragma pack(push, 2)
struct halves {
    uint8_t a;
    uint32_t b;
    uint8_t c;
    uint64_t d;
};
#pragma pack(pop)

struct roomy {
    uint8_t a;
    uint8_t b __attribute__((aligned(16)));
    uint8_t c : 2;
    uint32_t : 0;
    uint8_t d : 2;
    uint64_t : 64;
    uint64_t : 64;
    uint8_t e;
};

struct samples {
    uint32_t id;
    uint8_t n;
    int16_t values[];
};
