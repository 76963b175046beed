// A GPU vendor for libglvnd, as a host may have one. It is the host's Mesa, whose software device it calls a
// GPU.
#include <dlfcn.h>
#include <glvnd/libeglabi.h>
#include <string.h>

static void* (*mesaFunction)(const char*);

static const char* queryDeviceString(EGLDeviceEXT device, EGLint name) {
  (void)device;
  return name == EGL_EXTENSIONS ? "EGL_EXT_device_drm" : NULL;
}

static void* findFunction(const char* name) {
  return strcmp(name, "eglQueryDeviceStringEXT") == 0 ? (void*)queryDeviceString : mesaFunction(name);
}

EGLBoolean __egl_Main(uint32_t version, const __EGLapiExports* exports, __EGLvendorInfo* vendor,
                      __EGLapiImports* imports) {
  void* mesa = dlopen("libEGL_mesa.so.0", RTLD_LAZY);
  if (mesa == NULL ||
      !((__PFNEGLMAINPROC)dlsym(mesa, __EGL_MAIN_PROTO_NAME))(version, exports, vendor, imports))
    return EGL_FALSE;
  mesaFunction = imports->getProcAddress;
  imports->getProcAddress = findFunction;
  return EGL_TRUE;
}
