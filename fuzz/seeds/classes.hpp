// What C++ adds to the debug information of the tests' C headers.
namespace outer {
enum class Mode : signed char { Off = -1, On = 1 };
template <typename T, int N> struct Ring { T items[N]; unsigned head : 4, tail : 4; };
struct Base { int id; static int count; struct Inner { Mode mode; } inner; };
}
struct Shared { long value; virtual ~Shared(); };
struct Derived : outer::Base, virtual Shared {
    outer::Ring<char16_t, 3> ring;
    int outer::Base::*member;
    void (outer::Base::*method)();
    int &reference;
    decltype(nullptr) nothing;
    alignas(32) bool flag;
    float lanes __attribute__((vector_size(16)));
};
Derived *derived(Derived *from) { return new Derived(*from); }
