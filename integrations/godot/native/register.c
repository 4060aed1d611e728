/* Gives GDScript the class EntopticRuntime. */

#include <stdlib.h>

#include "methods.h"

#ifdef _WIN32
#define EXPORTED __declspec(dllexport)
#else
#define EXPORTED __attribute__((visibility("default")))
#endif

static GDExtensionInterfaceGetProcAddress address_of;
static GDExtensionClassLibraryPtr library;
static Name class_name, parent_name;

static void call(void *data, GDExtensionClassInstancePtr self, const GDExtensionConstVariantPtr *arguments,
                 GDExtensionInt count, GDExtensionVariantPtr result, GDExtensionCallError *error) {
    const Method *method = data;
    Variant own = count == method->argument_count ? method->function(self, (Arguments)arguments)
                                                  : variant_text("the number of arguments is wrong");
    variant_return(own, result);
    error->error = GDEXTENSION_CALL_OK;
}

static GDExtensionObjectPtr create(void *data, GDExtensionBool notifies) {
    (void)data, (void)notifies;
    GDExtensionObjectPtr object =
        ((GDExtensionInterfaceClassdbConstructObject2)address_of("classdb_construct_object2"))(&parent_name);
    Instance *self = calloc(1, sizeof *self);
    ((GDExtensionInterfaceObjectSetInstance)address_of("object_set_instance"))(object, &class_name, self);
    return object;
}

static void destroy(void *data, GDExtensionClassInstancePtr self) {
    (void)data;
    entoptic_close(((Instance *)self)->runtime);
    free(self);
}

static void register_method(const Method *method) {
    enum { NIL_IS_VARIANT = 1 << 17 };
    Name name = name_of(method->name);
    Name nothing = {0};
    GDExtensionPropertyInfo any = {.name = &nothing, .class_name = &nothing, .hint_string = &nothing, .usage = NIL_IS_VARIANT};
    GDExtensionClassMethodInfo info = {
        .name = &name,
        .method_userdata = (void *)method,
        .call_func = call,
        .method_flags = GDEXTENSION_METHOD_FLAGS_DEFAULT | GDEXTENSION_METHOD_FLAG_VARARG,
        .has_return_value = 1,
        .return_value_info = &any,
    };
    ((GDExtensionInterfaceClassdbRegisterExtensionClassMethod)address_of("classdb_register_extension_class_method"))(
        library, &class_name, &info);
    name_free(&name);
}

static void initialise(void *data, GDExtensionInitializationLevel level) {
    (void)data;
    if (level != GDEXTENSION_INITIALIZATION_SCENE) {
        return;
    }
    class_name = name_of("EntopticRuntime");
    parent_name = name_of("RefCounted");
    GDExtensionClassCreationInfo5 info = {.is_exposed = 1, .create_instance_func = create, .free_instance_func = destroy};
    ((GDExtensionInterfaceClassdbRegisterExtensionClass5)address_of("classdb_register_extension_class5"))(
        library, &class_name, &parent_name, &info);
    for (int place = 0; place < METHOD_COUNT; place++) {
        register_method(&METHODS[place]);
    }
}

static void finish(void *data, GDExtensionInitializationLevel level) {
    (void)data;
    if (level == GDEXTENSION_INITIALIZATION_SCENE) {
        ((GDExtensionInterfaceClassdbUnregisterExtensionClass)address_of("classdb_unregister_extension_class"))(
            library, &class_name);
        name_free(&class_name);
        name_free(&parent_name);
    }
}

EXPORTED GDExtensionBool entoptic_godot_entry(GDExtensionInterfaceGetProcAddress own_address_of,
                                              GDExtensionClassLibraryPtr own_library, GDExtensionInitialization *steps) {
    address_of = own_address_of;
    library = own_library;
    variants_load(address_of);
    *steps = (GDExtensionInitialization){GDEXTENSION_INITIALIZATION_SCENE, NULL, initialise, finish};
    return 1;
}
