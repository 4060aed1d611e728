// An OpenXR runtime for Windows that offers Direct3D alone, as Windows Mixed Reality does. It knows just enough for the
// loader to list its extensions.
#include <string.h>

#include <openxr/openxr_loader_negotiation.h>

static XrResult XRAPI_CALL list_extensions(const char *layer, uint32_t room, uint32_t *count, XrExtensionProperties *list) {
    *count = 1;
    if (room > 0) {
        strcpy(list->extensionName, "XR_KHR_D3D11_enable");
        list->extensionVersion = 1;
    }
    return XR_SUCCESS;
}

static XrResult XRAPI_CALL look_up(XrInstance instance, const char *name, PFN_xrVoidFunction *function) {
    int is_known = strcmp(name, "xrEnumerateInstanceExtensionProperties") == 0;
    *function = is_known ? (PFN_xrVoidFunction)list_extensions : NULL;
    return is_known ? XR_SUCCESS : XR_ERROR_FUNCTION_UNSUPPORTED;
}

__declspec(dllexport) XrResult XRAPI_CALL
xrNegotiateLoaderRuntimeInterface(const XrNegotiateLoaderInfo *loader, XrNegotiateRuntimeRequest *request) {
    request->runtimeInterfaceVersion = XR_CURRENT_LOADER_RUNTIME_VERSION;
    request->runtimeApiVersion = XR_CURRENT_API_VERSION;
    request->getInstanceProcAddr = look_up;
    return XR_SUCCESS;
}
