// Multiple inheritance, in the shapes that `import` writes differently.
struct Left { int id; };
struct Right { short count; };
struct Twin { int id; };
struct Empty {};
struct Moving { virtual void step(); int speed; };
struct Drawn { virtual void draw(); int colour; };

struct Both : Left, Right { char own; };
struct Clash : Left, Twin { int id; };
struct Upper : Left { int up; };
struct Lower : Left { int down; };
struct Diamond : Upper, Lower {};
struct Late : Left, Moving, Drawn { char id; };
struct Marked : Empty, Right, Left {};
