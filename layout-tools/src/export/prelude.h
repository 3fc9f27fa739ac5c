#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifndef OVERLAY_HELPERS_1
#define OVERLAY_HELPERS_1

#ifdef __cplusplus
#define OVERLAY_ASSERT(condition) static_assert(condition, #condition)
#define OVERLAY_ALIGNED(bytes) alignas(bytes)
#define OVERLAY_CAST(type, value) static_cast<type>(value)
#else
#define OVERLAY_ASSERT(condition) _Static_assert(condition, #condition)
#define OVERLAY_ALIGNED(bytes) _Alignas(bytes)
#define OVERLAY_CAST(type, value) ((type)(value))
#endif

/* C++ has anonymous structs only as an extension. */
#ifdef __GNUC__
#define OVERLAY_EXTENSION __extension__
#define OVERLAY_INLINE static inline __attribute__((unused))
#else
#define OVERLAY_EXTENSION
#define OVERLAY_INLINE static inline
#endif

/* A big-endian record counts bits from the top of byte 0, and a little-endian one from the bottom. */
OVERLAY_INLINE uint64_t overlay_get(const void *record, size_t bit, size_t width, bool big) {
    const unsigned char *bytes = OVERLAY_CAST(const unsigned char *, record) + bit / 8;
    size_t skip = bit % 8, done = 0;
    uint64_t value = 0;
    for (; done < width; bytes++, skip = 0) {
        size_t count = width - done < 8 - skip ? width - done : 8 - skip;
        uint64_t byte = *bytes;
        uint64_t part = (byte >> (big ? 8 - skip - count : skip)) & (0xFFu >> (8 - count));
        value |= part << (big ? width - done - count : done);
        done += count;
    }
    return value;
}

OVERLAY_INLINE void overlay_set(void *record, size_t bit, size_t width, bool big, uint64_t value) {
    unsigned char *bytes = OVERLAY_CAST(unsigned char *, record) + bit / 8;
    size_t skip = bit % 8, done = 0;
    for (; done < width; bytes++, skip = 0) {
        size_t count = width - done < 8 - skip ? width - done : 8 - skip;
        size_t shift = big ? 8 - skip - count : skip;
        uint64_t byte = *bytes, mask = (0xFFu >> (8 - count)) << shift;
        uint64_t part = value >> (big ? width - done - count : done);
        *bytes = OVERLAY_CAST(unsigned char, (byte & ~mask) | ((part << shift) & mask));
        done += count;
    }
}

/* The number that `width` bits with a sign stand for. */
OVERLAY_INLINE int64_t overlay_signed(uint64_t bits, size_t width) {
    uint64_t sign = UINT64_C(1) << (width - 1);
    return bits & sign ? -OVERLAY_CAST(int64_t, ~bits & (sign - 1)) - 1 : OVERLAY_CAST(int64_t, bits);
}

OVERLAY_INLINE void overlay_copy(void *to, const void *from, size_t size) {
    size_t index;
    for (index = 0; index < size; index++) {
        OVERLAY_CAST(unsigned char *, to)[index] = OVERLAY_CAST(const unsigned char *, from)[index];
    }
}

#endif
