#include "variants.h"

#include <stdlib.h>
#include <string.h>

static struct {
    GDExtensionInterfaceVariantNewNil new_nil;
    GDExtensionInterfaceVariantNewCopy new_copy;
    GDExtensionInterfaceVariantConstruct construct;
    GDExtensionInterfaceVariantDestroy destroy;
    GDExtensionInterfaceVariantGetType type_of;
    GDExtensionInterfaceVariantCall call;
    GDExtensionInterfaceVariantSetKeyed set_keyed;
    GDExtensionInterfaceVariantGetIndexed get_indexed;
    GDExtensionInterfaceGetVariantFromTypeConstructor wrapper_of;
    GDExtensionInterfaceGetVariantToTypeConstructor unwrapper_of;
    GDExtensionInterfaceGetVariantGetInternalPtrFunc content_getter_of;
    GDExtensionInterfaceVariantGetPtrDestructor destructor_of;
    GDExtensionInterfaceStringNewWithUtf8Chars new_string;
    GDExtensionInterfaceStringToUtf8Chars string_to_utf8;
    GDExtensionInterfaceStringNameNewWithLatin1Chars new_name;
    GDExtensionInterfacePackedByteArrayOperatorIndex byte_at;
    GDExtensionInterfacePackedByteArrayOperatorIndexConst constant_byte_at;
} godot;

#define LOAD(member, name) godot.member = (__typeof__(godot.member))address_of(name)

void variants_load(GDExtensionInterfaceGetProcAddress address_of) {
    LOAD(new_nil, "variant_new_nil");
    LOAD(new_copy, "variant_new_copy");
    LOAD(construct, "variant_construct");
    LOAD(destroy, "variant_destroy");
    LOAD(type_of, "variant_get_type");
    LOAD(call, "variant_call");
    LOAD(set_keyed, "variant_set_keyed");
    LOAD(get_indexed, "variant_get_indexed");
    LOAD(wrapper_of, "get_variant_from_type_constructor");
    LOAD(unwrapper_of, "get_variant_to_type_constructor");
    LOAD(content_getter_of, "variant_get_ptr_internal_getter");
    LOAD(destructor_of, "variant_get_ptr_destructor");
    LOAD(new_string, "string_new_with_utf8_chars");
    LOAD(string_to_utf8, "string_to_utf8_chars");
    LOAD(new_name, "string_name_new_with_latin1_chars");
    LOAD(byte_at, "packed_byte_array_operator_index");
    LOAD(constant_byte_at, "packed_byte_array_operator_index_const");
}

Name name_of(const char *text) {
    Name name;
    godot.new_name(&name, text, 0);
    return name;
}

void name_free(Name *name) {
    godot.destructor_of(GDEXTENSION_VARIANT_TYPE_STRING_NAME)(name);
}

static Variant wrapped(GDExtensionVariantType type, void *value) {
    Variant variant;
    godot.wrapper_of(type)(&variant, value);
    return variant;
}

static Variant empty(GDExtensionVariantType type) {
    Variant variant;
    GDExtensionCallError error;
    godot.construct(type, &variant, NULL, 0, &error);
    return variant;
}

/* Calls a method with one argument or none, and gives its result as a number. */
static int64_t call(const Variant *self, const char *method, const Variant *argument) {
    Name name = name_of(method);
    GDExtensionConstVariantPtr arguments[] = {argument};
    Variant result;
    GDExtensionCallError error;
    godot.call((Variant *)self, &name, arguments, argument != NULL, &result, &error);
    int64_t number = int_in(&result);
    godot.destroy(&result);
    name_free(&name);
    return number;
}

static void *packed_bytes(const Variant *variant) {
    return godot.content_getter_of(GDEXTENSION_VARIANT_TYPE_PACKED_BYTE_ARRAY)((Variant *)variant);
}

Variant variant_nil(void) {
    Variant variant;
    godot.new_nil(&variant);
    return variant;
}

Variant variant_int(int64_t value) {
    return wrapped(GDEXTENSION_VARIANT_TYPE_INT, &value);
}

Variant variant_float(double value) {
    return wrapped(GDEXTENSION_VARIANT_TYPE_FLOAT, &value);
}

Variant variant_text(const char *text) {
    Name string;
    godot.new_string(&string, text);
    Variant variant = wrapped(GDEXTENSION_VARIANT_TYPE_STRING, &string);
    godot.destructor_of(GDEXTENSION_VARIANT_TYPE_STRING)(&string);
    return variant;
}

Variant variant_bytes(const void *data, size_t bytes) {
    Variant variant = empty(GDEXTENSION_VARIANT_TYPE_PACKED_BYTE_ARRAY);
    Variant size = variant_int((int64_t)bytes);
    if (bytes > 0 && call(&variant, "resize", &size) == 0) {
        memcpy(godot.byte_at(packed_bytes(&variant), 0), data, bytes);
    }
    return variant;
}

Variant variant_array(void) {
    return empty(GDEXTENSION_VARIANT_TYPE_ARRAY);
}

Variant variant_dictionary(void) {
    return empty(GDEXTENSION_VARIANT_TYPE_DICTIONARY);
}

void variant_return(Variant value, GDExtensionVariantPtr result) {
    godot.new_copy(result, &value);
    godot.destroy(&value);
}

void array_add(Variant *array, Variant value) {
    call(array, "append", &value);
    godot.destroy(&value);
}

void dictionary_set(Variant *dictionary, const char *key, Variant value) {
    Variant text = variant_text(key);
    GDExtensionBool is_valid;
    godot.set_keyed(dictionary, &text, &value, &is_valid);
    godot.destroy(&text);
    godot.destroy(&value);
}

double float_in(const Variant *variant) {
    double value;
    godot.unwrapper_of(GDEXTENSION_VARIANT_TYPE_FLOAT)(&value, (Variant *)variant);
    return value;
}

int64_t int_in(const Variant *variant) {
    int64_t value;
    godot.unwrapper_of(GDEXTENSION_VARIANT_TYPE_INT)(&value, (Variant *)variant);
    return value;
}

float float_at(const Variant *array, int place) {
    Variant element;
    GDExtensionBool is_valid, is_beyond;
    godot.get_indexed(array, place, &element, &is_valid, &is_beyond);
    double value = float_in(&element);
    godot.destroy(&element);
    return (float)value;
}

const void *bytes_in(const Variant *variant, size_t *bytes) {
    int holds_bytes = godot.type_of(variant) == GDEXTENSION_VARIANT_TYPE_PACKED_BYTE_ARRAY;
    *bytes = holds_bytes ? (size_t)call(variant, "size", NULL) : 0;
    return *bytes > 0 ? godot.constant_byte_at(packed_bytes(variant), 0) : NULL;
}

char *text_in(const Variant *variant) {
    Name string;
    godot.unwrapper_of(GDEXTENSION_VARIANT_TYPE_STRING)(&string, (Variant *)variant);
    GDExtensionInt bytes = godot.string_to_utf8(&string, NULL, 0);
    char *text = calloc((size_t)bytes + 1, 1);
    if (text) {
        godot.string_to_utf8(&string, text, bytes);
    }
    godot.destructor_of(GDEXTENSION_VARIANT_TYPE_STRING)(&string);
    return text;
}
