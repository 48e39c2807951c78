/* Assertions for tests/bash/layout.c and tests/zsh/layout.c. Offsets are those of 64-bit Linux. */

#include <stddef.h>

#define FIELD(type, field, offset, size) \
    _Static_assert(offsetof(type, field) == offset && sizeof(((type *)0)->field) == size, #type "." #field)

#define EQUAL(name, value) _Static_assert((name) == (value), #name)

#define TYPE(name, type) _Static_assert(__builtin_types_compatible_p(__typeof__(name), type), #name)
