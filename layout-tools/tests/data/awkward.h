/* What Rust cannot say as C does. */
enum __attribute__((packed)) edge { EDGE_OTHER = 254, EDGE_SELF = 255, EDGE_SIZE = 255 };

enum wide { WIDE_1 = -1, WIDE_2 = 100 };

struct list {
    int x, set_x, __x, self, CamelCase;
    union {
        char x_mut;
        short new;
    };
};

struct list_view {
    char a;
    long double precise;
    _Complex float wave;
    int lanes __attribute__((vector_size(16)));
    enum wide narrow : 3;
};

struct inner {
    short n;
    char data[];
};

struct outer {
    union {
        int none[0];
        struct {
        } nothing;
    };
    int after;
    struct inner last;
};

struct tail_room {
    char a;
    int : 32;
    int : 32;
};

struct __attribute__((aligned(16))) message {
    char kind;
    struct tail_room parts[];
};

typedef struct message envelope;

typedef struct {
    int unnamed;
} *handle;
