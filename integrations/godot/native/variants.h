/* Godot's values, as far as the binding needs them. Each function that returns a Variant hands it over to its caller. */

#ifndef VARIANTS_H
#define VARIANTS_H

#include "gdextension_interface.h"

/* It has room for the Variant of a build with double precision too. */
typedef struct Variant {
    uint64_t opaque[5];
} Variant;

/* A String or a StringName. */
typedef struct Name {
    void *opaque;
} Name;

void variants_load(GDExtensionInterfaceGetProcAddress address_of);

Name name_of(const char *text);
void name_free(Name *name);

Variant variant_nil(void);
Variant variant_int(int64_t value);
Variant variant_float(double value);
Variant variant_text(const char *text);
Variant variant_bytes(const void *data, size_t bytes);
Variant variant_array(void);
Variant variant_dictionary(void);

/* Moves it into the empty Variant that a method returns. */
void variant_return(Variant value, GDExtensionVariantPtr result);

/* These two take `value` over. */
void array_add(Variant *array, Variant value);
void dictionary_set(Variant *dictionary, const char *key, Variant value);

double float_in(const Variant *variant);
int64_t int_in(const Variant *variant);
/* Of any array. It is zero beyond the end. */
float float_at(const Variant *array, int place);
/* Of a PackedByteArray, as long as that lasts. It is NULL for an empty one, or for anything else. */
const void *bytes_in(const Variant *variant, size_t *bytes);
/* The caller frees it. */
char *text_in(const Variant *variant);

#endif
