/* The C interface as the methods of a class. They decide nothing: the scripts do that.
 * A method that fails returns its message, and none returns a String otherwise. */

#ifndef METHODS_H
#define METHODS_H

#include "entoptic.h"
#include "variants.h"

typedef struct Instance {
    entoptic_runtime *runtime;
    /* Of the plan that was last handed out. */
    uint64_t revision;
} Instance;

typedef const Variant *const *Arguments;

typedef struct Method {
    const char *name;
    GDExtensionInt argument_count;
    Variant (*function)(Instance *, Arguments);
} Method;

enum { METHOD_COUNT = 7 };
extern const Method METHODS[METHOD_COUNT];

#endif
